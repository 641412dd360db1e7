/* The file of -splines. Each function does nothing if there is no name. */
#ifndef IO_SPLINES_SPLINES_H
#define IO_SPLINES_SPLINES_H

#include "io/output/plain_file.h"
#include "toposmooth.h"

/* Whether the name ends as one of the formats does. */
bool splines_check_name(const char *name, messages *m);

/* Plans the file, and has the job keep its splines. */
bool splines_plan(plain_file *f, const char *name, tsm_job *job, const source *s,
                  const destination *output, messages *m);

/* Writes and closes the staged file, after the run and while the source is open. */
bool splines_write(const plain_file *f, const source *s, tsm_job *job, messages *m);

#endif
