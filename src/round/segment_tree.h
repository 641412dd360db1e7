/* The index of the linework. Its leaves keep their segments, and their boxes grow as those move. */
#ifndef TSM_SEGMENT_TREE_H
#define TSM_SEGMENT_TREE_H

#include "round/linework.h"

/* Indexes the vertices as they are at first. */
tsm_status tsm_segment_tree_build(tsm_linework *work, tsm_progress *progress);

/* Shrinks the boxes to their segments, and forgets the vertices that have been dropped. */
void tsm_segment_tree_refit(tsm_linework *work);

/* Lets the boxes hold the segment from the vertex, which has changed. */
void tsm_segment_tree_update(tsm_linework *work, uint32_t vertex);

/* Receives the segment from one vertex to another, or a lone point twice. False ends the walk. */
typedef bool (*tsm_segment_fn)(void *context, uint32_t from, uint32_t to);

/* Visits the segments whose boxes come within `margin` of the box of a triangle, but for some that
 * are plainly far from the triangle. False if a visit said so. */
bool tsm_segment_tree_visit(const tsm_linework *work, const tsm_point triangle[3], double margin,
                            tsm_segment_fn visit, void *context);

#endif
