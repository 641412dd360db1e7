#include "zone/limits.h"

static tsm_limits swap_sides_if(tsm_limits limits, bool swaps)
{
    return swaps ? (tsm_limits){limits.right, limits.left} : limits;
}

/* 1 for anticlockwise and -1 for clockwise. The area also gives an answer for a ring that touches
 * or crosses itself; but 0 if it is lost in its rounding errors. */
static int ring_direction(const tsm_layer *layer, const tsm_path *path)
{
    const tsm_point *p = layer->vertices.points.at + path->first;
    double area = 0, error = 0;
    for (uint32_t i = 2; i < path->count; i++) {
        tsm_point a = tsm_sub(p[i - 1], p[0]), b = tsm_sub(p[i], p[0]);
        area += tsm_cross(a, b);
        error += 4 * DBL_EPSILON * (fabs(a.x * b.y) + fabs(a.y * b.x) + fabs(area));
    }
    return fabs(area) > error ? tsm_compare_numbers(area, 0) : 0;
}

/* Turns limits for the inside and outside into those for the ring's left and right. Where it is not
 * known which side is the inside, either may be. */
static tsm_limits limits_of_ring(const tsm_layer *layer, const tsm_path *path, bool is_hole,
                                 tsm_limits rings)
{
    int direction = rings.left == rings.right ? 0 : ring_direction(layer, path);
    double tight = tsm_min(rings.left, rings.right);
    return direction ? swap_sides_if(rings, (direction > 0) == is_hole)
                     : (tsm_limits){tight, tight};
}

/* Lowers the limits of each edge along the path to the path's own. */
static void limit_path(const tsm_graph *graph, size_t path, tsm_limits limits, tsm_limits *edges)
{
    for (uint32_t u = graph->first_use[path]; u < graph->first_use[path + 1]; u++) {
        tsm_limits own = swap_sides_if(limits, graph->uses[u].reversed),
                   *all = &edges[graph->uses[u].edge];
        *all = (tsm_limits){tsm_min(all->left, own.left), tsm_min(all->right, own.right)};
    }
}

tsm_limits *tsm_limits_of_edges(const tsm_layer *layer, const tsm_graph *graph, tsm_limits lines,
                                tsm_limits rings, double tolerance)
{
    tsm_limits *edges = tsm_alloc(graph->edge_count, sizeof *edges);
    if (!edges)
        return NULL;
    for (size_t e = 0; e < graph->edge_count; e++)
        edges[e] = (tsm_limits){INFINITY, INFINITY};
    tsm_parts_walk walk = tsm_parts_all(layer->parts.at, layer->parts.count);
    while (tsm_parts_next_path(&walk)) {
        const tsm_path *path = &layer->paths.at[walk.path];
        bool is_ring = walk.part.type == TSM_WKB_POLYGON;
        tsm_limits own = tsm_limits_complete(is_ring ? rings : lines,
                                             tsm_layer_tolerance(layer, path->feature, tolerance));
        limit_path(graph, walk.path, is_ring ? limits_of_ring(layer, path, walk.is_hole, own) : own,
                   edges);
    }
    return edges;
}
