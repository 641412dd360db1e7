/* The command's own flags, as one table, and what they set. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include "cli/command.h"
#include "io/input/source.h"
#include "io/output/destination.h"
#include "io/tiles/zooms.h"

typedef struct arguments {
    source_options source;
    destination_options destination;
    const char *report, *zone, *splines, *problems, *preview;
    const char *zoom_range;
    zooms zooms;
    bool progress, quiet, help, version;
    char **library_options; /* those given, as NAME=VALUE */
    bool only_simplifies;   /* -as lines */
} arguments;

typedef enum flag_kind {
    FLAG_SWITCH, /* sets a bool */
    FLAG_TEXT,   /* sets a const char * */
    FLAG_NAMES,  /* the same, and it may be empty */
    FLAG_COUNT,  /* the same, and it is a whole number */
    FLAG_LIST,   /* adds to a string list */
    FLAG_PAIR,   /* adds KEY=VALUE to a string list */
    FLAG_BOX,    /* sets a string list to four numbers */
    FLAG_SHAPE,  /* the same, or to one word */
    FLAG_CONFIG  /* sets an option of GDAL */
} flag_kind;

typedef struct flag {
    const char *name;       /* NULL for a heading of the help */
    const char *alias;      /* another spelling, or NULL */
    const char *value_name; /* NULL for a switch */
    flag_kind kind;
    size_t offset; /* of its member in `arguments` */
    const char *help;
} flag;

/* Returns the rows of the table, for index 0, 1, ... until NULL. */
const flag *flag_at(size_t index);

/* Whether the row is a flag that the command takes. */
bool flag_applies(const flag *f, const command *c);

/* Returns the command's flag of this name, in upper or lower case, or NULL. */
const flag *flag_find(const command *c, const char *word);

#endif
