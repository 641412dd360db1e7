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
