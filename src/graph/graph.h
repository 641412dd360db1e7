/* The layer's linework as a planar graph: edges that are simple and meet only at their ends.
 *
 * There is one exception. Rounding a crossing to a vertex bends both segments a little, and that
 * could carry one over something that it misses by a hair. Such a crossing gets no vertex. Its
 * segments are marked as unnoded, and are written as they came.
 *
 * Edges are stored once however many paths run along them, in a direction, from a start and in an
 * order that depend on their coordinates alone. That makes every later stage independent of the
 * order and direction of the features.
 */
#ifndef TSM_GRAPH_H
#define TSM_GRAPH_H

#include "base/progress.h"
#include "geom/index.h"
#include "layer/layer.h"

typedef enum {
    TSM_EDGE_LINE,     /* from a junction to a junction, perhaps the same one */
    TSM_EDGE_RING,     /* closed, and touched by nothing */
    TSM_EDGE_OBSTACLE, /* a point that is on no line, stored as a segment of no length; last */
} tsm_edge_kind;

typedef struct {
    tsm_edge_kind kind;
    uint32_t feature; /* the first that has it */
    bool is_locked;   /* it is written as it came */
    bool is_barrier;  /* only barriers run along it */
    bool is_cut[2];   /* its first, or its last point is a cut; see graph/cuts.h */

    /* What is set aside from its limits for the option precision, in the unit of the options. */
    double rounding;

    /* In the unit of the options. The last two are the least among the features that have it. */
    double drift;  /* how far it may be from the input */
    double finest; /* half the narrower band that was asked for; with equal sides, the tolerance */
    double widest; /* the largest limit that was asked for */
} tsm_edge;

/* A path's run along one edge. */
typedef struct {
    uint32_t edge;
    uint32_t offset; /* the path's vertex where the run starts; a closed path wraps round */
    bool reversed;
} tsm_use;

/* How a point of a graph that has been moved, and the segment from it, stand to the input. Lengths
 * are in the unit of the options. */
typedef struct {
    double source;   /* its position on the input's edge: a vertex number and a share */
    double distance; /* a bound on that between the segment and the input that it stands for */
    double reach;    /* how much farther the segment's curve may go */
} tsm_shift;

typedef struct tsm_graph {
    size_t edge_count;
    tsm_edge *edges;
    uint32_t *starts; /* edge e is points[starts[e]] up to points[starts[e + 1]] */
    tsm_point *points;
    tsm_index index;     /* its lines are the edges */
    tsm_use *uses;       /* each path's, in the path's direction */
    uint32_t *first_use; /* path p has uses[first_use[p]] up to uses[first_use[p + 1]] */
    bool *is_unnoded;    /* for the segment from each point */
    double drift;        /* how far rounding the crossings may have moved any line */
    bool may_cross; /* it is one line that is not noded; its index is empty, so nothing is near */
    bool may_straighten; /* an open edge need not keep its form, however short it is */

    /* Not NULL if the graph is `input` after it has been moved: one for each point. It then has no
     * uses of its own. */
    tsm_shift *shifts;
    const struct tsm_graph *input;

    /* Not NULL if the graph is one in longitude and latitude as it lies on this projection. */
    const struct tsm_projection *projection;
} tsm_graph;

/* Frees all that the graph holds, and zeroes it. */
void tsm_graph_free(tsm_graph *graph);

/* The edge's points: one more than it has segments. */
static inline const tsm_point *tsm_graph_points(const tsm_graph *graph, size_t edge)
{
    return graph->points + graph->starts[edge];
}

/* Whether the edge is a line of the result: no obstacle, and not just a barrier's. */
static inline bool tsm_graph_is_written(const tsm_graph *graph, size_t edge)
{
    return graph->edges[edge].kind != TSM_EDGE_OBSTACLE && !graph->edges[edge].is_barrier;
}

/* How many segments the edge has. */
static inline uint32_t tsm_graph_segments(const tsm_graph *graph, size_t edge)
{
    return graph->starts[edge + 1] - graph->starts[edge] - 1;
}

/* For each edge, the least tsm_layer_finest() of the features that have it. The caller frees the
 * list, which is NULL when memory is short. */
double *tsm_graph_finest(const tsm_graph *graph, const tsm_layer *layer, double of_layer);

/* The position on the input's edge for one on this graph's. Both may be in a later lap. */
double tsm_graph_input_position(const tsm_graph *graph, uint32_t edge, double position);

#endif
