/* Changes to a fit's target and numbering that leave its curve and its matching as they are. Each
 * is false when memory is short. */
#ifndef TSM_SDM_SAMPLES_H
#define TSM_SDM_SAMPLES_H

#include "fit/lsq/state.h"

/* Cuts long segments of the target, so that every span has enough samples to hold it. */
bool tsm_sdm_add_samples(tsm_lsq *fit);

/* Drops the spans that are no longer linked, and numbers the others in order from `first`. */
bool tsm_sdm_renumber(tsm_lsq *fit, uint32_t first);

/* Makes a ring start at the knot of span `first`, or at the next one where it can; if there is
 * none, the seam stays. The spans must be numbered in order. */
bool tsm_sdm_move_seam(tsm_lsq *fit, uint32_t first);

#endif
