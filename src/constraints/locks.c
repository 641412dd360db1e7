#include "constraints/locks.h"

#include "zone/limits.h"

void tsm_lock_features(tsm_graph *graph, const tsm_layer *layer)
{
    for (size_t edge = 0; edge < graph->edge_count; edge++)
        graph->edges[edge].is_barrier = true;
    for (size_t p = 0; p < layer->paths.count; p++) {
        const tsm_feature *feature = &layer->features.at[layer->paths.at[p].feature];
        for (uint32_t u = graph->first_use[p]; u < graph->first_use[p + 1]; u++) {
            graph->edges[graph->uses[u].edge].is_locked |= feature->is_locked;
            graph->edges[graph->uses[u].edge].is_barrier &= feature->is_barrier;
        }
    }
}

/* A limit of 0 towards the inside of rings tells which sides of an edge have a polygon. */
bool tsm_lock_boundary(tsm_graph *graph, const tsm_layer *layer)
{
    tsm_limits *sides =
        tsm_limits_of_edges(layer, graph, (tsm_limits){1, 1}, (tsm_limits){0, 1}, 1);
    if (!sides)
        return false;
    for (size_t edge = 0; edge < graph->edge_count; edge++)
        graph->edges[edge].is_locked |= sides[edge].left != sides[edge].right;
    free(sides);
    return true;
}
