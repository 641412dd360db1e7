/* A chord's ends are matched with the input by their positions, and each input vertex between them
 * with its foot on the chord, never going back. That cuts the chord into strides. In a stride the
 * leash is the length of a vector that changes linearly, so it is longest at an end. */
#include "certify/tests.h"

#define ROUNDING (16 * DBL_EPSILON)

/* The discs about Q through P all lie within the longest leash of the chord's part. */
static bool clears_others(const tsm_zone *zone, const tsm_stride *stride, double leash)
{
    const tsm_point *points = zone->index->points;
    tsm_box box =
        tsm_box_of(tsm_add(stride->origin, stride->q[0]), tsm_add(stride->origin, stride->q[1]));
    double reach = (1 + ROUNDING) * (leash + zone->min_clearance) + 4 * zone->noise;
    tsm_search search;
    tsm_search_start(&search, zone->index, box, reach * reach, zone->edge);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        for (uint32_t i = leaf->first; i < leaf->end; i++) {
            if (tsm_box_distance2(box, tsm_box_of(points[i], points[i + 1])) > search.reach2)
                continue;
            double gap = tsm_zone_gap(zone, stride->segment, leaf->line, i);
            if (gap > 0 ? !tsm_stride_keeps_gap(stride, points + i, gap)
                        : !tsm_stride_clears(stride, points[i], points[i + 1]))
                return false;
        }
    }
    return true;
}

static tsm_stride reversed(tsm_stride s)
{
    return (tsm_stride){s.origin, {s.p[1], s.p[0]}, {s.q[1], s.q[0]}, s.extent, s.segment, NULL};
}

/* A stride that runs from junction to junction is cut in two, one cone for each. */
static bool clears_with_cones(const tsm_zone *zone, tsm_stride stride, double leash, bool leaves,
                              bool arrives)
{
    if (!arrives) {
        stride.junction = leaves ? zone->points : NULL;
        return clears_others(zone, &stride, leash);
    }
    tsm_stride back = reversed(stride);
    back.junction = zone->points + zone->segments;
    if (leaves) {
        stride.p[1] = back.p[1] = tsm_lerp(stride.p[0], stride.p[1], 0.5);
        stride.q[1] = back.q[1] = tsm_lerp(stride.q[0], stride.q[1], 0.5);
    }
    return clears_others(zone, &back, leash) &&
           (!leaves || clears_with_cones(zone, stride, leash, true, false));
}

bool tsm_certify_is_unmoved(const tsm_zone *zone, const tsm_trace *trace, size_t chord)
{
    const tsm_point *ends = trace->points.at + chord;
    uint32_t vertex = (uint32_t)trace->marks.at[chord].position;
    return trace->marks.at[chord].position == vertex &&
           trace->marks.at[chord + 1].position == vertex + 1 &&
           tsm_same(ends[0], tsm_zone_vertex(zone, vertex)) &&
           tsm_same(ends[1], tsm_zone_vertex(zone, vertex + 1));
}

double tsm_certify_leash(const tsm_zone *zone, const tsm_trace *trace, size_t chord, double *fault)
{
    const tsm_point *ends = trace->points.at + chord;
    double from = trace->marks.at[chord].position, to = trace->marks.at[chord + 1].position;
    *fault = 0.5;
    if (!(from >= 0 && from <= to && to <= 2.0 * zone->segments))
        return -1;
    if (tsm_certify_is_unmoved(zone, trace, chord))
        return 0;
    double tight = tsm_zone_tight_limit(zone);
    if (tight <= 0 && !tsm_certify_is_on_loose_side(zone, ends))
        return -1;
    tsm_point along = tsm_sub(ends[1], ends[0]), start = {0, 0};
    tsm_stride stride = {.origin = ends[0]};
    double longest = 0, share = 0;
    for (uint32_t vertex = (uint32_t)from;; vertex++) {
        bool is_last = vertex + 1 >= to;
        double begin = tsm_max(from, vertex), end = tsm_min(to, vertex + 1);
        tsm_point a = tsm_sub(tsm_zone_vertex(zone, vertex), ends[0]);
        tsm_point b = tsm_sub(tsm_zone_vertex(zone, vertex + 1), ends[0]);
        stride.p[0] = tsm_lerp(a, b, begin - vertex);
        stride.p[1] = tsm_lerp(a, b, end - vertex);
        double share_before = share;
        stride.segment = tsm_zone_wrap(zone, vertex);
        share = is_last ? 1 : tsm_max(share, tsm_segment_foot(b, start, along));
        stride.q[0] = stride.q[1];
        stride.q[1] = tsm_scale(along, share);
        stride.extent = tsm_magnitude(a) + tsm_magnitude(b) + tsm_magnitude(along);

        double before = tsm_length2(tsm_sub(stride.p[0], stride.q[0]));
        double after = tsm_length2(tsm_sub(stride.p[1], stride.q[1]));
        double leash = sqrt(tsm_max(before, after)) + ROUNDING * stride.extent;
        if (!(leash <= zone->tolerance)) {
            *fault = before > after ? share_before : share;
            return -1;
        }
        bool leaves = !zone->is_ring && chord == 0 && vertex == 0;
        bool arrives = !zone->is_ring && chord + 2 == trace->points.count && is_last;
        if ((2 * leash >= zone->clearance[stride.segment] &&
             !clears_with_cones(zone, stride, leash, leaves, arrives)) ||
            (tight > 0 && leash > tight && !tsm_stride_keeps_sides(zone, &stride))) {
            *fault = (share_before + share) / 2;
            return -1;
        }
        longest = tsm_max(longest, leash);
        if (is_last)
            return longest;
    }
}
