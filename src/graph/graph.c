#include "graph/steps.h"

/* A crossing point is rounded, which bends its segments and can make new crossings close by. Each
 * pass after the second snaps twice as far as the one before, so that such clusters collapse. */
enum { MOST_PASSES = 24 };

static tsm_status build_from_vertices(tsm_graph *graph, const tsm_layer *layer, tsm_watch *watch)
{
    uint8_t *marks = tsm_alloc(layer->vertices.points.count, sizeof *marks);
    tsm_status status = marks ? tsm_junctions_mark(layer, marks, watch) : TSM_ERROR_MEMORY;
    if (status == TSM_OK)
        status = tsm_edges_cut(graph, layer, marks);
    free(marks);
    if (status == TSM_OK)
        status = tsm_watch_poll(watch);
    if (status == TSM_OK &&
        !tsm_index_build(&graph->index, graph->points, graph->starts, graph->edge_count))
        status = TSM_ERROR_MEMORY;
    return status;
}

/* The pass that finds no node to add is the proof that the graph is planar. */
tsm_status tsm_graph_build(tsm_graph *graph, tsm_layer *layer, unsigned threads, tsm_watch *watch,
                           tsm_error *error)
{
    for (int pass = 1;; pass++) {
        tsm_nodes nodes = {0};
        tsm_status status = build_from_vertices(graph, layer, watch);
        if (status == TSM_OK)
            status = tsm_nodes_find(&nodes, graph, pass > 2 ? ldexp(1, pass - 2) : 0, threads, watch);
        bool is_planar = nodes.list.count == 0;
        if (status == TSM_OK && !is_planar && pass == MOST_PASSES)
            status = TSM_FAIL(error, TSM_ERROR_LIMIT,
                              "lines cross too closely for double precision near (%.15g %.15g)",
                              nodes.list.at[0].at.x, nodes.list.at[0].at.y);
        if (status == TSM_OK && !is_planar)
            status = tsm_nodes_insert(&nodes, graph, layer, error);
        free(nodes.list.at);
        if (status != TSM_OK || is_planar)
            return status;
        double drift = graph->drift + 2 * nodes.drift; /* a crossing, then perhaps a spike */
        tsm_graph_free(graph);
        graph->drift = drift;
    }
}

void tsm_graph_free(tsm_graph *graph)
{
    free(graph->edges);
    free(graph->starts);
    free(graph->points);
    free(graph->uses);
    free(graph->first_use);
    tsm_index_free(&graph->index);
    *graph = (tsm_graph){0};
}
