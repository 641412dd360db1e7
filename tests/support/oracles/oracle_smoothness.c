/* Corners remain only at junctions and in the stretches that the run reports. */
#include <math.h>

#include "oracle.h"

static double turn_in_degrees(point a, point b, point c)
{
    double ux = b.x - a.x, uy = b.y - a.y, vx = c.x - b.x, vy = c.y - b.y;
    return fabs(atan2(ux * vy - uy * vx, ux * vx + uy * vy)) * 180 / M_PI;
}

/* The next different vertex from number `index`, going forwards or backwards and around a ring.
 * The vertex itself if the path ends first. */
static point neighbour(const path *line, size_t index, bool forwards)
{
    size_t count = line->count, steps = forwards ? count - 1 - index : index;
    if (path_is_closed(line))
        steps = count;
    for (size_t step = 1; step <= steps; step++) {
        point other = line->at[(forwards ? index + step : index + count - step) % count];
        if (!point_equal(other, line->at[index]))
            return other;
    }
    return line->at[index];
}

/* Whether the path ends at the vertex, is nothing but that vertex, or turns back there. */
static bool stops_at(const path *line, point vertex)
{
    for (size_t i = 0; i < line->count; i++) {
        if (!point_equal(line->at[i], vertex))
            continue;
        point before = neighbour(line, i, false), after = neighbour(line, i, true);
        if (point_equal(before, vertex) || point_equal(after, vertex) || point_equal(before, after))
            return true;
    }
    return false;
}

static bool has_vertex(const path *line, point vertex)
{
    for (size_t i = 0; i < line->count; i++)
        if (point_equal(line->at[i], vertex))
            return true;
    return false;
}

static bool any_path(const layer *source, bool (*test)(const path *, point), point vertex)
{
    for (size_t i = 0; i < source->path_count; i++)
        if (test(&source->paths[i], vertex))
            return true;
    return false;
}

bool corner_is_excused(const trial *t, point vertex)
{
    return any_path(t->output, stops_at, vertex) ||
           any_path(&t->result->unsmoothed, has_vertex, vertex);
}

bool turning_is_gentle(trial *t)
{
    if (t->options.as && t->options.as->has_corners)
        return true;
    const double margin = 1e-9; /* for atan2() alone: the limit is on the coordinates as written */
    for (size_t i = 0; i < t->after.count; i += network_degree(&t->after, i)) {
        if (network_degree(&t->after, i) != 2)
            continue;
        point vertex = t->after.half_edges[i].from;
        double turn =
            turn_in_degrees(t->after.half_edges[i].to, vertex, t->after.half_edges[i + 1].to);
        if (turn > t->options.max_angle + margin && !corner_is_excused(t, vertex))
            return complain(t, "a turn of %.12g degrees at %.17g %.17g", turn, vertex.x, vertex.y);
    }
    return true;
}

static bool lies_on_its_feature(const path *stretch, const layer *source, double rounding)
{
    point stray;
    for (size_t i = 0; i < source->path_count; i++)
        if (source->paths[i].feature == stretch->feature &&
            path_is_within(stretch, &source->paths[i], rounding, &stray))
            return true;
    return false;
}

bool unsmoothed_is_reported_truly(trial *t)
{
    double length = 0, whole = network_length(&t->before), share = t->result->unsmoothed_share;
    for (size_t i = 0; i < t->result->unsmoothed.path_count; i++) {
        const path *stretch = &t->result->unsmoothed.paths[i];
        if (!lies_on_its_feature(stretch, t->input, t->rounding) ||
            !lies_on_its_feature(stretch, t->output, t->rounding))
            return complain(t, "stretch %zu is not on both the input and the output", i);
        length += path_length(stretch);
    }
    bool plausible = share >= 0 && share <= 1 && (share > 0) == (length > 0);
    double slack = 1e-6 * whole + (fmax(t->result->units_per_length, 1) - 1) * length;
    /* Without a faithful reference it is not known which hairline neighbours count as one edge. */
    if (!plausible || (t->faithful && fabs(share * whole - length) > slack))
        return complain(t, "unsmoothed_share is %g for %g of a length of %g", share, length, whole);
    return true;
}

bool all_is_smoothed_if_strict(trial *t)
{
    if (!t->options.strict || t->result->unsmoothed.path_count == 0)
        return true;
    point start = t->result->unsmoothed.paths[0].at[0];
    return complain(t, "%.3g of the length is unsmoothed, first from %.17g %.17g",
                    t->result->unsmoothed_share, start.x, start.y);
}
