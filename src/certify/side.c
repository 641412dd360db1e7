/* Limits that differ between the two sides. A line that does not touch the edge is all on one side
 * of it, so the side of a point or two settles the rest. */
#include "certify/checks.h"
#include "geom/predicates.h"

/* Whether the segments have more in common than an end of both. */
static bool share_more_than_an_end(const tsm_point *line, const tsm_point *segment)
{
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            if (tsm_same(line[i], segment[j]))
                return tsm_segments_double_back(line[1 - i], line[i], segment[1 - j]);
    return tsm_segments_meet(line[0], line[1], segment[0], segment[1]);
}

bool tsm_certify_is_on_loose_side(const tsm_zone *zone, const tsm_point line[2])
{
    tsm_nearby nearby;
    tsm_zone_search(zone, &nearby, true, tsm_box_of(line[0], line[1]), 0);
    tsm_search_along(&nearby.search, line[0], line[1]);
    for (const tsm_leaf *leaf; (leaf = tsm_nearby_next(&nearby));)
        for (uint32_t i = leaf->first; i < leaf->end; i++)
            if (tsm_boxes_meet(nearby.search.box,
                               tsm_box_of(zone->index->points[i], zone->index->points[i + 1])) &&
                share_more_than_an_end(line, zone->index->points + i))
                return false;
    double from = tsm_zone_loose_side(zone) * tsm_zone_offset(zone, line[0]);
    /* A closed edge parts the plane. The line could go round the end of an open one. */
    if (from != 0 && tsm_zone_is_closed(zone))
        return from > 0;
    double to = tsm_zone_loose_side(zone) * tsm_zone_offset(zone, line[1]);
    if (from == 0 && to == 0)
        from = tsm_zone_loose_side(zone) * tsm_zone_offset(zone, tsm_lerp(line[0], line[1], 0.5));
    return from >= 0 && to >= 0 && from + to > 0;
}

static bool part_is_on_loose_side(const tsm_zone *zone, const tsm_matched_segment *matched,
                                  double from, double to)
{
    const tsm_point line[2] = {
        tsm_add(matched->origin, tsm_lerp(matched->q[0], matched->q[1], from)),
        tsm_add(matched->origin, tsm_lerp(matched->q[0], matched->q[1], to))};
    return from >= to || tsm_certify_is_on_loose_side(zone, line);
}

/* The squared leash is a quadratic in u, so it is within the tight limit on one interval. */
bool tsm_matched_segment_keeps_sides(const tsm_zone *zone, const tsm_matched_segment *matched)
{
    tsm_point leash = tsm_sub(matched->q[0], matched->p[0]);
    tsm_point change = tsm_sub(tsm_sub(matched->q[1], matched->p[1]), leash);
    double limit = tsm_zone_tight_limit(zone) * (1 - 1e-6) - 16 * zone->noise;
    double a = tsm_max(tsm_length2(change), DBL_MIN), nearest = -tsm_dot(leash, change) / a;
    double spare = limit * limit - tsm_length2(tsm_add_scaled(leash, change, nearest));
    if (limit <= 0 || !(spare > 0))
        return part_is_on_loose_side(zone, matched, 0, 1);
    double half = sqrt(spare / a);
    return part_is_on_loose_side(zone, matched, 0, tsm_min(nearest - half, 1)) &&
           part_is_on_loose_side(zone, matched, tsm_max(nearest + half, 0), 1);
}

/* A ring that is all outside its input could still lie beside it, if the tolerance is its size. */
bool tsm_certify_encloses(const tsm_zone *zone, const tsm_trace *trace)
{
    if (!zone->is_ring || tsm_zone_tight_limit(zone) > 0 ||
        tsm_zone_loose_side(zone) == tsm_ring_orient(zone->points, zone->segments))
        return true;
    const tsm_point *p = trace->points.at, point = zone->points[0];
    bool is_inside = false;
    for (size_t i = 0; i + 1 < trace->points.count; i++) {
        if (trace->marks.at[i].is_kept)
            return true;
        if ((p[i].y > point.y) != (p[i + 1].y > point.y))
            is_inside ^= (tsm_orient(p[i], p[i + 1], point) > 0) == (p[i + 1].y > p[i].y);
    }
    return is_inside;
}
