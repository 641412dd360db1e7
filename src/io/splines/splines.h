/* The file of -splines, which appears whole and only if the run succeeds.
 *
 * Each function does nothing for a spline_file that is all zeros or was planned without a name. */
#ifndef IO_SPLINES_SPLINES_H
#define IO_SPLINES_SPLINES_H

#include "io/output/destination.h"
#include "io/splines/export.h"

typedef struct spline_file {
    const char *name;
    void (*write)(spline_export *ex, FILE *file);
    bool overwrite;
    char *path, *folder; /* absolute */
    char *staged;
    staging staging;
} spline_file;

/* Whether the name ends as one of the formats does. */
bool splines_check_name(const char *name, messages *m);

/* Refuses what would harm the source, the main output or an old file; makes the staging place; and
 * has the job keep its splines. */
bool splines_plan(spline_file *f, const char *name, tsm_job *job, const source *s,
                  const destination *output, messages *m);

/* Whether `name`, which may be NULL, resolves to the spline file. */
bool splines_cover_file(const spline_file *f, const char *name);

/* Writes and closes the staged file, after the run and while the source is open. */
bool splines_write(const spline_file *f, const source *s, tsm_job *job, messages *m);

/* Moves the file into place. */
bool splines_publish(const spline_file *f, messages *m);

/* Drops whatever is not published. */
void splines_close(spline_file *f);

#endif
