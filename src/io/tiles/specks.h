/* Features that are smaller than a pixel. A few can be kept on a tile's grid, as tiny shapes, but a
 * crowd of them has no room there. */
#ifndef IO_TILES_SPECKS_H
#define IO_TILES_SPECKS_H

#include "io/copies.h"

#include <ogr_core.h>

/* The boxes of the lines and polygons. free(boxes.at) releases them. */
typedef TSM_ARRAY(OGREnvelope) feature_boxes;

/* Lists those of the first `count` slots. Returns false if memory is short. */
bool specks_list_boxes(feature_boxes *boxes, const copies *inputs, size_t count);

/* Whether some pixel of this size holds too many. */
bool specks_are_crowded(const feature_boxes *boxes, double pixel);

#endif
