/* Building the graph of a layer. */
#ifndef TSM_GRAPH_BUILD_H
#define TSM_GRAPH_BUILD_H

#include "graph/graph.h"

/* The most that rounding a crossing may move a line, as a share of the tolerance. */
#define TSM_MOST_DRIFT 1e-3

/* Builds the graph, and adds to the layer's paths the junctions that had no vertex. The tolerance
 * is that of the features that have none of their own. With 0, no crossing is rounded. */
tsm_status tsm_graph_build(tsm_graph *graph, tsm_layer *layer, double tolerance, unsigned threads,
                           tsm_progress *progress, tsm_error *error);

/* Builds and indexes the edges that equal vertices alone give. They may cross, and is_unnoded is
 * NULL. */
tsm_status tsm_graph_from_vertices(tsm_graph *graph, const tsm_layer *layer, unsigned threads,
                                   tsm_progress *progress);

/* Indexes a graph whose points have been moved by rounding errors, and marks as unnoded the
 * segments that have come to touch if `finds_unnoded`. */
tsm_status tsm_graph_reindex(tsm_graph *graph, bool finds_unnoded, unsigned threads,
                             tsm_progress *progress);

#endif
