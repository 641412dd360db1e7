/* The last check of a packed layer. It trusts neither the search nor the writer: it looks at what
 * the reader made of the bytes, and takes from the search only where each arc should end. */
#ifndef TSM_PACK_VERIFY_H
#define TSM_PACK_VERIFY_H

#include "pack/encoder.h"

/* Checks that a decoded model has the encoder's features, and measures its edges against their
 * input. `deviation` bounds the distance. */
tsm_status tsm_pca_verify(const tsm_pca_encoder *encoder, const tsm_pca_model *decoded,
                          double *deviation, tsm_error *error);

#endif
