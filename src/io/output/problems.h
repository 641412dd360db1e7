/* The layer of -problems: invalid inputs, and the stretches that are not as was asked, as lines. */
#ifndef IO_OUTPUT_PROBLEMS_H
#define IO_OUTPUT_PROBLEMS_H

#include "io/output/extra_output.h"
#include "toposmooth.h"

extern const extra_output_kind problems_kind;

/* Writes the layer, if -problems was given. */
bool problems_write(extra_output *a, const source *s, tsm_job *job, messages *m);

#endif
