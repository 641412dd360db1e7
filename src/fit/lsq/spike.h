/* Bends that are C2 on paper and look like a spike on the map. */
#ifndef TSM_LSQ_SPIKE_H
#define TSM_LSQ_SPIKE_H

#include "fit/lsq/state.h"

/* From 1 to TSM_SPIKE if the span has a spike, else 0. May set `where` to its slowest point. */
double tsm_lsq_spikiness(const tsm_lsq *fit, const tsm_frame *frame, const tsm_cubic *cubic,
                         double *where);

#endif
