/* The command line. The command's own flags are one table; the library's options are flags too. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "cli/command.h"
#include "io/input/source.h"
#include "io/output/destination.h"
#include "toposmooth.h"

typedef struct arguments {
    source_options source;
    destination_options destination;
    const char *report, *zone, *splines, *problems;
    bool progress, quiet, help, version;
    char **library_options; /* those given, as NAME=VALUE */
    bool only_simplifies;   /* -as lines */
} arguments;

typedef enum flag_kind {
    FLAG_SWITCH, /* sets a bool */
    FLAG_TEXT,   /* sets a const char * */
    FLAG_NAMES,  /* the same, and it may be empty */
    FLAG_LIST,   /* adds to a string list */
    FLAG_PAIR,   /* adds KEY=VALUE to a string list */
    FLAG_BOX     /* sets a string list to four numbers */
} flag_kind;

typedef struct flag {
    const char *name;
    const char *alias;      /* another spelling, or NULL */
    const char *value_name; /* NULL for a switch */
    flag_kind kind;
    size_t offset; /* of its member in `arguments` */
    const char *help;
} flag;

/* Returns the command's own flags, for index 0, 1, ... until NULL. */
const flag *arguments_flag(size_t index);

/* Whether the command takes this flag. */
bool arguments_flag_applies(const flag *f, const command *c);

/* Returns the value that was given for an option of the library, or NULL. */
const char *arguments_value(const arguments *a, const char *name);

/* Fills `a` and sets the run's options. Call arguments_free() whatever the outcome. */
bool arguments_parse(arguments *a, int argc, char **argv, const command *c, struct run *r,
                     messages *m);

/* Frees the lists that parsing made. */
void arguments_free(arguments *a);

#endif
