/* The sides of a cell run anticlockwise, which is forwards along the right of an edge. So the left
 * border is found as the right one of the edge walked backwards. Nodes are skipped as they are
 * collected. */
#include "zone/border.h"

#include "voronoi/bisector.h"

#define ARC_STEP 0.1 /* radians; the chords are within 0.13% of the radius */

typedef struct {
    const tsm_zone *zone;
    const tsm_diagram *diagram;
    uint32_t base; /* the graph's number for the edge's first point */
    bool backwards;
    double distance;
    tsm_border_vertices *posts;
    bool failed; /* memory ran short */
    tsm_bisector samples;

    uint32_t site;          /* whose cell is being walked */
    uint32_t segment;       /* of the edge: that site, or one next to it */
    double position;        /* where the site starts on the edge */
    tsm_border_vertex last; /* the point collected before, perhaps skipped */
} walk;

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

/* The cell of a junction is as near to one edge as to another, and belongs to neither. */
static bool owns_vertex(const tsm_zone *zone, const tsm_diagram *diagram, uint32_t site)
{
    tsm_cell cell = tsm_diagram_cell(diagram, site);
    tsm_point vertex = *tsm_site_points(diagram, site);
    for (uint32_t i = 0; i < cell.count; i++) {
        uint32_t other = cell.sides[i].neighbour;
        const tsm_point *ends = tsm_site_points(diagram, other);
        if (tsm_site_is_segment(other) && !owns_site(zone, diagram, other) &&
            (tsm_same(ends[0], vertex) || tsm_same(ends[1], vertex)))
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

static tsm_point find_foot(const walk *w, tsm_point at, double *position)
{
    const tsm_point *p = tsm_site_points(w->diagram, w->site);
    *position = w->position;
    if (!tsm_site_is_segment(w->site))
        return p[0];
    double share = tsm_segment_foot(at, p[0], p[1]);
    *position += share;
    return tsm_lerp(p[0], p[1], share);
}

/* The post moved straight towards the edge. */
static tsm_border_vertex with_clearance(const walk *w, tsm_border_vertex post, double clearance)
{
    tsm_point foot = find_foot(w, post.at, &post.position);
    if (clearance < post.clearance)
        post.at = tsm_lerp(foot, post.at, clearance / post.clearance);
    post.clearance = clearance;
    return post;
}

static void add_post(walk *w, tsm_border_vertex post)
{
    find_foot(w, post.at, &post.position);
    w->failed = w->failed || !TSM_PUSH(*w->posts, post);
}

/* Comes to the post along the offset curve: straight by a segment, and round a vertex by half a
 * turn at most. An arc gives way by as much as a neighbour's border may reach into the cell. */
static void add_offset_to(walk *w, tsm_border_vertex post)
{
    if (!tsm_site_is_segment(w->site) && w->posts->count > 0) {
        tsm_point centre = *tsm_site_points(w->diagram, w->site);
        tsm_point from = tsm_sub(w->posts->at[w->posts->count - 1].at, centre);
        tsm_point to = tsm_sub(post.at, centre);
        double turn = tsm_turn(from, to);
        double radius = (1 - TSM_BISECTOR_ERROR) * w->distance;
        turn += turn < -M_PI / 2 ? 2 * M_PI : 0;
        for (int i = 1, steps = (int)ceil(turn / ARC_STEP); i < steps; i++) {
            double angle = atan2(from.y, from.x) + turn * i / steps;
            tsm_point at = tsm_add_scaled(centre, (tsm_point){cos(angle), sin(angle)}, radius);
            add_post(w, (tsm_border_vertex){.at = at, .clearance = w->distance});
        }
    }
    add_post(w, post);
}

/* Always from the inside out, so that both cells of a Voronoi edge find the same point. */
static tsm_border_vertex find_crossing(const walk *w, tsm_border_vertex inside,
                                       tsm_border_vertex outside)
{
    double share = (w->distance - inside.clearance) / (outside.clearance - inside.clearance);
    return (tsm_border_vertex){tsm_lerp(inside.at, outside.at, share), 0, w->distance,
                               inside.is_drawn_back || outside.is_drawn_back};
}

static void collect(walk *w, tsm_border_vertex post)
{
    bool was_inside = w->last.clearance <= w->distance, is_inside = post.clearance <= w->distance;
    if (was_inside && !is_inside)
        add_post(w, find_crossing(w, w->last, post));
    if (!was_inside && is_inside)
        add_offset_to(w, find_crossing(w, post, w->last));
    if (is_inside)
        add_post(w, post);
    w->last = post;
}

/* ---- Collecting ---- */

static uint32_t edge_of_point(const tsm_graph *graph, uint32_t point)
{
    size_t low = 0, high = graph->edge_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(graph->starts[middle] <= point ? &low : &high) = middle;
    }
    return (uint32_t)low;
}

/* A point that keeps the gap from the other site is at least half of it short of their bisector. */
static double half_gap(const walk *w, uint32_t other)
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

static tsm_border_vertex node_post(const walk *w, tsm_cell cell, uint32_t side)
{
    tsm_voronoi_node node = w->diagram->nodes[cell.sides[side % cell.count].node];
    return (tsm_border_vertex){.at = {node.x, node.y}, .clearance = node.clearance};
}

static void collect_side(walk *w, tsm_cell cell, uint32_t side)
{
    double back = half_gap(w, cell.sides[side].neighbour);
    if (!tsm_bisector_trace(&w->samples, w->diagram, w->site, side, w->distance + back))
        w->failed = true;
    for (size_t i = 0; !w->failed && i < w->samples.count; i++) {
        tsm_border_vertex post = {w->samples.at[i].at, 0, w->samples.at[i].clearance, back > 0};
        collect(w, back > 0 ? with_clearance(w, post, tsm_max(post.clearance - back, 0)) : post);
    }
}

/* The sides strictly between two; all the others if these are the same. */
static void collect_cell(walk *w, tsm_cell cell, uint32_t from, uint32_t to)
{
    tsm_border_vertex first = node_post(w, cell, from + 1);
    if (w->posts->count == 0)
        add_post(w, with_clearance(w, w->last = first, tsm_min(first.clearance, w->distance)));
    collect(w, first);
    for (uint32_t side = (from + 1) % cell.count; side != to; side = (side + 1) % cell.count)
        collect_side(w, cell, side);
    if (w->last.clearance > w->distance)
        add_offset_to(w, with_clearance(w, w->last, w->distance));
}

/* Vertices and segments are counted here in the order of the walk. */
static uint32_t vertex_at(const walk *w, uint32_t step)
{
    return w->backwards ? w->zone->segments - step : step;
}

static uint32_t segment_at(const walk *w, uint32_t step)
{
    return w->backwards ? w->zone->segments - 1 - step : step;
}

static uint32_t segment_site(const walk *w, uint32_t step)
{
    return 2 * (w->base + segment_at(w, step)) + 1;
}

static void collect_segment(walk *w, uint32_t step)
{
    w->site = segment_site(w, step);
    w->position = w->segment = segment_at(w, step);
    tsm_cell cell = tsm_diagram_cell(w->diagram, w->site);
    const tsm_point *p = w->zone->points;
    collect_cell(w, cell, tsm_diagram_find_end(w->diagram, cell, p[vertex_at(w, step)]),
                 tsm_diagram_find_end(w->diagram, cell, p[vertex_at(w, step + 1)]));
}

/* The cell of the vertex between two segments, or the cap if they are the same one. */
static void collect_vertex(walk *w, uint32_t vertex, uint32_t step_in, uint32_t step_out)
{
    w->site = end_site(w->diagram, segment_site(w, step_in), w->zone->points[vertex]);
    w->segment = segment_at(w, step_in);
    w->position = vertex;
    tsm_cell cell = tsm_diagram_cell(w->diagram, w->site);
    uint32_t from = tsm_cell_find(cell, segment_site(w, step_in));
    uint32_t to = tsm_cell_find(cell, segment_site(w, step_out));
    if (from < cell.count && to < cell.count)
        collect_cell(w, cell, from, to);
}

static void come_down(walk *w, uint32_t vertex)
{
    tsm_border_vertex post = {.at = w->zone->points[vertex]};
    w->site = 2 * (w->base + vertex);
    w->position = vertex;
    w->last = post;
    add_post(w, post);
}

/* Keeps the half of a cap, from post `first` on, that is right of the walk's line. */
static void halve_cap(walk *w, size_t first, uint32_t step, bool is_start)
{
    tsm_point a = w->zone->points[vertex_at(w, step)];
    tsm_point along = tsm_sub(w->zone->points[vertex_at(w, step + 1)], a);
    tsm_border_vertex *p = w->posts->at;
    for (size_t i = first + 1; i < w->posts->count; i++) {
        double before = tsm_cross(along, tsm_sub(p[i - 1].at, a));
        double after = tsm_cross(along, tsm_sub(p[i].at, a));
        if ((before > 0) != is_start || (after > 0) == is_start)
            continue;
        p[i - is_start].at = tsm_lerp(p[i - 1].at, p[i].at, before / (before - after));
        w->posts->count = is_start ? w->posts->count - (i - 1) : i + 1;
        if (is_start)
            memmove(p, p + i - 1, w->posts->count * sizeof *p);
        return;
    }
}

static void collect_end(walk *w, bool is_start)
{
    uint32_t step = is_start ? 0 : w->zone->segments - 1;
    uint32_t vertex = vertex_at(w, is_start ? 0 : step + 1);
    if (tsm_zone_is_closed(w->zone) || w->zone->is_unnoded[segment_at(w, step)] ||
        !owns_vertex(w->zone, w->diagram,
                     end_site(w->diagram, segment_site(w, step), w->zone->points[vertex]))) {
        come_down(w, vertex);
        return;
    }
    size_t first = is_start ? 0 : w->posts->count - 1;
    collect_vertex(w, vertex, step, step);
    halve_cap(w, first, step, is_start);
}

/* A unnoded segment has no cell, and stays where it is. */
static void collect_step(walk *w, uint32_t step, bool is_cyclic)
{
    if (w->zone->is_unnoded[segment_at(w, step)] || w->distance == 0) {
        come_down(w, vertex_at(w, step));
        come_down(w, vertex_at(w, step + 1));
        return;
    }
    collect_segment(w, step);
    uint32_t next = (step + 1) % w->zone->segments;
    if ((next > 0 || is_cyclic) && !w->zone->is_unnoded[segment_at(w, next)])
        collect_vertex(w, vertex_at(w, step + 1), step, next);
}

static void reverse_posts(tsm_border_vertices *posts)
{
    for (size_t i = 0; i < posts->count / 2; i++) {
        tsm_border_vertex post = posts->at[i];
        posts->at[i] = posts->at[posts->count - 1 - i];
        posts->at[posts->count - 1 - i] = post;
    }
}

tsm_status tsm_border_collect(tsm_border_vertices *posts, const tsm_zone *zone,
                              const tsm_diagram *diagram, int side, double distance,
                              tsm_progress *progress)
{
    walk w = {.zone = zone,
              .diagram = diagram,
              .base = diagram->graph->starts[zone->edge],
              .backwards = side > 0,
              .distance = distance,
              .posts = posts};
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
        reverse_posts(posts);
    free(w.samples.at);
    return w.failed ? TSM_ERROR_MEMORY : status;
}
