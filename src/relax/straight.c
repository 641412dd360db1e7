#include "relax/straight.h"

#include "relax/reach.h"

/* A vertex is flat if the line turns less than this there, in radians, and has at least this
 * radius. */
#define FLAT_TURN 1e-3
#define FLAT_RADIUS 200.0

/* A run is held from this length on. A tread of a staircase is no straight line but a sloping
 * one, and is held only if it is very long. */
#define LONG_RUN 5.9
#define HIGHEST_RISER 2.0
#define TREAD_TURN (10 * M_PI / 180)

/* Two long runs are chords of one curve if their length times their turn is under this. The curve
 * is then within the tolerance of them, and a fit finds it better than samples do. */
#define GENTLE_CORNER 8.0
#define GENTLE_TURN (32 * M_PI / 180) /* but a sharper bend is meant as one */

enum { MOST_STEPS = 4096 };

/* The sheet, with lengths in the tolerance of one edge. */
typedef struct {
    const tsm_graph *graph;
    const tsm_relaxing *how;
    const tsm_arm *arms;
    double tolerance;
} view;

/* A segment, in the direction of a walk. With a step of 0 the walk has ended. */
typedef struct {
    uint32_t edge, from;
    int step;
} walk;

/* What lies beyond the end of a run. */
typedef struct {
    tsm_point corner;
    bool is_far;    /* the run goes on so far that its end does not matter */
    bool ends_free; /* the line ends there, at a junction that moves */
    walk next;
} run_end;

static tsm_point start_of(const view *v, walk w)
{
    return v->graph->points[w.from];
}

static tsm_point end_of(const view *v, walk w)
{
    return v->graph->points[(int64_t)w.from + w.step];
}

/* The vector from a to b, in tolerances. */
static tsm_point between(const view *v, tsm_point a, tsm_point b)
{
    tsm_point metres = tsm_globe_metres(&v->how->globe, (a.y + b.y) / 2);
    return tsm_scale(tsm_in_metres(tsm_sub(b, a), metres), 1 / v->tolerance);
}

static const tsm_arm *arm_ahead(const view *v, walk w)
{
    return &v->arms[2 * w.edge + (w.step > 0)];
}

/* The segment that follows, also through a junction that moves. */
static walk onward(const view *v, walk w)
{
    const uint32_t *starts = v->graph->starts;
    w.from += (uint32_t)w.step;
    if (w.from != starts[w.edge] && w.from + 1 != starts[w.edge + 1])
        return w;
    const tsm_arm *arm = arm_ahead(v, w);
    if (!arm->moves || arm->partner == TSM_NO_END)
        return (walk){0};
    uint32_t edge = arm->partner / 2;
    return arm->partner % 2 ? (walk){edge, starts[edge + 1] - 1, -1}
                            : (walk){edge, starts[edge], 1};
}

static bool is_flat(const view *v, tsm_point a, tsm_point b, tsm_point c)
{
    tsm_point before = tsm_sub(b, a), after = tsm_sub(c, b);
    double sine = fabs(tsm_cross(before, after)), cosine = tsm_dot(before, after);
    return sine < FLAT_TURN * cosine &&
           2 * FLAT_RADIUS * sine <= cosine * tsm_length(between(v, a, c));
}

/* Walks from a segment to the end of its run. */
static run_end find_run_end(const view *v, walk w)
{
    tsm_point first = end_of(v, w);
    for (int steps = 0;; steps++) {
        walk next = onward(v, w);
        tsm_point corner = end_of(v, w);
        if (steps == MOST_STEPS ||
            (steps > 0 && tsm_length(between(v, first, corner)) >= TSM_VERY_LONG_RUN))
            return (run_end){corner, .is_far = true};
        if (!next.step || !is_flat(v, start_of(v, w), corner, end_of(v, next)))
            return (run_end){corner, false, !next.step && arm_ahead(v, w)->moves, next};
        w = next;
    }
}

/* The next run as a vector, and the end of it. */
static tsm_point next_run(const view *v, run_end *end)
{
    tsm_point from = end->corner;
    *end = find_run_end(v, end->next);
    return between(v, from, end->corner);
}

/* Whether a short riser leads from the run to one in the same direction. */
static bool has_riser(const view *v, tsm_point run, run_end end)
{
    return end.next.step && tsm_length(next_run(v, &end)) <= HIGHEST_RISER && end.next.step &&
           tsm_angle(run, next_run(v, &end)) < TREAD_TURN;
}

/* Whether the corner after a long run is better left to the fit. */
static bool is_left_to_fit(const view *v, tsm_point run, run_end end)
{
    if (!end.next.step)
        return false;
    tsm_point next = next_run(v, &end);
    double shorter = tsm_min(tsm_length(run), tsm_length(next));
    double turn = tsm_angle(run, next);
    return shorter >= TSM_VERY_LONG_RUN || (shorter >= LONG_RUN && !v->how->grid &&
                                            turn < GENTLE_TURN && shorter * turn < GENTLE_CORNER);
}

/* Decides on a run from what lies beyond its ends. */
static void hold_if_long(const view *v, const run_end ends[2], tsm_straight_run *run)
{
    tsm_point towards[2] = {between(v, ends[1].corner, ends[0].corner),
                            between(v, ends[0].corner, ends[1].corner)};
    double length = ends[0].is_far || ends[1].is_far ? INFINITY : tsm_length(towards[0]);
    run->is_held = length >= TSM_VERY_LONG_RUN ||
                   (length >= LONG_RUN && !v->how->grid && !has_riser(v, towards[0], ends[0]) &&
                    !has_riser(v, towards[1], ends[1]));
    for (int i = 0; run->is_held && i < 2; i++) {
        bool is_fixed = is_left_to_fit(v, towards[i], ends[i]);
        bool bends = !is_fixed && (ends[i].next.step || ends[i].ends_free);
        run->corners[i].at = ends[i].corner;
        run->corners[i].bend = bends ? TSM_RUN_BEND * v->tolerance : 0;
        run->corners[i].is_fixed = is_fixed;
        run->is_loose |= is_fixed;
    }
}

tsm_straight_run tsm_straight_run_from(const tsm_sheet *sheet, uint32_t edge, uint32_t first)
{
    const view *v =
        &(view){sheet->graph, sheet->how, sheet->arms, tsm_sheet_tolerance(sheet, edge)};
    const tsm_point *p = v->graph->points;
    uint32_t start = v->graph->starts[edge], end = v->graph->starts[edge + 1] - 1;
    tsm_straight_run run = {.first = first, .last = first + 1};
    if (v->how->grid && tsm_grid_on_frame(v->how->grid, p[first], p[first + 1])) {
        run.is_held = true;
        return run;
    }
    while (run.last < end && is_flat(v, p[run.last - 1], p[run.last], p[run.last + 1]))
        run.last++;
    if (first > start && run.last < end && tsm_length(between(v, p[first], p[run.last])) < LONG_RUN)
        return run;
    const tsm_arm *arms = v->arms + 2 * (size_t)edge;
    if (first == start && run.last == end && !arms[0].moves && !arms[1].moves) {
        run.is_held = run.is_loose = true;
        return run;
    }
    run_end ends[2] = {find_run_end(v, (walk){edge, first + 1, -1}),
                       find_run_end(v, (walk){edge, run.last - 1, 1})};
    hold_if_long(v, ends, &run);
    return run;
}
