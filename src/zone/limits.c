#include "zone/limits.h"

static tsm_limits turned(tsm_limits limits, bool is_turned)
{
    return is_turned ? (tsm_limits){limits.right, limits.left} : limits;
}

/* By its area, which also gives an answer for a ring that touches or crosses itself. */
static bool runs_clockwise(const tsm_layer *layer, const tsm_path *path)
{
    const tsm_point *p = layer->vertices.points.at + path->first;
    double area = 0;
    for (uint32_t i = 2; i < path->count; i++)
        area += tsm_cross(tsm_sub(p[i - 1], p[0]), tsm_sub(p[i], p[0]));
    return area < 0;
}

static void limit_path(const tsm_graph *graph, size_t path, tsm_limits limits, tsm_limits *edges)
{
    for (uint32_t u = graph->first_use[path]; u < graph->first_use[path + 1]; u++) {
        tsm_limits own = turned(limits, graph->uses[u].reversed),
                   *all = &edges[graph->uses[u].edge];
        *all = (tsm_limits){tsm_min(all->left, own.left), tsm_min(all->right, own.right)};
    }
}

tsm_limits *tsm_limits_of_edges(const tsm_layer *layer, const tsm_graph *graph, tsm_limits lines,
                                tsm_limits rings)
{
    tsm_limits *edges = tsm_alloc(graph->edge_count, sizeof *edges);
    if (!edges)
        return NULL;
    for (size_t e = 0; e < graph->edge_count; e++)
        edges[e] = (tsm_limits){INFINITY, INFINITY};
    size_t path = 0;
    for (size_t p = 0; p < layer->parts.count; p++) {
        tsm_part part = layer->parts.at[p];
        for (uint32_t i = 0; part.type <= TSM_WKB_POLYGON && i < part.count; i++, path++) {
            tsm_limits limits = part.type == TSM_WKB_POLYGON ? rings : lines;
            if (part.type == TSM_WKB_POLYGON && rings.left != rings.right)
                limits = turned(rings, runs_clockwise(layer, &layer->paths.at[path]) == (i == 0));
            limit_path(graph, path, limits, edges);
        }
    }
    return edges;
}
