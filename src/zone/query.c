/* Questions about what lies near a place. */
#include "geom/predicates.h"
#include "zone/zone.h"

static bool is_close_edge(const tsm_zone *zone, uint32_t edge)
{
    size_t low = 0, high = zone->close_edges.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (zone->close_edges.at[middle] < edge)
            low = middle + 1;
        else
            high = middle;
    }
    return low < zone->close_edges.count && zone->close_edges.at[low] == edge;
}

double tsm_zone_gap(const tsm_zone *zone, uint32_t segment, uint32_t other_edge, uint32_t other)
{
    if (!is_close_edge(zone, other_edge))
        return zone->min_clearance;
    const tsm_point *own = zone->points + tsm_zone_wrap(zone, segment);
    return tsm_min(zone->min_clearance,
                   sqrt(tsm_ends_distance2(own, zone->index->points + other)) / 2);
}

static inline double line_distance2(tsm_point a, tsm_point b, const tsm_point *segment)
{
    return tsm_same(a, b) ? tsm_segment_distance2(a, segment[0], segment[1])
                          : tsm_segments_distance2((const tsm_point[2]){a, b}, segment);
}

bool tsm_zone_clears_others(const tsm_zone *zone, uint32_t segment, tsm_point a, tsm_point b,
                            double radius)
{
    double reach = radius + zone->min_clearance;
    tsm_search search;
    tsm_search_start(&search, zone->index, tsm_box_of(a, b), reach * reach, zone->edge);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        for (uint32_t i = leaf->first; i < leaf->end; i++) {
            double distance2 = line_distance2(a, b, zone->index->points + i);
            if (distance2 <= search.reach2 &&
                sqrt(distance2) <= radius + tsm_zone_gap(zone, segment, leaf->line, i))
                return false;
        }
    }
    return true;
}

bool tsm_zone_clears_own(const tsm_zone *zone, tsm_point a, tsm_point b, double radius)
{
    tsm_search search;
    tsm_search_start(&search, zone->index, tsm_box_of(a, b), radius * radius, TSM_NO_LINE);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        for (uint32_t i = leaf->first; leaf->line == zone->edge && i < leaf->end; i++)
            if (line_distance2(a, b, zone->index->points + i) <= search.reach2)
                return false;
    return true;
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

double tsm_zone_offset(const tsm_zone *zone, tsm_point point)
{
    const tsm_point *nearest = zone->points;
    tsm_search search;
    tsm_search_start(&search, zone->index, (tsm_box){point, point}, INFINITY, TSM_NO_LINE);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        for (uint32_t i = leaf->first; leaf->line == zone->edge && i < leaf->end; i++) {
            const tsm_point *segment = zone->index->points + i;
            double distance2 = tsm_segment_distance2(point, segment[0], segment[1]);
            nearest = distance2 < search.reach2 ? segment : nearest;
            search.reach2 = tsm_min(distance2, search.reach2);
        }
    }
    double share = tsm_segment_foot(point, nearest[0], nearest[1]);
    uint32_t vertex = (uint32_t)(nearest - zone->points) + (share > 0.5);
    bool is_at_vertex = share < 1e-9 || share > 1 - 1e-9;
    int side = is_at_vertex ? side_at_vertex(zone, vertex, point)
                            : tsm_orient(nearest[0], nearest[1], point);
    return side * sqrt(search.reach2);
}
