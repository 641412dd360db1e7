/* The layer of -zone: a feature for each edge. */
#ifndef IO_OUTPUT_ZONES_H
#define IO_OUTPUT_ZONES_H

#include "io/output/extra_output.h"
#include "toposmooth.h"

extern const extra_output_kind zones_kind;

/* Writes the layer, if -zone was given. */
bool zones_write(extra_output *a, const source *s, tsm_job *job, messages *m);

#endif
