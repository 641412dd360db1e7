#include "certify/rounding.h"

#include "geom/predicates.h"

/* In the size of the coordinates. It covers the errors of a distance, and of a grid point. */
#define MARGIN (32 * DBL_EPSILON)

#define NEAR_POLE 89.999 /* degrees; the projection has no strip beyond */

double tsm_change_margin(const tsm_change *change)
{
    return MARGIN * tsm_max(tsm_magnitude(change->a),
                            tsm_max(tsm_magnitude(change->b), tsm_magnitude(change->c)));
}

static tsm_box box_of(const tsm_change *change)
{
    return tsm_box_join(tsm_box_of(change->a, change->b), (tsm_box){change->c, change->c});
}

/* Whether the point is in the change's triangle or on its border. The triangle may be flat. */
static bool is_swept(const tsm_change *change, tsm_point p)
{
    if (tsm_box_depth(box_of(change), p) < 0)
        return false;
    int ab = tsm_orient(change->a, change->b, p), bc = tsm_orient(change->b, change->c, p),
        ca = tsm_orient(change->c, change->a, p);
    return (ab >= 0 && bc >= 0 && ca >= 0) || (ab <= 0 && bc <= 0 && ca <= 0);
}

static bool misses(tsm_point p, tsm_point from, tsm_point to, double margin)
{
    return tsm_segment_distance2(p, from, to) > margin * margin;
}

static bool clears_vertex(const tsm_change *change, double margin, tsm_point p)
{
    if (tsm_same(p, change->a) || tsm_same(p, change->b) ||
        (change->kind == TSM_DROP && tsm_same(p, change->c)))
        return true;
    return !is_swept(change, p) && misses(p, change->a, change->c, margin) &&
           (change->kind != TSM_SPLIT || misses(p, change->c, change->b, margin));
}

/* A segment that has no end in the triangle can still cut a corner off it, or be a side of it. */
static bool clears_segment(const tsm_change *change, double margin, tsm_point from, tsm_point to)
{
    tsm_point a = change->a, b = change->b, c = change->c;
    if (change->kind == TSM_DROP)
        return !tsm_same(a, c) && !(tsm_same(from, a) && tsm_same(to, c)) &&
               !(tsm_same(from, c) && tsm_same(to, a)) && !tsm_segments_cross(a, b, from, to) &&
               !tsm_segments_cross(b, c, from, to);
    margin = tsm_max(margin, MARGIN * tsm_max(tsm_magnitude(from), tsm_magnitude(to)));
    if (change->kind == TSM_SPLIT)
        return misses(c, from, to, margin) && !tsm_segments_cross(a, c, from, to) &&
               !tsm_segments_cross(c, b, from, to);
    if (tsm_same(from, b) || tsm_same(to, b))
        return tsm_same(a, b) || misses(a, b, c, tsm_same(b, c) ? 0 : margin);
    return misses(c, from, to, margin) && (tsm_same(b, c) || !tsm_segments_meet(b, c, from, to));
}

bool tsm_change_clears(const tsm_change *change, double margin, tsm_point from, tsm_point to)
{
    return clears_vertex(change, margin, from) && clears_vertex(change, margin, to) &&
           clears_segment(change, margin, from, to);
}

/* The latitudes that are within the gap of the change, short of the poles. */
static tsm_box surroundings(const tsm_change *change, const tsm_globe *globe, double gap)
{
    tsm_box box = tsm_box_grow(box_of(change), gap / tsm_globe_metres(globe, 0).y);
    double pole = tsm_globe_exists(globe) ? NEAR_POLE / globe->degrees : INFINITY;
    return (tsm_box){{0, tsm_clamp(box.low.y, -pole, pole)},
                     {0, tsm_clamp(box.high.y, -pole, pole)}};
}

static tsm_point least_metres(const tsm_globe *globe, tsm_box box)
{
    return (tsm_point){tsm_globe_metres(globe, tsm_max(-box.low.y, box.high.y)).x,
                       tsm_globe_metres(globe, tsm_clamp(0, box.low.y, box.high.y)).y};
}

double tsm_change_reach(const tsm_change *change, const tsm_globe *globe, double gap)
{
    if (gap == 0)
        return 0;
    tsm_point metres = least_metres(globe, surroundings(change, globe, gap));
    return gap / tsm_min(metres.x, metres.y);
}

/* The distance from a segment to a line of two segments. */
static double distance_to(const tsm_point line[3], tsm_point from, tsm_point to, tsm_point metres)
{
    tsm_point p[5] = {line[0], line[1], line[2], from, to};
    for (int i = 0; i < 5; i++)
        p[i] = tsm_in_metres(tsm_sub(p[i], line[0]), metres);
    return sqrt(tsm_min(tsm_segments_distance2(p, p + 3), tsm_segments_distance2(p + 1, p + 3)));
}

bool tsm_change_keeps_gap(const tsm_change *change, const tsm_globe *globe, double gap,
                          tsm_point from, tsm_point to)
{
    tsm_point a = change->a, b = change->b, c = change->c;
    const tsm_point before[3] = {a, b, change->kind == TSM_DROP ? c : b};
    const tsm_point after[3] = {tsm_same(a, b) ? c : a, c, change->kind == TSM_SPLIT ? b : c};
    tsm_box box = surroundings(change, globe, gap);
    return distance_to(after, from, to, least_metres(globe, box)) >= gap ||
           distance_to(before, from, to, tsm_globe_most_metres(globe, box)) < gap;
}

/* Each point of the stretch is matched with its foot on the chord, never going back. Between two of
 * them the leash changes linearly, so it is longest at an end. */
tsm_chord_offset tsm_certify_rounded_chord(const tsm_curves *curves, tsm_point a, tsm_point b,
                                           double from, double to)
{
    size_t first = (size_t)from, last = to > from ? (size_t)ceil(to) - 1 : first;
    tsm_point here = tsm_curves_point(curves, from), leash = tsm_sub(a, here), metres = {1, 1};
    if (tsm_globe_exists(&curves->globe))
        metres = tsm_globe_most_metres(
            &curves->globe, tsm_box_join(tsm_box_of(a, b),
                                         tsm_box_around(curves->points + first, last - first + 2)));
    double noise = MARGIN * tsm_max(tsm_magnitude(a), tsm_magnitude(b)) * tsm_magnitude(metres);
    double share = 0, longest2 = tsm_length2(leash);
    tsm_chord_offset offset = {0};
    for (size_t i = first; i <= last; i++) {
        tsm_point next = i < last ? curves->points[i + 1] : tsm_curves_point(curves, to);
        share = i < last ? tsm_max(share, tsm_segment_foot(next, a, b)) : 1;
        tsm_point after = tsm_add_scaled(tsm_sub(a, next), tsm_sub(b, a), share);
        double length = noise + sqrt(tsm_max(tsm_length2(tsm_in_metres(leash, metres)),
                                             tsm_length2(tsm_in_metres(after, metres))));
        offset.deviation = tsm_max(offset.deviation, curves->leeways[i].deviation + length);
        offset.excess = tsm_max(offset.excess, length - curves->leeways[i].spare);
        offset.squares += tsm_distance(here, next) *
                          (tsm_length2(leash) + tsm_dot(leash, after) + tsm_length2(after)) / 3;
        longest2 = tsm_max(longest2, tsm_length2(after));
        here = next;
        leash = after;
    }
    offset.longest = sqrt(longest2);
    return offset;
}
