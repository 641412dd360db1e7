/* Questions about what lies near a place. */
#include "base/search.h"
#include "geom/predicates.h"
#include "zone/zone.h"

static bool is_lower_edge(const void *item, const void *edge)
{
    return *(const uint32_t *)item < *(const uint32_t *)edge;
}

static bool is_close_edge(const tsm_zone *zone, uint32_t edge)
{
    size_t at = TSM_COUNT_BEFORE(zone->close_edges, is_lower_edge, &edge);
    return at < zone->close_edges.count && zone->close_edges.at[at] == edge;
}

double tsm_zone_gap(const tsm_zone *zone, uint32_t segment, uint32_t other_edge, uint32_t other)
{
    if (zone->min_clearance == 0)
        return 0;
    const tsm_point *a = zone->points + tsm_zone_wrap(zone, segment);
    tsm_point b[2];
    tsm_sort_ends(zone->index->points + other, b);
    double gap = zone->min_clearance, share = 0.5;
    if (zone->projection) {
        tsm_box own = tsm_box_of(a[0], a[1]), others = tsm_box_of(b[0], b[1]);
        double limit = tsm_max(tsm_zone_widest(zone), zone->edges[other_edge].widest);
        double most = tsm_min(tsm_projection_most_scale(zone->projection, own, limit),
                              tsm_projection_most_scale(zone->projection, others, limit));
        gap = zone->given_clearance * most;
        share *=
            most / tsm_projection_least_scale(zone->projection, tsm_box_join(own, others), limit);
    }
    if (!is_close_edge(zone, other_edge))
        return gap;
    return tsm_min(gap, tsm_min(share, 1) * sqrt(tsm_ends_distance2(a, b)));
}

/* The squared distance of the segment from the line from a to b, whose box is the one being
 * searched. A segment whose box is out of the search's reach gets infinity, which is quicker. */
static inline double line_distance2(const tsm_search *search, tsm_point a, tsm_point b,
                                    const tsm_point *segment)
{
    if (tsm_box_distance2(search->box, tsm_box_of(segment[0], segment[1])) > search->reach2)
        return INFINITY;
    tsm_point ends[2];
    tsm_sort_ends(segment, ends);
    return tsm_same(a, b) ? tsm_segment_distance2(a, ends[0], ends[1])
                          : tsm_segments_distance2((const tsm_point[2]){a, b}, ends);
}

bool tsm_zone_clears_others(const tsm_zone *zone, uint32_t segment, tsm_point a, tsm_point b,
                            double radius)
{
    if (zone->projection &&
        tsm_min(tsm_box_depth(zone->range, a), tsm_box_depth(zone->range, b)) < radius / 10)
        return false;
    tsm_nearby nearby;
    tsm_zone_search(zone, &nearby, false, tsm_box_of(a, b), radius + zone->min_clearance);
    tsm_search_along(&nearby.search, a, b);
    for (const tsm_leaf *leaf; (leaf = tsm_nearby_next(&nearby));) {
        for (uint32_t i = leaf->first; i < leaf->end; i++) {
            double distance2 = line_distance2(&nearby.search, a, b, zone->index->points + i);
            if (distance2 <= nearby.search.reach2 &&
                sqrt(distance2) <= radius + tsm_zone_gap(zone, segment, leaf->line, i))
                return false;
        }
    }
    return true;
}

bool tsm_zone_clears_own(const tsm_zone *zone, tsm_point a, tsm_point b, double radius)
{
    tsm_nearby nearby;
    tsm_zone_search(zone, &nearby, true, tsm_box_of(a, b), radius);
    tsm_search_along(&nearby.search, a, b);
    for (const tsm_leaf *leaf; (leaf = tsm_nearby_next(&nearby));)
        for (uint32_t i = leaf->first; i < leaf->end; i++)
            if (line_distance2(&nearby.search, a, b, zone->index->points + i) <=
                nearby.search.reach2)
                return false;
    return true;
}

bool tsm_zone_clears_own_near(const tsm_zone *zone, uint32_t segment, tsm_point a, tsm_point b,
                              double radius)
{
    enum { BESIDE = 3 };
    for (uint32_t i = segment > BESIDE ? segment - BESIDE : 0;
         i <= segment + BESIDE && i < zone->segments; i++)
        if (tsm_segment_distance2(a, zone->points[i], zone->points[i + 1]) <= radius * radius)
            return false;
    return tsm_zone_clears_own(zone, a, b, radius);
}

/* The side of a point whose nearest place on the edge is this vertex: the outside of the corner,
 * but asked of both segments so that it stays right when "nearest" is a rounding error off. */
static int side_at_vertex(const tsm_zone *zone, uint32_t vertex, tsm_point point)
{
    const tsm_point *p = zone->points;
    uint32_t last = zone->segments;
    if (!tsm_zone_is_closed(zone) && (vertex == 0 || vertex == last))
        return vertex ? tsm_orient(p[last - 1], p[last], point) : tsm_orient(p[0], p[1], point);
    tsm_point before = p[(vertex ? vertex : last) - 1], after = p[vertex < last ? vertex + 1 : 1];
    int in = tsm_orient(before, p[vertex], point), out = tsm_orient(p[vertex], after, point);
    bool turns_left = tsm_orient(before, p[vertex], after) > 0;
    return (in < out) == turns_left ? in : out;
}

/* The first of the edge's own segments that are nearest to the point, or NULL if none is within
 * reach. None counts as nearer than its box, by which the search goes. */
static const tsm_point *nearest_segment(const tsm_zone *zone, tsm_point point, double reach)
{
    const tsm_point *nearest = NULL;
    tsm_nearby nearby;
    tsm_zone_search(zone, &nearby, true, (tsm_box){point, point}, reach);
    double *least2 = &nearby.search.reach2;
    for (const tsm_leaf *leaf; (leaf = tsm_nearby_next(&nearby));) {
        for (uint32_t i = leaf->first; i < leaf->end; i++) {
            const tsm_point *segment = zone->index->points + i;
            double distance2 =
                tsm_box_distance2(nearby.search.box, tsm_box_of(segment[0], segment[1]));
            if (distance2 <= *least2)
                distance2 =
                    tsm_max(distance2, tsm_segment_distance2(point, segment[0], segment[1]));
            if (distance2 < *least2 || (distance2 == *least2 && (!nearest || segment < nearest))) {
                nearest = segment;
                *least2 = distance2;
            }
        }
    }
    return nearest;
}

double tsm_zone_offset(const tsm_zone *zone, tsm_point point)
{
    const tsm_point *nearest = nearest_segment(zone, point, zone->tolerance);
    if (!nearest && !(nearest = nearest_segment(zone, point, INFINITY)))
        return NAN;
    double share = tsm_segment_foot(point, nearest[0], nearest[1]);
    uint32_t vertex = (uint32_t)(nearest - zone->points) + (share > 0.5);
    bool is_at_vertex = share < 1e-9 || share > 1 - 1e-9;
    int side = is_at_vertex ? side_at_vertex(zone, vertex, point)
                            : tsm_orient(nearest[0], nearest[1], point);
    return side * sqrt(tsm_segment_distance2(point, nearest[0], nearest[1]));
}
