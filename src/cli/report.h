/* The JSON report, which appears whole and only if the run succeeds. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "cli/outcome.h"
#include "io/json.h"

typedef struct report {
    const char *name; /* NULL when none is asked for: the steps then do nothing */
    char *path;       /* absolute; NULL for a terminal or a pipe, which is written directly */
    char *draft;      /* the file that will be renamed to it */
} report;

/* Writes the report as an object inside other JSON. */
void report_write_json(json *j, const char *key, const outcome *o, CSLConstList warnings);

/* Chooses the path, before the work. Refuses one that cannot be written, or that belongs to SRC or
 * DST. */
bool report_plan(report *r, const char *name, const source *s, const destination *d, messages *m);

/* Writes the report under a temporary name. This comes before the output is published, so that a
 * full disk fails the run as a whole. */
bool report_draft(report *r, const outcome *o, messages *m);

/* Renames the draft into place, or writes the report to its terminal or pipe. */
bool report_publish(report *r, const outcome *o, messages *m);

/* Removes a draft that was not published. `r` may be all zeros. */
void report_close(report *r);

#endif
