#include "fit/small_ring.h"

#include "fit/margin.h"

/* In the reach: a longer ring is not small, and a longer segment has not been smoothed. */
#define LONGEST_RING 140
#define LONGEST_SEGMENT 40

/* About the share of its area that a ring keeps when it is written as chords. */
#define WRITTEN_AREA 0.996

enum { LEAST_SEGMENTS = 8, MOST_SEGMENTS = 256 };

bool tsm_is_small_ring(const tsm_zone *zone, tsm_stretch stretch)
{
    if (!zone->source->shifts || !stretch.periodic || zone->segments < LEAST_SEGMENTS ||
        zone->segments > MOST_SEGMENTS)
        return false;
    double length = 0, longest = 0, reach = 0;
    for (uint32_t i = 0; i < zone->segments; i++) {
        double own = tsm_distance(zone->points[i], zone->points[i + 1]);
        length += own;
        longest = tsm_max(longest, own);
        reach = tsm_max(reach, tsm_zone_reach(zone, i));
    }
    return length <= LONGEST_RING * reach && longest <= LONGEST_SEGMENT * reach;
}

/* The ring's point at the mean of three knots, of which the middle one is on this vertex. */
static tsm_point control_at(const tsm_zone *zone, const double *knot, uint32_t vertex)
{
    double before = knot[0] - knot[-1], after = knot[1] - knot[0];
    uint32_t towards = after > before ? vertex + 1 : vertex + zone->segments - 1;
    tsm_point origin = zone->points[0];
    return tsm_lerp(tsm_sub(zone->points[vertex], origin),
                    tsm_sub(tsm_zone_vertex(zone, towards), origin),
                    fabs(after - before) / (3 * tsm_max(after, before)));
}

static double twice_area_under(const tsm_point p[4])
{
    return (6 * (tsm_cross(p[0], p[1]) + tsm_cross(p[2], p[3])) + tsm_cross(p[0], p[3]) +
            3 * (tsm_cross(p[0], p[2]) + tsm_cross(p[1], p[2]) + tsm_cross(p[1], p[3]))) /
           10;
}

/* The spline lies inside its polygon, and is grown about its middle to make up for that. */
static void restore_area(const tsm_zone *zone, tsm_spline *spline)
{
    size_t spans = tsm_spline_spans(spline);
    double twice_area = 0;
    tsm_point middle = {0, 0};
    for (size_t i = 0; i < spans; i++) {
        tsm_bezier bezier = tsm_spline_bezier(spline, i), first, second;
        tsm_bezier_split(&bezier, 0.5, &first, &second);
        twice_area += WRITTEN_AREA * twice_area_under(bezier.p);
        middle =
            tsm_add_scaled(middle, first.p[3], spline->knots.at[i + 4] - spline->knots.at[i + 3]);
    }
    middle = tsm_scale(middle, 1 / spline->knots.at[spans + 3]);
    double growth = sqrt(fabs(tsm_ring_twice_area(zone->points, zone->segments + 1) / twice_area));
    for (size_t i = 0; growth < 2 && i < spline->controls.count; i++)
        spline->controls.at[i] = tsm_lerp(middle, spline->controls.at[i], growth);
}

bool tsm_small_ring_curve(const tsm_zone *zone, tsm_curve *curve)
{
    tsm_spline *spline = &curve->spline;
    uint32_t count = zone->segments;
    if (!TSM_RESERVE(spline->knots, count + 7) || !TSM_RESERVE(spline->controls, count + 3) ||
        !TSM_RESERVE(curve->notes, count) || !TSM_RESERVE(curve->matching, count + 1))
        return false;
    spline->origin = zone->points[0];
    spline->periodic = true;
    spline->knots.count = count + 7;
    spline->controls.count = count + 3;
    curve->notes.count = count;
    curve->matching.count = count + 1;
    double *knots = spline->knots.at + 3;
    knots[0] = 0;
    curve->matching.at[0] = (tsm_match){0, 0};
    for (uint32_t i = 0; i < count; i++) {
        knots[i + 1] = knots[i] + tsm_max(tsm_distance(zone->points[i], zone->points[i + 1]),
                                          1e3 * zone->noise);
        curve->matching.at[i + 1] = (tsm_match){knots[i + 1], i + 1};
        double room = tsm_min(tsm_zone_reach(zone, i), zone->clearance[i] / TSM_ZONE_HORIZON);
        curve->notes.at[i] =
            (tsm_span_note){TSM_MOST_SLACK_IF_MOVED * tsm_max(room, zone->tolerance / 16), true};
    }
    tsm_spline_extend_knots(spline);
    for (uint32_t i = 0; i < count + 3; i++) {
        uint32_t vertex = tsm_zone_wrap(zone, i + count - 1);
        spline->controls.at[i] = control_at(zone, knots + vertex, vertex);
    }
    restore_area(zone, spline);
    return true;
}
