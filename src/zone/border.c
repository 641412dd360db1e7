/* The sides of a cell run anticlockwise, which is forwards along the right of an edge. So the left
 * border is found as the right one of the edge walked backwards. Nodes are skipped as they are
 * collected. */
#include "zone/border.h"

#include "base/search.h"
#include "voronoi/bisector.h"

#define ARC_STEP 0.1 /* radians; the chords are within 0.13% of the radius */

typedef struct {
    const tsm_zone *zone;
    const tsm_diagram *diagram;
    uint32_t base; /* the graph's number for the edge's first point */
    bool backwards;
    double distance;
    tsm_border_vertices *vertices;
    bool failed; /* memory ran short */
    tsm_bisector samples;

    uint32_t site;          /* whose cell is being walked */
    uint32_t segment;       /* of the edge: that site, or one next to it */
    double position;        /* where the site starts on the edge */
    tsm_border_vertex last; /* the point collected before, perhaps skipped */
} border_walk;

/* Whether a site of the diagram is a vertex or a segment of the zone's edge. */
static bool owns_site(const tsm_zone *zone, const tsm_diagram *diagram, uint32_t site)
{
    const uint32_t *starts = diagram->graph->starts + zone->edge;
    return site / 2 >= starts[0] && site / 2 < starts[1];
}

/* The cell of the vertex at an end of a segment. */
static uint32_t end_site(const tsm_diagram *diagram, uint32_t segment_site, tsm_point end)
{
    tsm_cell cell = tsm_diagram_cell(diagram, segment_site);
    return cell.sides[tsm_diagram_find_end(diagram, cell, end)].neighbour;
}

/* Whether only this edge has segments at the vertex. The cell of a junction is as near to one edge
 * as to another, and belongs to neither. */
static bool owns_vertex(const tsm_zone *zone, const tsm_diagram *diagram, uint32_t site)
{
    tsm_cell cell = tsm_diagram_cell(diagram, site);
    tsm_point input_vertex = *tsm_site_points(diagram, site);
    for (uint32_t i = 0; i < cell.count; i++) {
        uint32_t other = cell.sides[i].neighbour;
        const tsm_point *ends = tsm_site_points(diagram, other);
        if (tsm_site_is_segment(other) && !owns_site(zone, diagram, other) &&
            (tsm_same(ends[0], input_vertex) || tsm_same(ends[1], input_vertex)))
            return false;
    }
    return true;
}

bool tsm_border_is_cyclic(const tsm_zone *zone, const tsm_diagram *diagram)
{
    uint32_t first = 2 * diagram->graph->starts[zone->edge] + 1;
    return tsm_zone_is_closed(zone) && !zone->is_unnoded[0] &&
           !zone->is_unnoded[zone->segments - 1] &&
           owns_vertex(zone, diagram, end_site(diagram, first, zone->points[0]));
}

/* ---- Skipping ---- */

/* The point of the current site that is nearest to `at`, and its position on the edge. */
static tsm_point find_foot(const border_walk *w, tsm_point at, double *position)
{
    const tsm_point *p = tsm_site_points(w->diagram, w->site);
    *position = w->position;
    if (!tsm_site_is_segment(w->site))
        return p[0];
    double share = tsm_segment_foot(at, p[0], p[1]);
    *position += share;
    return tsm_lerp(p[0], p[1], share);
}

/* The vertex moved straight towards the edge, until it has that clearance. */
static tsm_border_vertex with_clearance(const border_walk *w, tsm_border_vertex vertex,
                                        double clearance)
{
    tsm_point foot = find_foot(w, vertex.at, &vertex.position);
    if (clearance < vertex.clearance)
        vertex.at = tsm_lerp(foot, vertex.at, clearance / vertex.clearance);
    vertex.clearance = clearance;
    return vertex;
}

static void add_vertex(border_walk *w, tsm_border_vertex vertex)
{
    find_foot(w, vertex.at, &vertex.position);
    w->failed = w->failed || !TSM_PUSH(*w->vertices, vertex);
}

/* Adds the vertex, coming to it along the offset curve: straight by a segment, and round a vertex
 * by half a turn at most. An arc gives way by as much as a neighbour's border may reach into the
 * cell. */
static void add_offset_to(border_walk *w, tsm_border_vertex vertex)
{
    if (!tsm_site_is_segment(w->site) && w->vertices->count > 0) {
        tsm_point centre = *tsm_site_points(w->diagram, w->site);
        tsm_point from = tsm_sub(w->vertices->at[w->vertices->count - 1].at, centre);
        tsm_point to = tsm_sub(vertex.at, centre);
        double turn = tsm_turn(from, to);
        double radius = (1 - TSM_BISECTOR_ERROR) * w->distance;
        turn += turn < -M_PI / 2 ? 2 * M_PI : 0;
        for (int i = 1, steps = (int)ceil(turn / ARC_STEP); i < steps; i++) {
            double angle = atan2(from.y, from.x) + turn * i / steps;
            tsm_point at = tsm_add_scaled(centre, (tsm_point){cos(angle), sin(angle)}, radius);
            add_vertex(w, (tsm_border_vertex){.at = at, .clearance = w->distance});
        }
    }
    add_vertex(w, vertex);
}

/* Where a Voronoi edge reaches the border's distance. It is worked out from the inside out, so that
 * the cells on both sides find the same point. */
static tsm_border_vertex find_limit_crossing(const border_walk *w, tsm_border_vertex inside,
                                             tsm_border_vertex outside)
{
    double share = (w->distance - inside.clearance) / (outside.clearance - inside.clearance);
    return (tsm_border_vertex){tsm_lerp(inside.at, outside.at, share), 0, w->distance,
                               inside.is_drawn_back || outside.is_drawn_back};
}

/* Takes the next point of the cell's outline. What is beyond the border's distance is skipped. */
static void collect(border_walk *w, tsm_border_vertex vertex)
{
    bool was_inside = w->last.clearance <= w->distance, is_inside = vertex.clearance <= w->distance;
    if (was_inside && !is_inside)
        add_vertex(w, find_limit_crossing(w, w->last, vertex));
    if (!was_inside && is_inside)
        add_offset_to(w, find_limit_crossing(w, vertex, w->last));
    if (is_inside)
        add_vertex(w, vertex);
    w->last = vertex;
}

/* ---- Collecting ---- */

static bool starts_by(const void *start, const void *point)
{
    return *(const uint32_t *)start <= *(const uint32_t *)point;
}

static uint32_t edge_of_point(const tsm_graph *graph, uint32_t point)
{
    return (uint32_t)tsm_count_before(graph->starts, graph->edge_count, sizeof *graph->starts,
                                      starts_by, &point) -
           1;
}

/* How far to draw the border back from its bisector with another site. A point that keeps the gap
 * from the other site is at least half of it short of their bisector. */
static double half_gap(const border_walk *w, uint32_t other)
{
    if (w->zone->min_clearance == 0 || other / 2 >= w->diagram->graph_points ||
        owns_site(w->zone, w->diagram, other))
        return 0;
    const tsm_graph *graph = w->diagram->graph;
    uint32_t point = other / 2, edge = edge_of_point(graph, point);
    double gap = INFINITY;
    if (point + 1 < graph->starts[edge + 1])
        gap = tsm_zone_gap(w->zone, w->segment, edge, point);
    if (!tsm_site_is_segment(other) && point > graph->starts[edge])
        gap = tsm_min(gap, tsm_zone_gap(w->zone, w->segment, edge, point - 1));
    return gap / 2;
}

static tsm_border_vertex node_vertex(const border_walk *w, tsm_cell cell, uint32_t side)
{
    tsm_voronoi_node node = w->diagram->nodes[cell.sides[side % cell.count].node];
    return (tsm_border_vertex){.at = {node.x, node.y}, .clearance = node.clearance};
}

static void collect_side(border_walk *w, tsm_cell cell, uint32_t side)
{
    double back = half_gap(w, cell.sides[side].neighbour);
    if (!tsm_bisector_trace(&w->samples, w->diagram, w->site, side, w->distance + back))
        w->failed = true;
    for (size_t i = 0; !w->failed && i < w->samples.count; i++) {
        tsm_border_vertex vertex = {w->samples.at[i].at, 0, w->samples.at[i].clearance, back > 0};
        collect(w,
                back > 0 ? with_clearance(w, vertex, tsm_max(vertex.clearance - back, 0)) : vertex);
    }
}

/* Collects the sides of a cell that are strictly between two; all the others if these are the
 * same. */
static void collect_cell(border_walk *w, tsm_cell cell, uint32_t from, uint32_t to)
{
    tsm_border_vertex first = node_vertex(w, cell, from + 1);
    if (w->vertices->count == 0)
        add_vertex(w, with_clearance(w, w->last = first, tsm_min(first.clearance, w->distance)));
    collect(w, first);
    for (uint32_t side = (from + 1) % cell.count; side != to; side = (side + 1) % cell.count)
        collect_side(w, cell, side);
    if (w->last.clearance > w->distance)
        add_offset_to(w, with_clearance(w, w->last, w->distance));
}

/* Vertices and segments are counted here in the order of the walk. */
static uint32_t vertex_at(const border_walk *w, uint32_t step)
{
    return w->backwards ? w->zone->segments - step : step;
}

static uint32_t segment_at(const border_walk *w, uint32_t step)
{
    return w->backwards ? w->zone->segments - 1 - step : step;
}

static uint32_t segment_site(const border_walk *w, uint32_t step)
{
    return 2 * (w->base + segment_at(w, step)) + 1;
}

static void collect_segment(border_walk *w, uint32_t step)
{
    w->site = segment_site(w, step);
    w->position = w->segment = segment_at(w, step);
    tsm_cell cell = tsm_diagram_cell(w->diagram, w->site);
    const tsm_point *p = w->zone->points;
    collect_cell(w, cell, tsm_diagram_find_end(w->diagram, cell, p[vertex_at(w, step)]),
                 tsm_diagram_find_end(w->diagram, cell, p[vertex_at(w, step + 1)]));
}

/* Collects the cell of the vertex between two segments, or the cap if they are the same one. */
static void collect_vertex(border_walk *w, uint32_t input_vertex, uint32_t step_in,
                           uint32_t step_out)
{
    w->site = end_site(w->diagram, segment_site(w, step_in), w->zone->points[input_vertex]);
    w->segment = segment_at(w, step_in);
    w->position = input_vertex;
    tsm_cell cell = tsm_diagram_cell(w->diagram, w->site);
    uint32_t from = tsm_cell_find(cell, segment_site(w, step_in));
    uint32_t to = tsm_cell_find(cell, segment_site(w, step_out));
    if (from < cell.count && to < cell.count)
        collect_cell(w, cell, from, to);
}

/* Brings the border down to a vertex of the edge itself, where the zone has no width. */
static void add_input_vertex(border_walk *w, uint32_t input_vertex)
{
    tsm_border_vertex vertex = {.at = w->zone->points[input_vertex]};
    w->site = 2 * (w->base + input_vertex);
    w->position = input_vertex;
    w->last = vertex;
    add_vertex(w, vertex);
}

/* Keeps the half of a cap, from vertex `first` on, that is right of the walk's line. */
static void halve_cap(border_walk *w, size_t first, uint32_t step, bool is_start)
{
    tsm_point a = w->zone->points[vertex_at(w, step)];
    tsm_point along = tsm_sub(w->zone->points[vertex_at(w, step + 1)], a);
    tsm_border_vertex *p = w->vertices->at;
    for (size_t i = first + 1; i < w->vertices->count; i++) {
        double before = tsm_cross(along, tsm_sub(p[i - 1].at, a));
        double after = tsm_cross(along, tsm_sub(p[i].at, a));
        if ((before > 0) != is_start || (after > 0) == is_start)
            continue;
        p[i - is_start].at = tsm_lerp(p[i - 1].at, p[i].at, before / (before - after));
        w->vertices->count = is_start ? w->vertices->count - (i - 1) : i + 1;
        if (is_start)
            memmove(p, p + i - 1, w->vertices->count * sizeof *p);
        return;
    }
}

/* Collects half a cap at a free end, and comes down to any other. */
static void collect_end(border_walk *w, bool is_start)
{
    uint32_t step = is_start ? 0 : w->zone->segments - 1;
    uint32_t input_vertex = vertex_at(w, is_start ? 0 : step + 1);
    if (tsm_zone_is_closed(w->zone) || w->zone->is_unnoded[segment_at(w, step)] ||
        !owns_vertex(w->zone, w->diagram,
                     end_site(w->diagram, segment_site(w, step), w->zone->points[input_vertex]))) {
        add_input_vertex(w, input_vertex);
        return;
    }
    size_t first = is_start ? 0 : w->vertices->count - 1;
    collect_vertex(w, input_vertex, step, step);
    halve_cap(w, first, step, is_start);
}

/* Collects a segment and the vertex after it. An unnoded segment has no cell, and stays where it
 * is. */
static void collect_step(border_walk *w, uint32_t step, bool is_cyclic)
{
    if (w->zone->is_unnoded[segment_at(w, step)] || w->distance == 0) {
        add_input_vertex(w, vertex_at(w, step));
        add_input_vertex(w, vertex_at(w, step + 1));
        return;
    }
    collect_segment(w, step);
    uint32_t next = (step + 1) % w->zone->segments;
    if ((next > 0 || is_cyclic) && !w->zone->is_unnoded[segment_at(w, next)])
        collect_vertex(w, vertex_at(w, step + 1), step, next);
}

static void reverse_vertices(tsm_border_vertices *vertices)
{
    for (size_t i = 0; i < vertices->count / 2; i++) {
        tsm_border_vertex vertex = vertices->at[i];
        vertices->at[i] = vertices->at[vertices->count - 1 - i];
        vertices->at[vertices->count - 1 - i] = vertex;
    }
}

tsm_status tsm_border_collect(tsm_border_vertices *vertices, const tsm_zone *zone,
                              const tsm_diagram *diagram, int side, double distance,
                              tsm_progress *progress)
{
    border_walk w = {.zone = zone,
                     .diagram = diagram,
                     .base = diagram->graph->starts[zone->edge],
                     .backwards = side > 0,
                     .distance = distance,
                     .vertices = vertices};
    bool is_cyclic = tsm_border_is_cyclic(zone, diagram), has_ends = !is_cyclic && distance > 0;
    tsm_status status = TSM_OK;
    if (has_ends)
        collect_end(&w, true);
    for (uint32_t step = 0; step < zone->segments && status == TSM_OK && !w.failed; step++) {
        collect_step(&w, step, is_cyclic);
        status = tsm_progress_step(progress, step);
    }
    if (has_ends && status == TSM_OK && !w.failed)
        collect_end(&w, false);
    if (w.backwards)
        reverse_vertices(vertices);
    free(w.samples.at);
    return w.failed ? TSM_ERROR_MEMORY : status;
}
