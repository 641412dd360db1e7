#include "graph/build.h"

#include "graph/steps.h"

/* The first pass adds exact nodes, which merges overlaps. The second adds rounded ones, to whole
 * shared segments. The third adds none: what it finds is unnoded. Most layers need only one. */
enum { MOST_PASSES = 3 };

tsm_status tsm_graph_from_vertices(tsm_graph *graph, const tsm_layer *layer, unsigned threads,
                                   tsm_progress *progress)
{
    uint8_t *marks = tsm_alloc(layer->vertices.points.count, sizeof *marks);
    tsm_status status =
        marks ? tsm_junctions_mark(layer, marks, threads, progress) : TSM_ERROR_MEMORY;
    if (status == TSM_OK)
        status = tsm_edges_cut(graph, layer, marks, threads, progress);
    free(marks);
    if (status == TSM_OK && !tsm_index_build_on(threads, &graph->index, graph->points,
                                                graph->starts, graph->edge_count, progress))
        status = TSM_ERROR_MEMORY;
    return status;
}

/* Marks both segments of every node that is in the list. False when memory is short. */
static bool mark_unnoded(tsm_graph *graph, const tsm_nodes *nodes)
{
    if (!graph->is_unnoded)
        graph->is_unnoded = tsm_alloc_zeroed(graph->starts[graph->edge_count], sizeof(bool));
    for (size_t i = 0; graph->is_unnoded && i < nodes->list.count; i++)
        graph->is_unnoded[nodes->list.at[i].segment] = graph->is_unnoded[nodes->list.at[i].other] =
            true;
    return graph->is_unnoded != NULL;
}

tsm_status tsm_graph_reindex(tsm_graph *graph, bool finds_unnoded, unsigned threads,
                             tsm_progress *progress)
{
    if (!tsm_index_build_on(threads, &graph->index, graph->points, graph->starts,
                            graph->may_cross ? 0 : graph->edge_count, progress))
        return TSM_ERROR_MEMORY;
    tsm_nodes nodes = {0};
    tsm_status status = finds_unnoded ? tsm_nodes_find(&nodes, graph, threads, progress) : TSM_OK;
    if (status == TSM_OK && !mark_unnoded(graph, &nodes))
        status = TSM_ERROR_MEMORY;
    tsm_nodes_free(&nodes);
    return status;
}

tsm_status tsm_graph_build(tsm_graph *graph, tsm_layer *layer, double tolerance, unsigned threads,
                           tsm_progress *progress, tsm_error *error)
{
    for (int pass = 1;; pass++) {
        tsm_nodes nodes = {0};
        tsm_status status = tsm_graph_from_vertices(graph, layer, threads, progress);
        if (status == TSM_OK)
            status = tsm_nodes_find(&nodes, graph, threads, progress);
        bool is_last = pass == MOST_PASSES || graph->drift > 0;
        if (status == TSM_OK && (!mark_unnoded(graph, &nodes) ||
                                 (!is_last && !tsm_nodes_choose(&nodes, graph, layer, tolerance))))
            status = TSM_ERROR_MEMORY;
        is_last = is_last || nodes.list.count == 0;
        if (status == TSM_OK && !is_last)
            status = tsm_nodes_insert(&nodes, graph, layer, progress, error);
        tsm_nodes_free(&nodes);
        if (status != TSM_OK || is_last)
            return status;
        double drift = graph->drift;
        tsm_graph_free(graph);
        graph->drift = drift;
    }
}
