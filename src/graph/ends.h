/* The ends of a graph's edges, by junction. End 2 e is the first point of edge e, and 2 e + 1 its
 * last. */
#ifndef TSM_ENDS_H
#define TSM_ENDS_H

#include "graph/graph.h"

#define TSM_NO_END UINT32_MAX

typedef struct {
    tsm_point at, next; /* the junction, and the vertex after it */
    uint32_t number;    /* TSM_NO_END for a pin */
} tsm_end;

/* Whether the end is at a cut. */
static inline bool tsm_end_is_cut(const tsm_graph *graph, uint32_t end)
{
    return graph->edges[end / 2].is_cut[end % 2];
}

/* Receives all that is at one place. The ends come in the order of their next vertices, since
 * their numbers depend on their far ends too. Pins come last. */
typedef void (*tsm_junction_fn)(void *context, const tsm_end *ends, size_t count);

/* Visits each place where there is an end or a pin. Free rings have no ends. */
tsm_status tsm_graph_visit_junctions(const tsm_graph *graph, const tsm_points *pins,
                                     tsm_junction_fn visit, void *context, tsm_progress *progress);

/* The vector from an end to the point so far along its edge, or to the edge's middle vertex if that
 * comes first. Steps are first multiplied by `metres`, and the result is too. */
tsm_point tsm_graph_look_ahead(const tsm_graph *graph, uint32_t end, double distance,
                               tsm_point metres);

#endif
