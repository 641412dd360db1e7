/* The split of the tolerance between rounding and fit. A coarser grid makes each arc cheaper and
 * leaves less for the fit, so that more arcs are needed. As in section 8.b of Safonova and
 * Rossignac, several splits are tried and the smallest result wins. */
#ifndef TSM_PACK_SPLIT_H
#define TSM_PACK_SPLIT_H

#include "pack/encoder.h"

/* The grid on which rounding moves a vertex by this share of the tolerance at most. */
tsm_pca_grid tsm_pca_split_grid(const tsm_pca_model *model, double split);

/* Finds the split that takes the fewest bits, with the run's progress rising to `until`. */
tsm_status tsm_pca_split_choose(const tsm_pca_encoder *encoder, double until, double *split);

#endif
