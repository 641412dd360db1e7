/* From a layer to coded geometry: network, precision, split, fit, code, verify. */
#ifndef TSM_PACK_ENCODE_H
#define TSM_PACK_ENCODE_H

#include "pack/decode.h"

enum { TSM_PCA_GREEDY, TSM_PCA_OPTIMAL };

typedef struct {
    double tolerance, m_tolerance;
    double split; /* 0: try several */
    unsigned search;
    unsigned threads; /* 0: one for each processor */
} tsm_pca_options;

typedef struct {
    tsm_pca_grid grid;
    tsm_bytes geometry;
    tsm_pca_figures figures;
} tsm_pca_outcome;

/* Packs a layer that was read verbatim. The caller frees the outcome's geometry, whatever the
 * status. */
tsm_status tsm_pca_encode(const tsm_layer *layer, const tsm_pca_options *options,
                          tsm_progress *progress, tsm_pca_outcome *outcome, tsm_error *error);

#endif
