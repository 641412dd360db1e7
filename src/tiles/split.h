/* A batch of features, taken apart into chunks. */
#ifndef TSM_TILES_SPLIT_H
#define TSM_TILES_SPLIT_H

#include "graph/cuts.h"
#include "tiles/frame.h"

typedef struct {
    tsm_item_list chunks;
    TSM_ARRAY(tsm_chunk_box) boxes;
    tsm_frame frame;
    tsm_box extent; /* of all points; inside out if there are none */
} tsm_split_layer;

/* Fills the zeroed `split` from a layer that has no arcs, and whose tolerances have been set. The
 * caller frees it even after a failure. */
tsm_status tsm_layer_split(const tsm_layer *layer, uint32_t batch, tsm_cut_rule rule,
                           tsm_split_layer *split, tsm_progress *progress);

/* What the `extent` of a layer is to be. */
tsm_box tsm_split_extent(const tsm_layer *layer);

/* Adds the boxes of the last chunk, which has these points. The tolerance is in units of the
 * coordinates. False when memory is short. */
bool tsm_split_add_boxes(tsm_split_layer *split, const tsm_point *points, size_t count,
                         double tolerance);

/* Frees all that it holds, and zeroes it. */
void tsm_split_layer_free(tsm_split_layer *split);

#endif
