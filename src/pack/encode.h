/* From a layer to coded geometry: network, split, fit, code, verify. */
#ifndef TSM_PACK_ENCODE_H
#define TSM_PACK_ENCODE_H

#include "pack/decode.h"
#include "pack/network.h"
#include "pack/search.h"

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

/* The caller frees the outcome's geometry, whatever the status. */
tsm_status tsm_pca_encode(const tsm_layer *layer, const tsm_pca_options *options,
                          tsm_progress *progress, tsm_pca_outcome *outcome, tsm_error *error);

/* ---- The steps ---- */

typedef struct {
    tsm_pca_network network;
    tsm_pca_model model;
    tsm_pca_chain *chains; /* one for each edge */
    unsigned threads;
    tsm_progress *progress;
} tsm_pca_encoder;

/* The grid on which rounding moves a vertex by this share of the tolerance at most. */
tsm_pca_grid tsm_pca_split_grid(const tsm_pca_model *model, double split);

/* Finds the split that takes the fewest bits, with the run's progress rising to `until`. */
tsm_status tsm_pca_split_choose(const tsm_pca_encoder *encoder, double until, double *split);

/* Checks that a decoded model has the encoder's features, and measures its edges against their
 * input. `deviation` bounds the distance. */
tsm_status tsm_pca_verify(const tsm_pca_encoder *encoder, const tsm_pca_model *decoded,
                          double *deviation, tsm_error *error);

#endif
