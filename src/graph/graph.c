#include "graph/graph.h"

void tsm_graph_free(tsm_graph *graph)
{
    free(graph->edges);
    free(graph->starts);
    free(graph->points);
    free(graph->uses);
    free(graph->is_unnoded);
    free(graph->first_use);
    tsm_index_free(&graph->index);
    *graph = (tsm_graph){0};
}
