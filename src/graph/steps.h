/* The steps that build the graph. */
#ifndef TSM_GRAPH_STEPS_H
#define TSM_GRAPH_STEPS_H

#include "graph/graph.h"

/* What is known of the place of a vertex. */
enum { TSM_ON_LINE = 1, TSM_JUNCTION = 2 };

/* Fills one mark for each vertex of the layer, from equal coordinates alone. A junction is where
 * paths end, part, cross, turn back or meet a point. */
tsm_status tsm_junctions_mark(const tsm_layer *layer, uint8_t *marks, tsm_watch *watch);

/* Cuts the paths at the junctions: fills the graph, but for its index and drift. */
tsm_status tsm_edges_cut(tsm_graph *graph, const tsm_layer *layer, const uint8_t *marks);

/* A vertex that a segment of the graph lacks. */
typedef struct {
    uint32_t segment;
    tsm_point at;
    tsm_point order; /* rises along the segment */
} tsm_node;

typedef struct {
    TSM_ARRAY(tsm_node) list; /* by segment, then along it, without repeats */
    double drift;
} tsm_nodes;

/* Finds where segments touch or cross without a common vertex. A crossing within `snap` units in
 * the last place of a vertex is put on that vertex. */
tsm_status tsm_nodes_find(tsm_nodes *nodes, const tsm_graph *graph, double snap, unsigned threads,
                          tsm_watch *watch);

/* Adds the nodes to every path that runs through them. */
tsm_status tsm_nodes_insert(tsm_nodes *nodes, const tsm_graph *graph, tsm_layer *layer,
                            tsm_error *error);

#endif
