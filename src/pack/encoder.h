/* What the steps of packing share. */
#ifndef TSM_PACK_ENCODER_H
#define TSM_PACK_ENCODER_H

#include "pack/network.h"
#include "pack/search.h"

typedef struct {
    tsm_pca_network network;
    tsm_pca_model model;
    tsm_pca_chain *chains; /* one for each edge */
    unsigned threads;
    tsm_progress *progress;
} tsm_pca_encoder;

#endif
