/* The layer of -zone: a feature for each edge. */
#ifndef IO_OUTPUT_ZONES_H
#define IO_OUTPUT_ZONES_H

#include "io/output/extra_output.h"
#include "toposmooth.h"

extern const annex_kind zones_kind;

/* Does nothing for an annex that was not asked for. */
bool zones_write(annex *a, const source *s, tsm_job *job, messages *m);

#endif
