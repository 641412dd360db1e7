/* Edges that the user wants left as they are. */
#ifndef TSM_LOCKS_H
#define TSM_LOCKS_H

#include "graph/graph.h"

/* Locks the edges of locked features, and marks those that only barriers have. */
void tsm_lock_features(tsm_graph *graph, const tsm_layer *layer);

/* Locks the edges that have a polygon on one side only. False when memory is short. */
bool tsm_lock_boundary(tsm_graph *graph, const tsm_layer *layer);

#endif
