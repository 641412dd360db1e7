#include "crossing/crossing.h"
#include "graph/steps.h"

/* Two ways are the same if the tangent of their angle is under this. */
#define SAME_WAY 0.01

enum { MOST_STEPS = 256 };

/* The vector from a vertex to the first that is so far from it, or to the path's end. */
static tsm_point look_along(const tsm_layer *layer, uint32_t vertex, bool forwards,
                            tsm_point metres, double distance)
{
    const tsm_point *p = layer->vertices.points.at;
    uint32_t segments = layer->paths.at->count - 1, at = vertex;
    tsm_point way = {0, 0};
    for (int step = 0; step < MOST_STEPS && tsm_length(way) <= distance; step++) {
        bool is_at_end = at == (forwards ? segments : 0);
        if (is_at_end && layer->paths.at->kind == TSM_PATH_OPEN)
            break;
        at = is_at_end ? segments - at : at;
        at = forwards ? at + 1 : at - 1;
        way = tsm_in_metres(tsm_sub(p[at], p[vertex]), metres);
    }
    return way;
}

static bool goes_back(const tsm_layer *layer, uint32_t vertex, tsm_point metres, double distance)
{
    tsm_point behind = look_along(layer, vertex, false, metres, distance),
              ahead = look_along(layer, vertex, true, metres, distance);
    return fabs(tsm_cross(behind, ahead)) < SAME_WAY * tsm_dot(behind, ahead);
}

static int compare_points(const void *a, const void *b)
{
    return tsm_compare(*(const tsm_point *)a, *(const tsm_point *)b);
}

/* A vertex of the path, in either lap. */
static tsm_point vertex_at(const tsm_layer *layer, uint32_t vertex)
{
    uint32_t segments = layer->paths.at->count - 1;
    return layer->vertices.points.at[vertex > segments ? vertex - segments : vertex];
}

/* No smooth curve can go back exactly the way it came, and a loop would be made up. So the end of
 * a dead end is a junction, and stays sharp. */
static bool is_junction(const tsm_layer *layer, uint32_t vertex, const tsm_globe *globe,
                        double retraced)
{
    const tsm_path *path = layer->paths.at;
    tsm_point at = vertex_at(layer, vertex);
    if (vertex == 0 && (path->kind == TSM_PATH_OPEN || tsm_path_has_ends(layer, path)))
        return true;
    if (isfinite(retraced) && goes_back(layer, vertex, (tsm_point){1, 1}, 0) &&
        goes_back(layer, vertex, tsm_globe_metres(globe, at.y), retraced))
        return true;
    return layer->pins.count > 0 &&
           bsearch(&at, layer->pins.at, layer->pins.count, sizeof at, compare_points);
}

/* Adds the edge between two vertices, in the direction in which its first segment sorts lower. */
static void add_edge(tsm_graph *graph, const tsm_layer *layer, uint32_t from, uint32_t to,
                     tsm_edge_kind kind)
{
    uint32_t edge = (uint32_t)graph->edge_count++;
    const tsm_point forward[2] = {vertex_at(layer, from), vertex_at(layer, from + 1)},
                    backward[2] = {vertex_at(layer, to), vertex_at(layer, to - 1)};
    bool reversed = tsm_compare_segments(backward, forward) < 0;
    graph->edges[edge] = (tsm_edge){.kind = kind};
    graph->uses[edge] = (tsm_use){edge, from, reversed};
    graph->starts[edge + 1] = graph->starts[edge] + to - from + 1;
    for (uint32_t i = 0; i <= to - from; i++)
        graph->points[graph->starts[edge] + i] = vertex_at(layer, reversed ? to - i : from + i);
}

/* Makes an edge from each of the cuts to the next, and from the last to the first in the next lap.
 */
static bool fill_graph(tsm_graph *graph, const tsm_layer *layer, const uint32_t *cuts, size_t count,
                       tsm_edge_kind kind)
{
    uint32_t segments = layer->paths.at->count - 1;
    *graph = (tsm_graph){.edges = tsm_alloc(count, sizeof *graph->edges),
                         .starts = tsm_alloc_zeroed(count + 1, sizeof *graph->starts),
                         .points = tsm_alloc(segments + count, sizeof *graph->points),
                         .uses = tsm_alloc(count, sizeof *graph->uses),
                         .first_use = tsm_alloc_zeroed(2, sizeof *graph->first_use),
                         .is_unnoded = tsm_alloc_zeroed(segments + count, sizeof(bool)),
                         .may_cross = true};
    if (!graph->edges || !graph->starts || !graph->points || !graph->uses || !graph->first_use ||
        !graph->is_unnoded)
        return false;
    graph->index.points = graph->points;
    graph->first_use[1] = (uint32_t)count;
    for (size_t i = 0; i < count; i++)
        add_edge(graph, layer, cuts[i], i + 1 < count ? cuts[i + 1] : cuts[0] + segments, kind);
    return true;
}

bool tsm_crossing_build_graph(tsm_graph *graph, tsm_layer *layer, const tsm_globe *globe,
                              double retraced)
{
    TSM_SORT(layer->pins, compare_points);
    uint32_t segments = layer->paths.at->count - 1;
    TSM_ARRAY(uint32_t) junctions = {0};
    bool ok = true;
    for (uint32_t i = 0; ok && i < segments; i++)
        ok = !is_junction(layer, i, globe, retraced) || TSM_PUSH(junctions, i);
    uint32_t least = (uint32_t)tsm_least_point(layer->vertices.points.at, segments);
    ok = ok &&
         (junctions.count ? fill_graph(graph, layer, junctions.at, junctions.count, TSM_EDGE_LINE)
                          : fill_graph(graph, layer, &least, 1, TSM_EDGE_RING));
    free(junctions.at);
    return ok;
}
