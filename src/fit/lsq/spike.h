/* Bends that are C2 on paper and look like a spike on the map. */
#ifndef TSM_LSQ_SPIKE_H
#define TSM_LSQ_SPIKE_H

#include "fit/lsq/state.h"

/* How bad the span's spike is, from 1 to TSM_SPIKE, or 0 if it has none. If it has one, `where`
 * becomes the u of its slowest point; it may change otherwise too. */
double tsm_lsq_spikiness(const tsm_lsq *fit, const tsm_span_context *context,
                         const tsm_cubic *cubic, double *where);

#endif
