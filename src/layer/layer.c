#include "layer/layer.h"

/* Lengths are cut into a coarse and a fine part, each a whole multiple of its own unit and below
 * 2^22 of them. Such sums are exact for 2^31 segments, so their order does not matter. */
double tsm_layer_mean_segment(const tsm_layer *layer)
{
    const tsm_point *points = layer->vertices.points.at;
    double longest = 0, coarse = 0, fine = 0, count = 0;
    int exponent = 0;
    for (int pass = 0; pass < 2; pass++) {
        (void)frexp(longest, &exponent);
        double per_unit = ldexp(1, 22 - exponent);
        for (size_t p = 0; p < layer->paths.count; p++) {
            const tsm_path *path = &layer->paths.at[p];
            for (size_t i = 1; path->kind != TSM_PATH_SPOT && i < path->count; i++) {
                double length = tsm_distance(points[path->first + i - 1], points[path->first + i]);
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
    tsm_vertices_free(&layer->vertices);
    *layer = (tsm_layer){0};
}
