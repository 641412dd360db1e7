/* The curve stays on its side, and within the limit of each. */
#include <math.h>

#include "bounded_trial.h"

static point unit_between(point a, point b)
{
    double length = point_distance(a, b);
    return (point){(b.x - a.x) / length, (b.y - a.y) / length};
}

/* Positive to the left. At a vertex the direction is the sum of those of the segments there. */
static double offset_from_line(const path *line, point p)
{
    double least = INFINITY, side = 0;
    for (size_t i = 1; i < line->count; i++)
        least = fmin(least, point_segment_distance(p, line->at[i - 1], line->at[i]));
    for (size_t i = 1; i < line->count; i++) {
        point a = line->at[i - 1], b = line->at[i];
        if (point_equal(a, b) || point_segment_distance(p, a, b) > least * (1 + 1e-9))
            continue;
        point along = unit_between(a, b);
        side += along.x * (p.y - a.y) - along.y * (p.x - a.x);
    }
    return copysign(least, side);
}

/* Positive outside. */
static double offset_from_ring(const path *ring, const GEOSPreparedGeometry *polygon, point p)
{
    GEOSGeometry *probe = GEOSGeom_createPointFromXY(p.x, p.y);
    bool is_inside = GEOSPreparedIntersects(polygon, probe) == 1;
    GEOSGeom_destroy(probe);
    return copysign(offset_from_line(ring, p), is_inside ? -1 : 1);
}

/* Between two turns of an open coil a point is to the left of one and to the right of the other. */
static bool is_abreast(const path *line, point p, double low, double high)
{
    for (size_t i = 1; !path_is_closed(line) && i < line->count; i++) {
        point a = line->at[i - 1], b = line->at[i];
        double distance = point_segment_distance(p, a, b), offset = point_side(p, a, b) * distance;
        if (!point_equal(a, b) && offset >= low && offset <= high &&
            distance < fmin(point_distance(p, a), point_distance(p, b)))
            return true;
    }
    return false;
}

/* At the vertices and the middles of the chords. `polygon` is NULL for a line. */
static bool path_keeps_limits(bounded_trial *bounded, size_t index,
                              const GEOSPreparedGeometry *polygon)
{
    const path *old = &bounded->common.input->paths[index],
               *new = &bounded->common.output->paths[index];
    double high = fmax(polygon ? bounded->limits.outside : bounded->limits.left, 0) +
                  bounded->common.rounding;
    double low = -fmax(polygon ? bounded->limits.inside : bounded->limits.right, 0) -
                 bounded->common.rounding;
    for (size_t i = 0; i + 1 < 2 * new->count; i++) {
        point p = point_between(new->at[i / 2], new->at[(i + 1) / 2], 0.5);
        double offset = polygon ? offset_from_ring(old, polygon, p) : offset_from_line(old, p);
        if ((offset < low || offset > high) && !is_abreast(old, p, low, high))
            return complain(&bounded->common, "path %zu has the offset %g at %.17g %.17g", index,
                            offset, p.x, p.y);
    }
    return true;
}

/* An invalid polygon has no inside that GEOS would vouch for. */
bool offsets_are_within_limits(bounded_trial *bounded)
{
    const layer *input = bounded->common.input;
    bool holds = true;
    for (size_t i = 0; holds && i < input->path_count; i++) {
        const GEOSGeometry *feature = input->features[input->paths[i].feature];
        if (!path_bounds_polygon(input, &input->paths[i])) {
            holds = path_length(&input->paths[i]) == 0 || path_keeps_limits(bounded, i, NULL);
        } else if (GEOSisValid(feature) == 1) {
            const GEOSPreparedGeometry *polygon = GEOSPrepare(feature);
            holds = path_keeps_limits(bounded, i, polygon);
            GEOSPreparedGeom_destroy(polygon);
        }
    }
    return holds;
}

static bool is_a_vertex(const layer *source, point p)
{
    for (size_t i = 0; i < source->path_count; i++)
        for (size_t k = 0; k < source->paths[i].count; k++)
            if (point_equal(source->paths[i].at[k], p))
                return true;
    return false;
}

/* A crossing is rounded to one side or the other, so only the offsets can be judged there. */
static bool is_crossed(const trial *t, size_t feature)
{
    for (size_t i = 0; i < t->reference.path_count; i++) {
        const path *line = &t->reference.paths[i];
        for (size_t k = 0; line->feature == feature && k < line->count; k++)
            if (!is_a_vertex(t->input, line->at[k]))
                return true;
    }
    return false;
}

bool one_sided_polygons_cover(bounded_trial *bounded)
{
    trial *t = &bounded->common;
    for (size_t i = 0; t->faithful && i < t->input->feature_count; i++) {
        const GEOSGeometry *old = t->input->features[i], *new = t->output->features[i];
        if (GEOSGeom_getDimensions(old) != 2 || GEOSisValid(old) != 1 || is_crossed(t, i))
            continue;
        if (bounded->limits.inside <= 0 && GEOSCovers(new, old) != 1)
            return complain(t, "feature %zu does not cover its input", i);
        if (bounded->limits.outside <= 0 && GEOSCovers(old, new) != 1)
            return complain(t, "feature %zu is not covered by its input", i);
    }
    return true;
}
