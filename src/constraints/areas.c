#include "constraints/areas.h"

/* The share of the promise that is given to the edges; the rest is for the errors of measuring. */
#define AIM 0.5

static double ring_area(const tsm_layer *layer, const tsm_path *path, const tsm_globe *globe)
{
    return fabs(
        tsm_globe_ring_area(globe, layer->vertices.points.at + path->first, path->count - 1));
}

static double edge_length(const tsm_graph *graph, uint32_t edge)
{
    return tsm_path_length(tsm_graph_points(graph, edge), tsm_graph_segments(graph, edge) + 1);
}

double tsm_area_between(const tsm_globe *globe, const tsm_point *from, uint32_t last_from,
                        const tsm_point *to, uint32_t last_to)
{
    double base = from[0].y;
    double gain = tsm_globe_area(globe, base, from[0], to[0]) +
                  tsm_globe_area(globe, base, to[last_to], from[last_from]);
    for (uint32_t i = 0; i < last_to; i++)
        gain += tsm_globe_area(globe, base, to[i], to[i + 1]);
    for (uint32_t i = 0; i < last_from; i++)
        gain -= tsm_globe_area(globe, base, from[i], from[i + 1]);
    return gain;
}

static double gain_of_move(const tsm_graph *moved, size_t edge, const tsm_globe *globe)
{
    return tsm_area_between(globe, tsm_graph_points(moved->input, edge),
                            tsm_graph_segments(moved->input, edge), tsm_graph_points(moved, edge),
                            tsm_graph_segments(moved, edge));
}

/* A ring shares out its allowance by length, which a new crossing elsewhere on it does not alter.
 */
tsm_area_account *tsm_area_accounts_new(const tsm_graph *graph, const tsm_layer *layer,
                                        const tsm_globe *globe)
{
    tsm_area_account *accounts = tsm_alloc(graph->edge_count, sizeof *accounts);
    for (size_t edge = 0; accounts && edge < graph->edge_count; edge++) {
        double gain = graph->input ? gain_of_move(graph, edge, globe) : 0;
        accounts[edge] = (tsm_area_account){INFINITY, gain, gain};
    }
    graph = graph->input ? graph->input : graph;
    for (size_t p = 0; accounts && p < layer->paths.count; p++) {
        const tsm_path *path = &layer->paths.at[p];
        if (path->kind != TSM_PATH_CLOSED)
            continue;
        double per_length = AIM * TSM_AREA_PROMISE * ring_area(layer, path, globe) /
                            tsm_path_length(layer->vertices.points.at + path->first, path->count);
        for (uint32_t u = graph->first_use[p]; u < graph->first_use[p + 1]; u++) {
            uint32_t edge = graph->uses[u].edge;
            accounts[edge].allowed =
                tsm_min(accounts[edge].allowed, per_length * edge_length(graph, edge));
        }
    }
    return accounts;
}

size_t tsm_areas_missed(const tsm_area_account *accounts, const tsm_graph *graph,
                        const tsm_layer *layer, const tsm_globe *globe)
{
    size_t missed = 0;
    for (size_t p = 0; p < layer->paths.count; p++) {
        if (layer->paths.at[p].kind != TSM_PATH_CLOSED)
            continue;
        double gained = 0;
        for (uint32_t u = graph->first_use[p]; u < graph->first_use[p + 1]; u++)
            gained += accounts[graph->uses[u].edge].gained * (graph->uses[u].reversed ? -1 : 1);
        missed += fabs(gained) > TSM_AREA_PROMISE * ring_area(layer, &layer->paths.at[p], globe);
    }
    return missed;
}
