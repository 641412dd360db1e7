/* An index of boxes and points, each with the number of what it belongs to. */
#ifndef TSM_STROKE_BOXES_H
#define TSM_STROKE_BOXES_H

#include "geom/index.h"

/* A box is its diagonal in the segment index. Start from a zeroed one. */
typedef struct {
    tsm_points corners;
    TSM_ARRAY(uint32_t) owners;
    tsm_index index;
} tsm_boxes;

/* Adds a box, before the index is built. False when memory is short. */
bool tsm_boxes_add(tsm_boxes *boxes, tsm_box box, size_t owner);

/* Builds the index. False when memory is short or the run is to stop. */
bool tsm_boxes_index(tsm_boxes *boxes, tsm_progress *progress);

/* Frees the boxes and leaves them empty. */
void tsm_boxes_free(tsm_boxes *boxes);

/* Starts a walk over the boxes that meet a window. A point is either corner of its leaf's box. */
static inline void tsm_boxes_search(tsm_search *search, const tsm_boxes *boxes, tsm_box window)
{
    tsm_search_start(search, &boxes->index, window, 0, TSM_NO_LINE);
}

/* The owner of a box that a search found. */
static inline uint32_t tsm_boxes_owner(const tsm_boxes *boxes, const tsm_leaf *leaf)
{
    return boxes->owners.at[leaf->line];
}

#endif
