#include "constraints/corners.h"

/* In tolerances: how long both runs must be, or one of them if the other ends on a junction. */
#define LONG_RUN 5
#define SHORT_RUN 2

/* A run stays within this share of the tolerance from its line. A bend that is round strays by an
 * eighth of its length times its turn, and a run is allowed a third of that. */
#define STRAIGHTNESS 0.3
#define STRAIGHTNESS_IN_TURNS (1.0 / 24)

/* A square corner is a stair step if the edge steps on, or ends, on both sides, and steps twice on
 * one. A step is this many tolerances long at most. */
#define LONGEST_STEP 12
#define SQUARE 0.02 /* the cosine */

typedef struct {
    const tsm_point *points;
    ptrdiff_t segments;
    bool is_ring;
    double tolerance;
    const tsm_globe *globe;
} edge;

/* A vertex, and the edge around it in metres from there. */
typedef struct {
    const edge *edge;
    ptrdiff_t vertex;
    tsm_point metres;
} vertex_view;

typedef struct {
    ptrdiff_t vertex;
    double turn;
} candidate;

/* How many segments there are in a direction (1 or -1): to the end, or round the ring. */
static ptrdiff_t steps_left(const vertex_view *v, ptrdiff_t direction)
{
    const edge *e = v->edge;
    return e->is_ring ? e->segments - 1 : direction > 0 ? e->segments - v->vertex : v->vertex;
}

/* The vector, in metres, to the vertex that is so many steps on, or back if negative. */
static tsm_point offset_to(const vertex_view *v, ptrdiff_t steps)
{
    const edge *e = v->edge;
    ptrdiff_t i = v->vertex + steps;
    if (e->is_ring)
        i = (i + e->segments) % e->segments;
    return tsm_in_metres(tsm_sub(e->points[i], e->points[v->vertex]), v->metres);
}

/* The stretch of the edge on one side of a vertex. */
typedef struct {
    tsm_point end;
    ptrdiff_t steps; /* to the first vertex that is not before the end */
} straight_run;

/* Follows the edge until it is LONG_RUN away, or ends. Gives an empty run if it turns back. */
static straight_run find_run(const vertex_view *v, ptrdiff_t direction)
{
    double wanted = LONG_RUN * v->edge->tolerance, reached = 0;
    straight_run r = {{0, 0}, 0};
    while (r.steps < steps_left(v, direction)) {
        tsm_point next = offset_to(v, direction * ++r.steps);
        double distance = tsm_length(next);
        if (distance >= wanted) {
            r.end = tsm_lerp(r.end, next, (wanted - reached) / (distance - reached));
            return r;
        }
        if (distance < reached - STRAIGHTNESS * v->edge->tolerance)
            return (straight_run){{0, 0}, 0};
        r.end = distance > reached ? next : r.end;
        reached = tsm_max(reached, distance);
    }
    return r;
}

/* Whether the run's vertices are near enough to its line, for a corner of that turn. */
static bool is_straight(const vertex_view *v, ptrdiff_t direction, straight_run r, double turn)
{
    double width = tsm_min(STRAIGHTNESS * v->edge->tolerance,
                           STRAIGHTNESS_IN_TURNS * tsm_length(r.end) * turn);
    for (ptrdiff_t i = 1; i < r.steps; i++)
        if (tsm_segment_distance2(offset_to(v, direction * i), (tsm_point){0, 0}, r.end) >
            width * width)
            return false;
    return true;
}

static bool is_square(tsm_point a, tsm_point b)
{
    return fabs(tsm_dot(a, b)) < SQUARE * fabs(tsm_cross(a, b));
}

typedef struct {
    int steps; /* up to 2 */
    bool ends; /* before anything but a step comes */
} stairs;

/* Counts the stair steps that follow a square corner in a direction. The run on that side leaves
 * the corner in the direction `along`, and the opposite run in the direction `other`. */
static stairs follow_stairs(const vertex_view *v, ptrdiff_t direction, tsm_point along,
                            tsm_point other)
{
    const tsm_point directions[2] = {along, tsm_scale(other, -1)};
    tsm_point here = {0, 0}, corner = here;
    stairs s = {0, false};
    for (ptrdiff_t i = 1; i <= steps_left(v, direction); i++) {
        tsm_point next = offset_to(v, direction * i), step = tsm_sub(next, here);
        if (!is_square(step, directions[!s.steps])) {
            if (!is_square(step, directions[s.steps]) || tsm_dot(step, directions[!s.steps]) < 0 ||
                ++s.steps == 2)
                return s;
            corner = here;
        }
        if (tsm_distance(next, corner) > LONGEST_STEP * v->edge->tolerance)
            return s;
        here = next;
    }
    s.ends = true;
    return s;
}

/* The turn at the vertex if it is a corner, and else 0. */
static double measure_corner(const edge *e, ptrdiff_t vertex, double least_turn)
{
    vertex_view v = {e, vertex, tsm_globe_metres(e->globe, e->points[vertex].y)};
    if (tsm_angle(tsm_scale(offset_to(&v, -1), -1), offset_to(&v, 1)) < least_turn / 4)
        return 0;
    straight_run back = find_run(&v, -1), on = find_run(&v, 1);
    double shorter = tsm_min(tsm_length(back.end), tsm_length(on.end));
    double longer = tsm_max(tsm_length(back.end), tsm_length(on.end));
    double turn = tsm_angle(tsm_scale(back.end, -1), on.end);
    if (shorter < (e->is_ring ? 0.99 * LONG_RUN : SHORT_RUN) * e->tolerance ||
        longer < 0.99 * LONG_RUN * e->tolerance || turn < least_turn * (1 - 1e-9) ||
        !is_straight(&v, -1, back, turn) || !is_straight(&v, 1, on, turn))
        return 0;
    stairs before = follow_stairs(&v, -1, back.end, on.end),
           after = follow_stairs(&v, 1, on.end, back.end);
    bool is_step = is_square(back.end, on.end) && (before.steps || before.ends) &&
                   (after.steps || after.ends) && (before.steps == 2 || after.steps == 2);
    return is_step ? 0 : turn;
}

/* Whether two candidates are too close together for both to be corners. */
static bool are_rivals(const edge *e, candidate a, candidate b)
{
    return tsm_globe_length(e->globe, e->points[a.vertex], e->points[b.vertex]) < e->tolerance;
}

/* Adds the corners of one edge. Of candidates that follow each other within a tolerance, the
 * sharpest is the corner. */
static tsm_status find_on_edge(const edge *e, double least_turn, tsm_points *corners,
                               tsm_progress *progress)
{
    tsm_status status = TSM_OK;
    size_t before = corners->count;
    candidate first = {0, 0}, last = {0, 0};
    for (ptrdiff_t i = !e->is_ring; i < e->segments && status == TSM_OK; i++) {
        candidate next = {i, measure_corner(e, i, least_turn)};
        status = tsm_progress_step(progress, (size_t)i);
        bool has_rival = next.turn > 0 && last.turn > 0 && are_rivals(e, last, next);
        if (next.turn == 0 || (has_rival && last.turn >= next.turn))
            continue;
        corners->count -= has_rival;
        first = corners->count == before ? next : first;
        last = next;
        if (!TSM_PUSH(*corners, e->points[i]))
            return TSM_ERROR_MEMORY;
    }
    if (e->is_ring && corners->count > before + 1 && are_rivals(e, first, last)) {
        corners->at[before] = e->points[(first.turn >= last.turn ? first : last).vertex];
        corners->count--;
    }
    return status;
}

tsm_status tsm_corners_find(const tsm_graph *graph, const tsm_globe *globe,
                            const tsm_limits *limits, double least_turn, tsm_points *corners,
                            tsm_progress *progress)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0; i < graph->edge_count && status == TSM_OK; i++) {
        edge e = {tsm_graph_points(graph, i), tsm_graph_segments(graph, i),
                  graph->edges[i].kind == TSM_EDGE_RING, tsm_max(limits[i].left, limits[i].right),
                  globe};
        if (!graph->edges[i].is_locked && e.tolerance > 0)
            status = find_on_edge(&e, least_turn, corners, progress);
        if (status == TSM_OK)
            status = tsm_progress_step(progress, i);
    }
    return status;
}
