#include "lonlat/world_edge.h"

/* World layers are often cut at 179.9999 or so. The edge of the world is this share of the
 * tolerance wide, within limits in degrees. */
#define WIDTH_IN_TOLERANCES 0.02
#define LEAST_WIDTH 1e-8
#define MOST_WIDTH 1e-3

/* A layer that ends within this many degrees of both ends of the range has been trimmed to keep it
 * off them, and perhaps off a pole. Its own bounds are then the edge of the world. */
#define MOST_TRIM 0.25

enum { WEST = 1, EAST = 2, SOUTH = 4, NORTH = 8, ANTIMERIDIAN = 16 };

/* A path that is this near to one of the lines is on it. */
static double width_for(const tsm_world *world, const tsm_layer *layer, const tsm_path *path)
{
    double degree = world->antimeridian / 180;
    return tsm_clamp(WIDTH_IN_TOLERANCES * tsm_layer_finest(layer, path->feature, world->tolerance),
                     LEAST_WIDTH * degree, MOST_WIDTH * degree);
}

/* The set of lines that the point is on. */
static unsigned lines_at(const tsm_world *world, double width, tsm_point p)
{
    tsm_box inner = tsm_box_grow(world->range, -width);
    return (p.x <= inner.low.x ? WEST : 0) | (p.x >= inner.high.x ? EAST : 0) |
           (p.y <= inner.low.y ? SOUTH : 0) | (p.y >= inner.high.y ? NORTH : 0) |
           (fabs(fabs(p.x) - world->antimeridian) <= width ? ANTIMERIDIAN : 0);
}

/* The range of longitudes and latitudes that the layer seems to use. */
static tsm_box find_range(const tsm_layer *layer, double degree)
{
    const tsm_points *points = &layer->vertices.points;
    tsm_box box = layer->whole_extent ? *layer->whole_extent
                  : points->count     ? tsm_box_around(points->at, points->count)
                                      : (tsm_box){0};
    double spare = MOST_WIDTH * degree, west = -INFINITY, east = INFINITY;
    if (box.low.x >= -180 * degree - spare)
        west = -180 * degree;
    if (box.high.x <= 360 * degree + spare)
        east = box.high.x <= 180 * degree + spare ? 180 * degree : 360 * degree;
    if (east > 180 * degree && box.low.x >= -spare)
        west = 0;
    tsm_box range = {{west, -90 * degree}, {east, 90 * degree}};
    tsm_box near = tsm_box_grow(range, -MOST_TRIM * degree);
    if (box.low.x > near.low.x || box.high.x < near.high.x)
        return range;
    return (tsm_box){{tsm_max(west, box.low.x),
                      box.low.y < near.low.y ? tsm_max(range.low.y, box.low.y) : range.low.y},
                     {tsm_min(east, box.high.x),
                      box.high.y > near.high.y ? tsm_min(range.high.y, box.high.y) : range.high.y}};
}

/* Pins a path's vertices on the edge of the world. Inside the range, a path may cross the
 * antimeridian freely. */
static tsm_status pin_path(const tsm_world *world, tsm_layer *layer, const tsm_path *path,
                           double pole, tsm_error *error)
{
    const tsm_point *p = layer->vertices.points.at + path->first;
    double width = width_for(world, layer, path);
    for (uint32_t i = 0; i < path->count; i++) {
        unsigned lines = lines_at(world, width, p[i]);
        if (fabs(p[i].y) > pole) {
            tsm_error_set(error,
                          "the latitude %.10g lies beyond the pole: the coordinate system does not "
                          "fit the coordinates",
                          p[i].y);
            error->feature = path->feature + (size_t)1;
            return TSM_ERROR_GEOMETRY;
        }
        if (lines == ANTIMERIDIAN)
            lines &= (i > 0 ? lines_at(world, width, p[i - 1]) : 0) |
                     (i + 1 < path->count ? lines_at(world, width, p[i + 1]) : 0);
        if (lines && !TSM_PUSH(layer->pins, p[i]))
            return TSM_ERROR_MEMORY;
    }
    return TSM_OK;
}

tsm_status tsm_world_pin_edge(tsm_world *world, tsm_layer *layer, const tsm_globe *globe,
                              double tolerance, tsm_error *error)
{
    double degree = 1 / globe->degrees;
    *world = (tsm_world){find_range(layer, degree), 180 * degree, tolerance};
    tsm_status status = TSM_OK;
    for (size_t p = 0; p < layer->paths.count && status == TSM_OK; p++)
        status = pin_path(world, layer, &layer->paths.at[p], (90 + MOST_WIDTH) * degree, error);
    return status;
}

tsm_status tsm_world_pin_again(const tsm_world *world, tsm_layer *layer, tsm_error *error)
{
    tsm_status status = TSM_OK;
    layer->pins.count = 0;
    for (size_t p = 0; p < layer->paths.count && status == TSM_OK; p++)
        status = pin_path(world, layer, &layer->paths.at[p], INFINITY, error);
    return status;
}

/* All vertices along the edge of the world are pinned, so the graph's edges there are single
 * segments. */
void tsm_world_lock_edge(const tsm_world *world, const tsm_layer *layer, tsm_graph *graph)
{
    for (size_t path = 0; path < layer->paths.count; path++) {
        double width = width_for(world, layer, &layer->paths.at[path]);
        for (uint32_t u = graph->first_use[path]; u < graph->first_use[path + 1]; u++) {
            uint32_t edge = graph->uses[u].edge;
            const tsm_point *p = tsm_graph_points(graph, edge);
            if (tsm_graph_segments(graph, edge) == 1 &&
                (lines_at(world, width, p[0]) & lines_at(world, width, p[1])))
                graph->edges[edge].is_locked = true;
        }
    }
}
