#include "graph/graph.h"

void tsm_graph_free(tsm_graph *graph)
{
    free(graph->edges);
    free(graph->starts);
    free(graph->points);
    free(graph->shifts);
    free(graph->uses);
    free(graph->is_unnoded);
    free(graph->first_use);
    tsm_index_free(&graph->index);
    *graph = (tsm_graph){0};
}

double *tsm_graph_finest(const tsm_graph *graph, const tsm_layer *layer, double of_layer)
{
    double *finest = tsm_alloc(graph->edge_count, sizeof *finest);
    for (size_t edge = 0; finest && edge < graph->edge_count; edge++)
        finest[edge] = INFINITY;
    for (size_t p = 0; finest && p < layer->paths.count; p++) {
        double own = tsm_layer_finest(layer, layer->paths.at[p].feature, of_layer);
        for (uint32_t u = graph->first_use[p]; u < graph->first_use[p + 1]; u++)
            finest[graph->uses[u].edge] = tsm_min(finest[graph->uses[u].edge], own);
    }
    return finest;
}

double tsm_graph_input_position(const tsm_graph *graph, uint32_t edge, double position)
{
    if (!graph->shifts)
        return position;
    uint32_t segments = tsm_graph_segments(graph, edge), vertex = (uint32_t)position;
    uint32_t laps = vertex / segments;
    const tsm_shift *s = graph->shifts + graph->starts[edge] + vertex % segments;
    return (double)laps * tsm_graph_segments(graph->input, edge) +
           tsm_min(s[0].source + (position - vertex) * (s[1].source - s[0].source), s[1].source);
}
