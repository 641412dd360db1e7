/* The layer of -problems: invalid inputs, and the stretches that the run owns up to, as lines. */
#ifndef IO_OUTPUT_PROBLEMS_H
#define IO_OUTPUT_PROBLEMS_H

#include "io/output/extra_output.h"
#include "toposmooth.h"

extern const annex_kind problems_kind;

/* Does nothing for an annex that was not asked for. */
bool problems_write(annex *a, const source *s, tsm_job *job, messages *m);

#endif
