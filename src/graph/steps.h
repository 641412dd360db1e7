/* The steps that build the graph. */
#ifndef TSM_GRAPH_STEPS_H
#define TSM_GRAPH_STEPS_H

#include "graph/graph.h"

/* What is known of the place of a vertex. */
enum { TSM_ON_LINE = 1, TSM_JUNCTION = 2, TSM_MAY_CUT = 4, TSM_CUT = 8 };

/* Fills one mark for each vertex of the layer, from equal coordinates alone. A junction is where
 * paths end, part, cross, turn back or meet a point, and at a pin or a cut. */
tsm_status tsm_junctions_mark(const tsm_layer *layer, uint8_t *marks, unsigned threads,
                              tsm_progress *progress);

/* Whether a closed path has real ends, as a measured lap has, whose Z or M does not close. */
bool tsm_path_has_ends(const tsm_layer *layer, const tsm_path *path);

/* Cuts the paths at the junctions: fills the graph, but for its index, is_unnoded and drift. */
tsm_status tsm_edges_cut(tsm_graph *graph, const tsm_layer *layer, const uint8_t *marks,
                         unsigned threads, tsm_progress *progress);

/* A vertex that a segment of the graph lacks. */
typedef struct {
    uint32_t segment, other; /* `other` is the segment that touches or crosses it there */
    tsm_point at;
    tsm_point residue; /* from `at` to the true crossing, if that had to be rounded */
    tsm_point order;   /* rises along the segment */
    bool is_rounded;
} tsm_node;

typedef struct {
    TSM_ARRAY(tsm_node) list;    /* by segment, then along it */
    TSM_ARRAY(uint32_t) fragile; /* segments that miss a vertex by a rounding error or so */
} tsm_nodes;

/* Segments this many rounding errors from something may not be bent by one. */
#define TSM_HAIRLINE (8 * DBL_EPSILON)

/* Finds where segments touch or cross without a common vertex. */
tsm_status tsm_nodes_find(tsm_nodes *nodes, const tsm_graph *graph, unsigned threads,
                          tsm_progress *progress);

/* Leaves in the list the nodes to insert next: the exact ones if there are any, else the rounded
 * ones that are safe and move no line by more than a small share of its tolerance. Raises the
 * graph's drift. */
bool tsm_nodes_choose(tsm_nodes *nodes, tsm_graph *graph, const tsm_layer *layer, double tolerance);

/* Adds the nodes to every path that runs through them. */
tsm_status tsm_nodes_insert(const tsm_nodes *nodes, const tsm_graph *graph, tsm_layer *layer,
                            tsm_progress *progress, tsm_error *error);

/* Frees the lists, and zeroes them. */
void tsm_nodes_free(tsm_nodes *nodes);

#endif
