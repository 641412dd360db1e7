/* From coded geometry back to features. */
#ifndef TSM_PACK_DECODE_H
#define TSM_PACK_DECODE_H

#include "pack/container.h"
#include "pack/figures.h"

typedef struct {
    tsm_pca_model model;
    uint64_t *chord_counts;  /* for each edge */
    tsm_pca_figures figures; /* NaN for those that only a packer knows */
    tsm_wkb_writer wkb;
} tsm_pca_decoder;

/* Reads the container's geometry into a zeroed decoder. Free that whatever the outcome. */
tsm_status tsm_pca_decoder_open(tsm_pca_decoder *decoder, const tsm_pca_container *container,
                                tsm_error *error);

/* Writes the feature into the decoder's `wkb`. */
void tsm_pca_decoder_write(tsm_pca_decoder *decoder, size_t feature);

/* Frees the decoder and leaves it zeroed. */
void tsm_pca_decoder_free(tsm_pca_decoder *decoder);

#endif
