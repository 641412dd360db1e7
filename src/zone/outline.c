#include "zone/outline.h"

#include "geom/predicates.h"
#include "zone/border.h"

/* Newton's method stops when the distances to the borders agree to this share. */
#define CENTRED 0.02
enum { MOST_CENTRING_STEPS = 4 };

/* Appends the border of one side. The near border of a band is on the other side, and keeps a curve
 * off: it needs no spikes. */
static tsm_status add_border(tsm_outline *outline, const tsm_zone *zone, const tsm_diagram *diagram,
                             int side, double limit, tsm_progress *progress)
{
    tsm_border_vertices vertices = {0};
    tsm_status status = tsm_border_collect(&vertices, zone, diagram, limit < 0 ? -side : side,
                                           fabs(limit), progress);
    if (status == TSM_OK)
        status = tsm_border_prune(&vertices, zone, outline->is_cyclic,
                                  limit < 0 ? INFINITY : zone->tolerance, progress);
    /* The inside of a small ring can shrink to one vertex, and a line of the index needs two. */
    size_t count = vertices.count + (vertices.count == 1);
    if (status == TSM_OK && outline->points.count + count > UINT32_MAX)
        status = TSM_ERROR_MEMORY;
    for (size_t i = 0; i < count && status == TSM_OK; i++)
        if (!TSM_PUSH(outline->points, vertices.at[i % vertices.count].at))
            status = TSM_ERROR_MEMORY;
    free(vertices.at);
    return status;
}

tsm_status tsm_outline_draw(tsm_outline *outline, const tsm_zone *zone, const tsm_diagram *diagram,
                            tsm_progress *progress)
{
    bool can_move = zone->left + zone->right > 0;
    outline->is_cyclic = tsm_border_is_cyclic(zone, diagram);
    tsm_status status = add_border(outline, zone, diagram, 1, can_move ? zone->left : 0, progress);
    outline->starts[TSM_RIGHT_BORDER] = (uint32_t)outline->points.count;
    if (status == TSM_OK)
        status = add_border(outline, zone, diagram, -1, can_move ? zone->right : 0, progress);
    outline->starts[TSM_BORDERS] = (uint32_t)outline->points.count;
    if (status == TSM_OK && !tsm_index_build(&outline->index, outline->points.at, outline->starts,
                                             TSM_BORDERS, progress))
        status = TSM_ERROR_MEMORY;
    return status;
}

void tsm_outline_free(tsm_outline *outline)
{
    free(outline->points.at);
    tsm_index_free(&outline->index);
    *outline = (tsm_outline){0};
}

/* ---- Distances ---- */

tsm_point tsm_outline_nearest(const tsm_outline *outline, uint32_t border, tsm_point point)
{
    const tsm_point *p = outline->points.at, *nearest = p + outline->starts[border];
    tsm_search search;
    tsm_search_start(&search, &outline->index, (tsm_box){point, point}, INFINITY, 1 - border);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        for (uint32_t i = leaf->first; i < leaf->end; i++) {
            double distance2 = tsm_segment_distance2(point, p[i], p[i + 1]);
            nearest = distance2 < search.reach2 ? p + i : nearest;
            search.reach2 = tsm_min(distance2, search.reach2);
        }
    }
    return tsm_lerp(nearest[0], nearest[1], tsm_segment_foot(point, nearest[0], nearest[1]));
}

/* Whether the segment lies wholly to one side of the strip of that half-width about the line. */
static bool misses_strip(tsm_point a, tsm_point along, double width, const tsm_point *segment)
{
    double from = tsm_cross(along, tsm_sub(segment[0], a));
    double to = tsm_cross(along, tsm_sub(segment[1], a));
    return tsm_min(from, to) > width || tsm_max(from, to) < -width;
}

bool tsm_outline_clears(const tsm_outline *outline, uint32_t skipped, tsm_point a, tsm_point b,
                        double radius)
{
    const tsm_point *p = outline->points.at, line[2] = {a, b}, along = tsm_sub(b, a);
    double width = radius * tsm_length(along);
    tsm_search search;
    tsm_search_start(&search, &outline->index, tsm_box_of(a, b), radius * radius, skipped);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        for (uint32_t i = leaf->first; i < leaf->end; i++)
            if (!misses_strip(a, along, width, p + i) &&
                tsm_segments_distance2(line, p + i) <= search.reach2)
                return false;
    return true;
}

/* The difference of the two distances has as its gradient that of the two unit vectors from the
 * borders. Where these do not oppose each other, the point is not between the borders. */
tsm_zone_sample tsm_outline_centre(const tsm_outline *outline, tsm_zone_sample *start)
{
    tsm_zone_sample best = {start->at, -1};
    tsm_point at = start->at;
    for (int step = 0; step < MOST_CENTRING_STEPS; step++) {
        tsm_point from_left = tsm_sub(at, tsm_outline_nearest(outline, TSM_LEFT_BORDER, at));
        tsm_point from_right = tsm_sub(at, tsm_outline_nearest(outline, TSM_RIGHT_BORDER, at));
        double left = tsm_length(from_left), right = tsm_length(from_right);
        if (tsm_min(left, right) <= best.width)
            break;
        best = (tsm_zone_sample){at, tsm_min(left, right)};
        if (step == 0)
            *start = best;
        if (best.width == 0 || fabs(left - right) <= CENTRED * (left + right))
            break;
        tsm_point slope = tsm_sub(tsm_scale(from_left, 1 / left), tsm_scale(from_right, 1 / right));
        if (tsm_length2(slope) < 1)
            break;
        at = tsm_add_scaled(at, slope, (right - left) / tsm_length2(slope));
    }
    return best;
}

/* ---- The polygon ---- */

static size_t border_size(const tsm_outline *outline, uint32_t border)
{
    return outline->starts[border + 1] - outline->starts[border];
}

/* Writes a border's points with the zone on their left: the right border forwards, and the left one
 * backwards. */
static void put_border(const tsm_outline *outline, uint32_t border, tsm_wkb_writer *writer)
{
    const tsm_point *p = outline->points.at + outline->starts[border];
    size_t count = border_size(outline, border);
    for (size_t i = 0; i < count; i++)
        tsm_wkb_put_vertices(writer, p + (border == TSM_RIGHT_BORDER ? i : count - 1 - i), NULL, 1,
                             0);
}

/* Each border is a ring. One that has shrunk to a point or a line is left out. */
static void put_rings(const tsm_outline *outline, uint32_t outer, tsm_wkb_writer *writer)
{
    size_t rings = border_size(outline, outer) < 4       ? 0
                   : border_size(outline, 1 - outer) < 4 ? 1
                                                         : 2;
    tsm_wkb_put_count(writer, rings);
    for (uint32_t i = 0; i < rings; i++) {
        tsm_wkb_put_count(writer, border_size(outline, outer ^ i));
        put_border(outline, outer ^ i, writer);
    }
}

void tsm_outline_put_polygon(const tsm_outline *outline, const tsm_zone *zone,
                             tsm_wkb_writer *writer)
{
    tsm_wkb_put_header(writer, TSM_WKB_POLYGON, 0);
    /* An unnoded ring may have no inside. */
    if (outline->is_cyclic && !memchr(zone->is_unnoded, true, zone->segments)) {
        bool runs_anticlockwise = tsm_ring_orient(zone->points, zone->segments) > 0;
        put_rings(outline, runs_anticlockwise ? TSM_RIGHT_BORDER : TSM_LEFT_BORDER, writer);
        return;
    }
    tsm_wkb_put_count(writer, 1);
    tsm_wkb_put_count(writer, outline->points.count + 1);
    put_border(outline, TSM_RIGHT_BORDER, writer);
    put_border(outline, TSM_LEFT_BORDER, writer);
    tsm_wkb_put_vertices(writer, outline->points.at + outline->starts[TSM_RIGHT_BORDER], NULL, 1,
                         0);
}
