#include "zone/zone.h"

#include "geom/predicates.h"

/* An edge is given at most these shares of its length and of its box's diagonal. For a circle both
 * come to about half the radius. */
#define TOLERANCE_PER_LENGTH 0.08
#define TOLERANCE_PER_SIZE 0.18

/* The certifier resolves gaps down to about 1e-7 of a segment's length. */
#define PINCH_PER_LENGTH 1e-6
#define PINCH_IN_NOISE (TSM_RESOLUTION / DBL_EPSILON)

/* In a sliver this narrow, a curve costs hundreds of spans and cannot be told from its input. */
#define SLIVER_PER_LENGTH 1e-4
#define SLIVER_PER_TOLERANCE 1e-2

/* In a bundle the search goes by true distances, which are a little more than the clearance. */
#define SEARCH_MARGIN 1.001

/* The room between a segment of the edge and a segment of the index, less the gap to keep and what
 * rounding may have added. */
static double room_between(const tsm_zone *zone, uint32_t segment, uint32_t edge, uint32_t other)
{
    const tsm_point *a = zone->points + segment;
    tsm_point b[2];
    tsm_sort_ends(zone->index->points + other, b);
    double extent = tsm_box_extent(tsm_box_join(tsm_box_of(a[0], a[1]), tsm_box_of(b[0], b[1])));
    double gap = zone->min_clearance > 0 ? tsm_zone_gap(zone, segment, edge, other) : 0;
    return tsm_max(sqrt(tsm_ends_distance2(a, b)) - gap - 16 * DBL_EPSILON * extent, 0);
}

/* Lowers each segment's squared clearance to what the leaf leaves it. Returns the largest. No pair
 * counts as nearer than its boxes, so passing over the far ones cannot change the result, and the
 * order of the leaves does not matter. */
static double approach_leaf(const tsm_zone *zone, uint32_t first, uint32_t count,
                            const tsm_leaf *leaf, double *clearance2)
{
    tsm_box boxes[TSM_LEAF_SEGMENTS];
    const tsm_point *own = zone->points + first, *other = zone->index->points + leaf->first;
    uint32_t other_count = leaf->end - leaf->first;
    for (uint32_t j = 0; j < other_count; j++)
        boxes[j] = tsm_box_of(other[j], other[j + 1]);
    double largest = 0;
    for (uint32_t i = 0; i < count; i++) {
        tsm_box box = tsm_box_grow(tsm_box_of(own[i], own[i + 1]), zone->min_clearance);
        double best = clearance2[i];
        bool is_near = tsm_box_distance2(box, leaf->box) < best;
        for (uint32_t j = 0; is_near && j < other_count; j++) {
            double boxes2 = tsm_box_distance2(box, boxes[j]);
            if (boxes2 >= best)
                continue;
            double room = room_between(zone, first + i, leaf->line, leaf->first + j);
            best = tsm_min(best, tsm_max(room * room, boxes2));
        }
        clearance2[i] = best;
        largest = tsm_max(largest, best);
    }
    return largest;
}

/* Starts a search for other edges within reach, plus the minimum clearance, of `count` segments. */
static void search_near(tsm_search *search, const tsm_zone *zone, uint32_t first, uint32_t count,
                        double reach)
{
    tsm_box box = tsm_box_around(zone->points + first, count + 1);
    tsm_search_start(search, zone->index, tsm_box_grow(box, zone->min_clearance), reach * reach,
                     zone->edge);
    if (count == 1) {
        tsm_search_along(search, zone->points[first], zone->points[first + 1]);
        search->query.width = zone->min_clearance;
    }
}

/* A segment's reach on a projection. The border of the range counts as something else nearby. */
static double reach_in_range(const tsm_zone *zone, uint32_t segment)
{
    const tsm_point *p = zone->points + segment;
    return tsm_min(zone->reach[segment],
                   tsm_min(tsm_box_depth(zone->range, p[0]), tsm_box_depth(zone->range, p[1])));
}

/* Rounds a length down to 20 bits. A long segment of another edge bends by a rounding error when it
 * gains a crossing, however far away, and that should not show here. */
static double shorten(double length)
{
    uint64_t bits;
    memcpy(&bits, &length, sizeof bits);
    bits &= ~(uint64_t)UINT32_MAX;
    memcpy(&length, &bits, sizeof bits);
    return length;
}

/* Fills in the clearance of `count` segments. */
static bool measure_clearance(tsm_zone *zone, uint32_t first, uint32_t count)
{
    double *clearance = zone->clearance + first, horizon = 0;
    for (uint32_t i = 0; i < count; i++) {
        double free_reach =
            zone->projection ? reach_in_range(zone, first + i) : tsm_zone_reach(zone, first + i);
        free_reach *= TSM_ZONE_HORIZON;
        clearance[i] = zone->is_unnoded[first + i] ? 0 : free_reach * free_reach;
        horizon = tsm_max(horizon, free_reach);
    }
    tsm_search search;
    search_near(&search, zone, first, count, SEARCH_MARGIN * horizon);
    for (const tsm_leaf *leaf; search.reach2 > 0 && (leaf = tsm_search_next(&search));)
        search.reach2 = SEARCH_MARGIN * approach_leaf(zone, first, count, leaf, clearance);
    for (uint32_t i = 0; i < count; i++)
        clearance[i] = shorten(sqrt(clearance[i]) * (1 - 8 * DBL_EPSILON));
    return true;
}

/* Whether two segments are nearer than the minimum clearance. Those that have it but for the drift
 * or a rounding error are not. */
static bool are_close(const tsm_zone *zone, uint32_t segment, uint32_t edge, uint32_t other)
{
    const tsm_point *a = zone->points + segment, *b = zone->index->points + other;
    double drift = zone->edges[zone->edge].drift + zone->edges[edge].drift;
    double least = zone->given_clearance * (1 - 1e-12) - drift;
    if (zone->projection)
        least *= tsm_projection_least_scale(
            zone->projection, tsm_box_join(tsm_box_of(a[0], a[1]), tsm_box_of(b[0], b[1])),
            tsm_max(tsm_zone_widest(zone), zone->edges[edge].widest));
    double distance2 = tsm_segments_distance2(a, b);
    return distance2 == 0 || sqrt(distance2) < least;
}

/* Lists the edges that are close to any of `count` segments. False when memory is short. */
static bool note_close_edges(tsm_zone *zone, uint32_t first, uint32_t count)
{
    tsm_search search;
    search_near(&search, zone, first, count, 0);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        size_t known = zone->close_edges.count;
        if (known && zone->close_edges.at[known - 1] == leaf->line)
            continue;
        bool is_close = false;
        for (uint32_t i = first; i < first + count && !is_close; i++)
            for (uint32_t j = leaf->first; j < leaf->end && !is_close; j++)
                is_close = are_close(zone, i, leaf->line, j);
        if (is_close && !TSM_PUSH(zone->close_edges, leaf->line))
            return false;
    }
    return true;
}

static bool is_near_bundle(const tsm_zone *zone, uint32_t first, uint32_t count)
{
    tsm_search search;
    search_near(&search, zone, first, count, 0);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (leaf->is_bundled)
            return true;
    return false;
}

/* Visits the edge's segments in groups of the size of a leaf of the index. In a bundle it takes
 * them one by one, since the box of a group would meet too many others. */
static tsm_status for_each_group(tsm_zone *zone, bool (*visit)(tsm_zone *, uint32_t, uint32_t),
                                 tsm_progress *progress)
{
    tsm_status status = TSM_OK;
    for (uint32_t i = 0; i < zone->segments && status == TSM_OK; i += TSM_LEAF_SEGMENTS) {
        uint32_t left = zone->segments - i;
        uint32_t count = left < TSM_LEAF_SEGMENTS ? left : TSM_LEAF_SEGMENTS;
        uint32_t step = zone->index->bundles.count && is_near_bundle(zone, i, count) ? 1 : count;
        for (uint32_t first = i; first < i + count; first += step)
            if (!visit(zone, first, step))
                return TSM_ERROR_MEMORY;
        status = tsm_progress_step(progress, i / TSM_LEAF_SEGMENTS);
    }
    return status;
}

static int compare_edges(const void *a, const void *b)
{
    return tsm_compare_numbers(*(const uint32_t *)a, *(const uint32_t *)b);
}

/* Turns limits in metres into limits on the projection that hold all over the box. Where the scale
 * varies so much that a band would lose more than half its width, the near limit gives way, and the
 * certifier says where it is missed. */
static tsm_limits project_limits(tsm_zone *zone, tsm_limits limits, tsm_box box)
{
    double most = tsm_projection_most_scale(zone->projection, box, tsm_zone_widest(zone)),
           least = tsm_projection_least_scale(zone->projection, box, tsm_zone_widest(zone));
    double spare = tsm_max(limits.left + limits.right, 0) / 2;
    zone->scale = least;
    zone->min_clearance *= most;
    zone->range = tsm_box_join(zone->projection->range, box);
    return (tsm_limits){
        tsm_max(tsm_min(limits.left * least, limits.left * most), (limits.left - spare) * least),
        tsm_max(tsm_min(limits.right * least, limits.right * most),
                (limits.right - spare) * least)};
}

/* How a segment has been moved, or NULL. */
static const tsm_shift *shift_of(const tsm_zone *zone, uint32_t segment)
{
    if (!zone->source->shifts)
        return NULL;
    const tsm_projection *projection = zone->projection;
    if (projection)
        segment = (uint32_t)projection->sources[projection->graph.starts[zone->edge] + segment];
    return zone->source->shifts + zone->source->starts[zone->edge] + segment;
}

/* Sets the zone's limits to those given, or less on a small edge. A band keeps its near limit, and
 * at least as much width. Its far limit is cut only to what could be of use, since the depth of an
 * inlet that can be bridged depends on it. */
static void set_limits(tsm_zone *zone, tsm_limits given, bool may_straighten)
{
    tsm_box box = tsm_box_around(zone->points, zone->segments + 1);
    for (uint32_t i = 0; zone->source->shifts && i < zone->segments; i++)
        given.left = given.right = tsm_min(given.left, shift_of(zone, i)->reach);
    tsm_limits limits = zone->projection ? project_limits(zone, given, box) : given;
    double length = tsm_path_length(zone->points, zone->segments + 1);
    double near = tsm_max(0, -tsm_min(limits.left, limits.right));
    double width = tsm_min(TOLERANCE_PER_LENGTH * length,
                           TOLERANCE_PER_SIZE * tsm_distance(box.low, box.high));
    if (may_straighten && !tsm_zone_is_closed(zone) && tsm_min(limits.left, limits.right) > 0)
        width = tsm_distance(box.low, box.high); /* no leash could be longer */
    double aim = near + tsm_max(width, near);
    double far = near > 0 ? aim + tsm_distance(box.low, box.high) : aim;
    zone->left = tsm_min(limits.left, far);
    zone->right = tsm_min(limits.right, far);
    zone->tolerance = tsm_max(0, tsm_max(zone->left, zone->right));
    zone->width = tsm_min(zone->tolerance, aim) + tsm_zone_tight_limit(zone);
    zone->given_near = -tsm_min(given.left, given.right);
    double magnitude = tsm_max(tsm_magnitude(box.low), tsm_magnitude(box.high));
    zone->noise = DBL_EPSILON * (tsm_max(magnitude, length) + 8 * near);
    for (uint32_t i = 0; zone->reach && i < zone->segments; i++) {
        const tsm_shift *shift = shift_of(zone, i);
        double reach = shift ? shift->reach : tsm_max(given.left, given.right);
        if (zone->projection)
            reach *= tsm_projection_least_scale(zone->projection,
                                                tsm_box_of(zone->points[i], zone->points[i + 1]),
                                                tsm_zone_widest(zone));
        zone->reach[i] = tsm_clamp(reach, 0, far);
    }
}

double tsm_zone_deviation(const tsm_zone *zone, double from, double to, double leash)
{
    double most = zone->source->shifts ? 0 : leash * zone->tolerance / zone->scale;
    for (uint32_t i = (uint32_t)from; zone->source->shifts && i < to; i++) {
        const tsm_shift *shift = shift_of(zone, tsm_zone_wrap(zone, i));
        double reach = tsm_min(shift->reach, tsm_zone_reach(zone, i) / zone->scale);
        most = tsm_max(most, shift->distance + leash * reach);
    }
    return most + zone->edges[zone->edge].drift;
}

double tsm_zone_near_limit(const tsm_zone *zone, tsm_box box)
{
    return zone->given_near * (zone->projection ? tsm_projection_most_scale(zone->projection, box,
                                                                            tsm_zone_widest(zone))
                                                : 1);
}

static bool start_leaf_cache(tsm_zone *zone)
{
    zone->leaf_cache = tsm_alloc_zeroed(1, sizeof *zone->leaf_cache);
    double segment = tsm_path_length(zone->points, zone->segments + 1) / zone->segments;
    if (zone->leaf_cache)
        zone->leaf_cache->margin = zone->tolerance + 2 * segment;
    return zone->leaf_cache != NULL;
}

tsm_status tsm_zone_build(tsm_zone *zone, const tsm_graph *graph, uint32_t edge, tsm_limits limits,
                          double min_clearance, tsm_progress *progress)
{
    *zone = (tsm_zone){.index = &graph->index,
                       .edges = graph->edges,
                       .edge = edge,
                       .points = tsm_graph_points(graph, edge),
                       .is_unnoded = graph->is_unnoded + graph->starts[edge],
                       .segments = tsm_graph_segments(graph, edge),
                       .is_ring = graph->edges[edge].kind == TSM_EDGE_RING,
                       .source = tsm_graph_unprojected(graph),
                       .projection = graph->projection,
                       .scale = 1,
                       .given_clearance = min_clearance,
                       .min_clearance = min_clearance};
    if ((zone->projection || graph->shifts) &&
        !(zone->reach = tsm_alloc(zone->segments, sizeof *zone->reach)))
        return TSM_ERROR_MEMORY;
    set_limits(zone, limits, graph->may_straighten);
    zone->clearance = tsm_alloc(zone->segments, sizeof *zone->clearance);
    tsm_status status = zone->clearance ? TSM_OK : TSM_ERROR_MEMORY;
    if (status == TSM_OK && !start_leaf_cache(zone))
        status = TSM_ERROR_MEMORY;
    if (status == TSM_OK && min_clearance > 0)
        status = for_each_group(zone, note_close_edges, progress);
    TSM_SORT(zone->close_edges, compare_edges);
    return status == TSM_OK ? for_each_group(zone, measure_clearance, progress) : status;
}

void tsm_zone_resize(tsm_zone *zone, double factor)
{
    zone->left *= factor;
    zone->right *= factor;
    zone->tolerance *= factor;
    zone->width *= factor;
    for (uint32_t i = 0; zone->reach && i < zone->segments; i++)
        zone->reach[i] *= factor;
}

void tsm_zone_free(tsm_zone *zone)
{
    free(zone->leaf_cache);
    free(zone->reach);
    free(zone->clearance);
    free(zone->close_edges.at);
    *zone = (tsm_zone){0};
}

/* The room that a segment at a junction has towards another: where they meet, at the far end of the
 * shorter. */
static double room_at_junction(const tsm_zone *zone, uint32_t segment, uint32_t edge,
                               uint32_t other)
{
    const tsm_point *a = zone->points + segment, *b = zone->index->points + other;
    for (int i = 0; i < 2; i++)
        for (int j = 0; j < 2; j++)
            if (tsm_same(a[i], b[j]) && !tsm_same(b[0], b[1]))
                return sqrt(tsm_min(tsm_segment_distance2(a[1 - i], b[0], b[1]),
                                    tsm_segment_distance2(b[1 - j], a[0], a[1])));
    double distance = sqrt(tsm_ends_distance2(a, b));
    return distance > 0 ? distance - tsm_zone_gap(zone, segment, edge, other) : INFINITY;
}

/* Whether a first or last segment has less room than `least` towards another edge. */
static bool end_is_pinched(const tsm_zone *zone, uint32_t segment, double least)
{
    tsm_search search;
    search_near(&search, zone, segment, 1, least);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        for (uint32_t i = leaf->first; i < leaf->end; i++)
            if (room_at_junction(zone, segment, leaf->line, i) < least)
                return true;
    return false;
}

/* Whether other linework runs along the segment, very near. A segment that something only comes
 * near, as at a junction, has room at its middle. */
static bool is_in_sliver(const tsm_zone *zone, uint32_t segment, double length)
{
    double width = tsm_min(SLIVER_PER_LENGTH * length, SLIVER_PER_TOLERANCE * zone->tolerance);
    if (zone->clearance[segment] >= width || zone->min_clearance > 0)
        return false;
    tsm_point middle = tsm_lerp(zone->points[segment], zone->points[segment + 1], 0.5);
    return !tsm_zone_clears_others(zone, segment, middle, middle, width);
}

/* The segments at a junction have no clearance, but a cone to move in. A plain fit can always draw
 * back to the segment itself; one that has a gap or a side to keep cannot. */
const char *tsm_zone_pinch_reason(const tsm_zone *zone, uint32_t segment)
{
    if (zone->is_unnoded[segment])
        return "a crossing too near to other linework to be given a vertex";
    if (zone->left + zone->right <= 0)
        return "the limits of its two sides leave no room";
    if (zone->left + zone->right < 2 * PINCH_IN_NOISE * zone->noise)
        return "too fine for the precision of the coordinates";
    double length = tsm_distance(zone->points[segment], zone->points[segment + 1]);
    if (is_in_sliver(zone, segment, length))
        return "in a sliver along other linework";
    double least = tsm_max(PINCH_PER_LENGTH * length, PINCH_IN_NOISE * zone->noise);
    least = tsm_min(least, 2 * zone->tolerance);
    bool is_pinched = zone->is_ring || (segment > 0 && segment + 1 < zone->segments)
                          ? zone->clearance[segment] < least
                          : (zone->min_clearance > 0 || tsm_zone_loose_side(zone)) &&
                                end_is_pinched(zone, segment, least);
    return is_pinched ? "too close to other linework" : NULL;
}
