#include "shape/simplify.h"

#include "fit/offset.h"
#include "shape/shortcuts.h"

/* A segment at fault gets a corner on the node that is farthest from it. */
static tsm_status mend_segment(tsm_simplifier *s, size_t from, size_t to)
{
    size_t cut = tsm_farthest_between(s->nodes, from, to);
    tsm_status status = tsm_shortcuts_choose(s, from, cut);
    return status == TSM_OK ? tsm_shortcuts_choose(s, cut, to) : status;
}

/* The vertex where a ring's line starts, which has to be a corner. That farthest from the middle of
 * the ring's box is one that the ring turns at, and not just noise on a straight side. */
static uint32_t ring_start(const tsm_zone *zone)
{
    tsm_box box = tsm_box_around(zone->points, zone->segments);
    tsm_point middle = tsm_lerp(box.low, box.high, 0.5);
    uint32_t start = 0;
    for (uint32_t i = 1; i < zone->segments; i++)
        if (tsm_length2(tsm_sub(zone->points[i], middle)) >
            tsm_length2(tsm_sub(zone->points[start], middle)))
            start = i;
    return start;
}

/* The area that a closed edge encloses, or 0 for an open one. A ring that all but cancels its own
 * area, by crossing itself, counts as a small one. */
static double enclosed_area(const tsm_zone *zone)
{
    if (!tsm_zone_is_closed(zone))
        return 0;
    double area = fabs(tsm_ring_twice_area(zone->points, zone->segments + 1)) / 2;
    return tsm_max(area, zone->tolerance * zone->tolerance / 10);
}

static bool add_node(tsm_curve *curve, tsm_point at, double position)
{
    tsm_match match = {(double)curve->nodes.count, position};
    return TSM_PUSH(curve->nodes, at) && TSM_PUSH(curve->matching, match);
}

/* Lists the points that corners may be chosen from. */
static tsm_status list_nodes(const tsm_shaping *shaping, tsm_stretch stretch, tsm_curve *curve)
{
    const tsm_zone *zone = shaping->zone;
    tsm_rays rays = {0};
    tsm_status status = TSM_OK;
    bool ok = true, is_offset = tsm_zone_tight_limit(zone) <= 0;
    if (is_offset)
        status = tsm_offset_line(zone, stretch, &rays, shaping->progress);
    for (size_t i = 0; ok && i < rays.count; i++)
        if (i == 0 || i + 1 == rays.count || !tsm_same(rays.at[i].at, rays.at[i - 1].at))
            ok = add_node(curve, rays.at[i].at, rays.at[i].position);
    uint32_t start = stretch.periodic ? ring_start(zone) : 0;
    for (uint32_t i = start + stretch.from; ok && !is_offset && i <= start + stretch.to; i++) {
        ok = add_node(curve, tsm_zone_vertex(zone, i), i);
        double stop = i;
        while (ok && i < start + stretch.to && (stop = tsm_stop_after(shaping, stop)) < i + 1)
            ok = add_node(curve, tsm_zone_point(zone, stop), stop);
    }
    free(rays.at);
    return ok ? status : TSM_ERROR_MEMORY;
}

/* Chooses the corners from each stop to the next. The first node that reaches a stop stands for it.
 */
static tsm_status choose_between_stops(tsm_simplifier *s, size_t last)
{
    tsm_status status = TSM_OK;
    for (size_t from = 0, to = 1; from < last && status == TSM_OK; from = to++) {
        double stop = tsm_stop_after(s->shaping, s->matching[from].position);
        while (to < last && s->matching[to].position < stop)
            to++;
        status = tsm_shortcuts_choose(s, from, to);
    }
    return status;
}

/* Chooses the corners: all of them at first, and later more in each segment that has a fault. */
static tsm_status choose_corners(tsm_simplifier *s, const tsm_curve *curve, tsm_faults faults)
{
    const double *old = curve->spline.knots.at;
    if (!TSM_PUSH(s->corners, 0))
        return TSM_ERROR_MEMORY;
    if (!old)
        return choose_between_stops(s, curve->nodes.count - 1);
    tsm_status status = TSM_OK;
    const tsm_match *fault = faults.at, *end = faults.at + faults.count;
    for (size_t i = 1; i + 2 < curve->spline.knots.count && status == TSM_OK; i++) {
        if (fault < end && fault->t <= old[i + 1] && old[i + 1] > old[i] + 1)
            status = mend_segment(s, (size_t)old[i], (size_t)old[i + 1]);
        else if (!TSM_PUSH(s->corners, old[i + 1]))
            status = TSM_ERROR_MEMORY;
        while (fault < end && fault->t <= old[i + 1])
            fault++;
    }
    /* A segment that skips no node is usually at fault only for touching one that does. */
    bool is_unchanged = s->corners.count == curve->spline.controls.count;
    for (size_t i = 0; is_unchanged && status == TSM_OK && i < faults.count; i++)
        if (!TSM_PUSH(*s->stuck, faults.at[i].position))
            status = TSM_ERROR_MEMORY;
    return status;
}

tsm_status tsm_simplify(const tsm_shaping *shaping, tsm_stretch stretch, tsm_faults faults,
                        tsm_curve *curve, tsm_numbers *stuck)
{
    tsm_status status = curve->nodes.count ? TSM_OK : list_nodes(shaping, stretch, curve);
    tsm_simplifier s = {.shaping = shaping,
                        .nodes = curve->nodes.at,
                        .matching = curve->matching.at,
                        .stuck = stuck,
                        .ring_area = enclosed_area(shaping->zone)};
    if (status == TSM_OK)
        status = choose_corners(&s, curve, faults);
    if (status == TSM_OK &&
        !tsm_spline_set_polyline(&curve->spline, curve->nodes.at, s.corners.at, s.corners.count))
        status = TSM_ERROR_MEMORY;
    free(s.corners.at);
    return status;
}

bool tsm_simplify_trace(const tsm_curve *curve, tsm_trace *trace)
{
    for (size_t i = 0; i + 1 < curve->spline.controls.count; i++) {
        tsm_match match = curve->matching.at[(size_t)curve->spline.knots.at[i + 1]];
        if (!tsm_trace_add(trace, curve->spline.controls.at[i],
                           tsm_mark_at(match.position, match.t)))
            return false;
    }
    return true;
}
