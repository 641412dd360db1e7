/* The coded form of the features: their parts, and each path's list of edges. */
#ifndef TSM_PACK_SYNTAX_FEATURES_H
#define TSM_PACK_SYNTAX_FEATURES_H

#include "pack/coder.h"

/* Writes or reads all features. The edges must have been coded. */
void tsm_pca_code_features(tsm_pca_coder *c);

#endif
