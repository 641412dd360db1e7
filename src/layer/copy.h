/* Copies of a layer as it was read, whole or in pieces. A run changes the layer that it is given.
 */
#ifndef TSM_LAYER_COPY_H
#define TSM_LAYER_COPY_H

#include "layer/layer.h"

/* Parts of one feature that follow each other, and their paths. */
typedef struct {
    uint32_t feature, first_part, end_part, first_path, end_path;
} tsm_layer_piece;

typedef TSM_ARRAY(tsm_layer_piece) tsm_layer_pieces;

/* All parts of the feature. */
tsm_layer_piece tsm_layer_whole_feature(const tsm_layer *layer, uint32_t feature);

/* Lists in order each point, line, polygon and multipolygon that has a path: the things that must
 * be valid as a whole. These functions return false when memory is short. */
bool tsm_layer_list_pieces(const tsm_layer *layer, tsm_layer_pieces *pieces);

/* Appends the piece to another layer, as a feature. */
bool tsm_layer_append(tsm_layer *to, const tsm_layer *from, tsm_layer_piece piece);

/* Fills a zeroed layer, which the caller frees even after a failure. */
bool tsm_layer_copy(tsm_layer *to, const tsm_layer *from);

#endif
