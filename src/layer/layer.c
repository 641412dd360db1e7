#include "layer/layer.h"

#include "geom/arc.h"

/* The length of what was given as one segment or arc from `vertex` on, the same in either
 * direction. Moves `vertex` to its end and `arc` past it. */
static double take_length(const tsm_layer *layer, const tsm_globe *globe, size_t *vertex,
                          size_t *arc)
{
    const tsm_point *p = layer->vertices.points.at + (*vertex)++;
    if (*arc == layer->arcs.count || layer->arcs.at[*arc].vertex + 1 != *vertex)
        return tsm_globe_length(globe, p[0], p[1]);
    tsm_point middle = layer->arcs.at[(*arc)++].middle;
    int first = tsm_compare(p[0], p[1]) > 0;
    double length =
        tsm_arc_through(p[first], middle, p[!first]).length * tsm_globe_metres(globe, middle.y).y;
    bool goes_on = *arc < layer->arcs.count && layer->arcs.at[*arc].ends_circle;
    return goes_on ? length + take_length(layer, globe, vertex, arc) : length;
}

/* The mean over the locked features, or over the others. Lengths are cut into a coarse and a fine
 * part, each a whole multiple of its own unit and below 2^22 of them. Such sums are exact for 2^31
 * segments, so their order does not matter. */
static double mean_segment(const tsm_layer *layer, const tsm_globe *globe, bool of_locked)
{
    double longest = 0, coarse = 0, fine = 0, count = 0;
    int exponent = 0;
    for (int pass = 0; pass < 2; pass++) {
        (void)frexp(longest, &exponent);
        double per_unit = ldexp(1, 22 - exponent);
        for (size_t p = 0, arc = 0; p < layer->paths.count; p++) {
            const tsm_path *path = &layer->paths.at[p];
            size_t vertex = path->first;
            while (path->kind != TSM_PATH_SPOT && vertex + 1 < path->first + path->count) {
                double length = take_length(layer, globe, &vertex, &arc);
                if (layer->features.at[path->feature].is_locked != of_locked)
                    continue;
                longest = tsm_max(longest, length);
                if (pass == 0)
                    continue;
                double whole = floor(length * per_unit);
                coarse += whole;
                fine += floor((length * per_unit - whole) * 0x1p22 + 0.5);
                count++;
            }
        }
    }
    return count > 0 ? ldexp(coarse + fine * 0x1p-22, exponent - 22) / count : 0;
}

/* A barrier's coarse segments say nothing of how much the rest should be smoothed. */
double tsm_layer_mean_segment(const tsm_layer *layer, const tsm_globe *globe)
{
    double mean = mean_segment(layer, globe, false);
    return mean > 0 ? mean : mean_segment(layer, globe, true);
}

/* Interpolates from a to b, and never leaves their range through rounding. */
static double between(double a, double b, double share)
{
    if (share <= 0 || a == b)
        return a;
    if (share >= 1)
        return b;
    double value = a + (b - a) * share; /* NaN, "no measure", stays NaN */
    return (a < b ? value > b : value < b) ? b : value;
}

tsm_zm tsm_zm_between(tsm_zm a, tsm_zm b, double share)
{
    return (tsm_zm){between(a.z, b.z, share), between(a.m, b.m, share)};
}

bool tsm_vertices_append(tsm_vertices *to, const tsm_vertices *from, size_t vertex)
{
    tsm_point point = from->points.at[vertex];
    tsm_zm zm = from->zm.count ? from->zm.at[vertex] : (tsm_zm){0, 0};
    return TSM_PUSH(to->points, point) && (!from->zm.count || TSM_PUSH(to->zm, zm));
}

void tsm_vertices_truncate(tsm_vertices *vertices, size_t count)
{
    vertices->points.count = count;
    vertices->zm.count = vertices->zm.count ? count : 0;
}

void tsm_vertices_free(tsm_vertices *vertices)
{
    free(vertices->points.at);
    free(vertices->zm.at);
    *vertices = (tsm_vertices){0};
}

void tsm_layer_free(tsm_layer *layer)
{
    free(layer->features.at);
    free(layer->parts.at);
    free(layer->paths.at);
    free(layer->arcs.at);
    free(layer->chords.at);
    free(layer->pins.at);
    free(layer->cuts.at);
    tsm_vertices_free(&layer->vertices);
    *layer = (tsm_layer){0};
}
