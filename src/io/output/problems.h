/* The layer of -problems: invalid inputs, the stretches that are not as was asked, and what
 * -min_area has removed, as lines. */
#ifndef IO_OUTPUT_PROBLEMS_H
#define IO_OUTPUT_PROBLEMS_H

#include "io/output/extra_output.h"
#include "io/result.h"
#include "toposmooth.h"

extern const extra_output_kind problems_kind;

/* Writes the layer, if -problems was given. */
bool problems_write(extra_output *a, const source *s, tsm_job *job, messages *m);

/* Receives a problem, and takes over its lines. Returns false after recording a failure. */
typedef bool (*problem_fn)(void *data, const char *kind, const stretch *where, OGRGeometryH lines);

/* Gives `take` each problem of a finished job, while the source is open. */
bool problems_visit(const source *s, tsm_job *job, problem_fn take, void *data, messages *m);

#endif
