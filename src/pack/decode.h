/* From coded geometry back to features. */
#ifndef TSM_PACK_DECODE_H
#define TSM_PACK_DECODE_H

#include "pack/envelope.h"
#include "pack/figures.h"

typedef struct {
    tsm_pca_model model;
    uint64_t *chord_counts;  /* for each edge */
    tsm_pca_figures figures; /* NaN for those that only a packer knows */
    tsm_wkb_writer wkb;
} tsm_pca_decoder;

/* `decoder` starts zeroed. Free it whatever the outcome. */
tsm_status tsm_pca_decoder_open(tsm_pca_decoder *decoder, const tsm_pca_envelope *envelope,
                                tsm_error *error);

/* Leaves the feature in the decoder's `wkb`. */
void tsm_pca_decoder_write(tsm_pca_decoder *decoder, size_t feature);

void tsm_pca_decoder_free(tsm_pca_decoder *decoder);

#endif
