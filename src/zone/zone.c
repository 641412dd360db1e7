#include "zone/zone.h"

/* An edge is given at most these shares of its length and of its box's diagonal. For a circle both
 * come to about half the radius. */
#define TOLERANCE_PER_LENGTH 0.08
#define TOLERANCE_PER_SIZE 0.18

/* The certifier resolves gaps down to about 1e-7 of a segment's length. */
#define PINCH_PER_LENGTH 1e-6
#define PINCH_IN_NOISE 1e4

/* Segments that do not cross are nearest at an end of one of them. */
static double segments_distance2(const tsm_point *a, const tsm_point *b)
{
    return tsm_min(
        tsm_min(tsm_segment_distance2(a[0], b[0], b[1]), tsm_segment_distance2(a[1], b[0], b[1])),
        tsm_min(tsm_segment_distance2(b[0], a[0], a[1]), tsm_segment_distance2(b[1], a[0], a[1])));
}

static double box_extent(tsm_box box)
{
    return tsm_magnitude(tsm_sub(box.high, box.low));
}

/* Lowers each segment's squared clearance to its distance from the leaf. Returns the largest. */
static double approach_leaf(const tsm_point *own, uint32_t count, const tsm_index *index,
                            const tsm_leaf *leaf, double *clearance2)
{
    tsm_box boxes[TSM_LEAF_SEGMENTS];
    const tsm_point *other = index->points + leaf->first;
    uint32_t other_count = leaf->end - leaf->first;
    for (uint32_t j = 0; j < other_count; j++)
        boxes[j] = tsm_box_of(other[j], other[j + 1]);
    double largest = 0;
    for (uint32_t i = 0; i < count; i++) {
        tsm_box box = tsm_box_of(own[i], own[i + 1]);
        double best = clearance2[i];
        if (tsm_box_distance2(box, leaf->box) < best)
            for (uint32_t j = 0; j < other_count; j++)
                if (tsm_box_distance2(box, boxes[j]) < best)
                    best = tsm_min(best, segments_distance2(own + i, other + j));
        clearance2[i] = best;
        largest = tsm_max(largest, best);
    }
    return largest;
}

static void measure_clearance(tsm_zone *zone, uint32_t first, uint32_t count)
{
    const tsm_point *own = zone->points + first;
    double *clearance = zone->clearance + first, horizon = TSM_ZONE_HORIZON * zone->tolerance;
    for (uint32_t i = 0; i < count; i++)
        clearance[i] = horizon * horizon;
    tsm_search search;
    tsm_search_start(&search, zone->index, tsm_box_around(own, count + 1), horizon * horizon,
                     zone->edge);
    double extent = 0;
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        search.reach2 = approach_leaf(own, count, zone->index, leaf, clearance);
        extent = tsm_max(extent, box_extent(tsm_box_join(leaf->box, search.box)));
    }
    for (uint32_t i = 0; i < count; i++)
        clearance[i] = zone->is_tangled[first + i]
                           ? 0
                           : tsm_max(0, sqrt(clearance[i]) - 16 * DBL_EPSILON * extent);
}

tsm_status tsm_zone_build(tsm_zone *zone, const tsm_graph *graph, uint32_t edge, double tolerance,
                          tsm_watch *watch)
{
    *zone = (tsm_zone){.index = &graph->index,
                       .edge = edge,
                       .points = tsm_graph_points(graph, edge),
                       .is_tangled = graph->is_tangled + graph->starts[edge],
                       .segments = tsm_graph_segments(graph, edge),
                       .is_ring = graph->edges[edge].kind == TSM_EDGE_RING};
    tsm_box box = tsm_box_around(zone->points, zone->segments + 1);
    double length = tsm_path_length(zone->points, zone->segments + 1);
    double magnitude = tsm_max(tsm_magnitude(box.low), tsm_magnitude(box.high));
    zone->noise = DBL_EPSILON * tsm_max(magnitude, length);
    zone->tolerance =
        tsm_min(tolerance, tsm_min(TOLERANCE_PER_LENGTH * length,
                                   TOLERANCE_PER_SIZE * tsm_distance(box.low, box.high)));
    zone->clearance = tsm_alloc(zone->segments, sizeof *zone->clearance);
    tsm_status status = zone->clearance ? TSM_OK : TSM_ERROR_MEMORY;
    for (uint32_t i = 0; i < zone->segments && status == TSM_OK; i += TSM_LEAF_SEGMENTS) {
        uint32_t left = zone->segments - i;
        measure_clearance(zone, i, left < TSM_LEAF_SEGMENTS ? left : TSM_LEAF_SEGMENTS);
        status = tsm_watch_step(watch, i / TSM_LEAF_SEGMENTS);
    }
    return status;
}

void tsm_zone_free(tsm_zone *zone)
{
    free(zone->clearance);
    zone->clearance = NULL;
}

bool tsm_zone_disc_is_clear(const tsm_zone *zone, tsm_point centre, double radius)
{
    const tsm_point *points = zone->index->points;
    tsm_search search;
    tsm_search_start(&search, zone->index, (tsm_box){centre, centre}, radius * radius, zone->edge);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        for (uint32_t i = leaf->first; i < leaf->end; i++)
            if (tsm_segment_distance2(centre, points[i], points[i + 1]) <= search.reach2)
                return false;
    return true;
}

/* The segments at a junction have no clearance, but a cone to move in. */
bool tsm_zone_is_pinched(const tsm_zone *zone, uint32_t segment)
{
    if (zone->is_tangled[segment] || zone->tolerance < PINCH_IN_NOISE * zone->noise)
        return true;
    if (!zone->is_ring && (segment == 0 || segment + 1 == zone->segments))
        return false;
    double length = tsm_distance(zone->points[segment], zone->points[segment + 1]);
    double least = tsm_max(PINCH_PER_LENGTH * length, PINCH_IN_NOISE * zone->noise);
    return zone->clearance[segment] < tsm_min(least, 2 * zone->tolerance);
}
