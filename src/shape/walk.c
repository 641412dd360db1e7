#include "shape/walk.h"

#include "base/search.h"

/* Leaves a margin for the rounding of the coordinates. */
#define ANGLE_SHARE 0.995

/* A span that takes this many steps beyond those for four full turns is degenerate. The rest of it
 * becomes one chord, for the certifier to fault. */
#define MOST_STEPS 2e4

/* So is one with this many steps that are lost in rounding, as at a cusp. The certifier would
 * compare each of their points with all the others. */
enum { MOST_STALLS = 32 };

/* The share of its area that a ring may gain or lose by being written as arcs. */
#define AREA_SHARE 0.02

/* Two places are one if they are this close, as a share of a span or of a segment. */
#define SAME_PLACE 1e-7

double tsm_stop_after(const tsm_shaping *shaping, double position)
{
    size_t passed = TSM_COUNT_BEFORE(shaping->stops, tsm_is_at_most, &position);
    return passed < shaping->stops.count ? shaping->stops.at[passed] : INFINITY;
}

double tsm_walk_position(tsm_walk *walk, double t)
{
    const tsm_match *m = walk->curve->matching.at;
    while (walk->match > 0 && m[walk->match].t > t)
        walk->match--;
    while (walk->match + 2 < walk->curve->matching.count && m[walk->match + 1].t <= t)
        walk->match++;
    m += walk->match;
    double share = (t - m[0].t) / (m[1].t - m[0].t);
    double position =
        tsm_min(m[0].position + share * (m[1].position - m[0].position), m[1].position);
    if (walk->shaping->stops.count == 0 || t == walk->knots[0])
        return position;
    double stop = tsm_stop_after(walk->shaping, position - SAME_PLACE);
    return stop < position + SAME_PLACE ? stop : position;
}

bool tsm_walk_add(tsm_walk *walk, const tsm_curve_point *sample)
{
    return tsm_trace_add(walk->shaping->trace, tsm_add(walk->curve->spline.origin, sample->at),
                         tsm_mark_at(tsm_walk_position(walk, sample->t), sample->t));
}

/* Makes ready the spans between two parameters. False when memory is short. */
static bool load_spans(tsm_walk *walk, double from, double to)
{
    while (walk->knots[walk->span + 1] <= from)
        walk->span++;
    walk->cubics.count = 0;
    for (size_t j = walk->span; j < walk->span_count && walk->knots[j] < to; j++) {
        tsm_bezier bezier = tsm_spline_bezier(&walk->curve->spline, j);
        tsm_span_cubic span = {tsm_cubic_of(&bezier),
                               walk->knots[j],
                               walk->knots[j + 1],
                               1 / (walk->knots[j + 1] - walk->knots[j]),
                               walk->curve->notes.at[j].slack,
                               walk->shaping->zone->noise,
                               walk->shaping->rounding};
        if (!TSM_PUSH(walk->cubics, span))
            return false;
    }
    return true;
}

static bool is_straight(const tsm_span_cubic *span)
{
    const tsm_point *c = span->cubic.c;
    return fabs(tsm_cross(c[1], c[2])) + fabs(tsm_cross(c[1], c[3])) < 1e-9 * tsm_length2(c[1]);
}

static bool is_matched_before(const void *match, const void *position)
{
    return ((const tsm_match *)match)->position < *(const double *)position;
}

/* The parameter of the first of the shaping's stops that is clearly after t, or infinity. */
static double parameter_of_stop(tsm_walk *walk, double t, double margin)
{
    double stop = tsm_stop_after(walk->shaping, tsm_walk_position(walk, t + margin));
    size_t after = TSM_COUNT_BEFORE(walk->curve->matching, is_matched_before, &stop);
    if (after == 0 || after == walk->curve->matching.count)
        return INFINITY;
    const tsm_match *m = walk->curve->matching.at + after - 1;
    double share = (stop - m[0].position) / (m[1].position - m[0].position);
    return tsm_max(m[0].t + share * (m[1].t - m[0].t), t + margin);
}

/* Where the spans stop being straight, or curved. A straight run gets a vertex at each end, so
 * that its one chord lies on the input. */
static double end_of_run(const tsm_walk *walk, const tsm_span_cubic *span, double to)
{
    const tsm_span_cubic *last = walk->cubics.at + walk->cubics.count - 1;
    bool straight = is_straight(span);
    while (span < last && is_straight(span + 1) == straight)
        span++;
    return tsm_min(span->end, to);
}

/* Appends new steps from one parameter to the other. */
static tsm_status add_steps(tsm_walk *walk, double from, double to)
{
    if (!load_spans(walk, from, to))
        return TSM_ERROR_MEMORY;
    tsm_status status = TSM_OK;
    double run_end = from, stop = from, most_steps = MOST_STEPS + 4 * M_PI / walk->slope;
    tsm_curve_point here = tsm_curve_point_at(walk->cubics.at, from);
    for (size_t steps = 0, in_span = 0, stalls = 0; here.t < to && status == TSM_OK; steps++) {
        if (here.t == here.span->end) /* a span is exact at its start */
            here = tsm_curve_point_at(here.span + 1, here.t);
        const tsm_span_cubic *span = here.span;
        if (here.t == run_end)
            run_end = end_of_run(walk, span, to);
        if (here.t == stop) {
            double margin = SAME_PLACE * (span->end - span->start) + 64 * DBL_EPSILON * run_end;
            stop = parameter_of_stop(walk, here.t, margin);
            stop = stop < run_end - margin ? stop : run_end;
        }
        bool is_degenerate = (double)++in_span > most_steps || stalls > MOST_STALLS;
        tsm_point before = here.at;
        if (!(is_degenerate ? tsm_walk_add(walk, &here) : walk->step(walk, &here, stop)))
            return TSM_ERROR_MEMORY;
        if (is_degenerate)
            here = tsm_curve_point_at(span, tsm_min(span->end, stop));
        stalls += tsm_magnitude(tsm_sub(here.at, before)) <= span->noise;
        if (here.t >= span->end)
            in_span = stalls = 0;
        status = tsm_progress_step(walk->shaping->progress, steps);
    }
    return status;
}

/* The chord that starts the next step. */
static size_t next_step(tsm_chords chords, size_t i)
{
    do
        i++;
    while (i < chords.count && chords.marks[i].is_inner);
    return i;
}

static double chord_start(const tsm_walk *walk, tsm_chords chords, size_t i)
{
    return i < chords.count ? chords.marks[i].t : walk->knots[walk->span_count];
}

/* Whether any span under the step from chord i has changed. `span` follows the steps along. */
static bool is_stale(const tsm_walk *walk, tsm_chords chords, size_t i, size_t *span)
{
    while (walk->knots[*span + 1] <= chords.marks[i].t)
        ++*span;
    double end = chord_start(walk, chords, next_step(chords, i));
    for (size_t j = *span; j < walk->span_count && walk->knots[j] < end; j++)
        if (walk->curve->notes.at[j].changed)
            return true;
    return false;
}

/* Replaces the earlier chords from `first` up to `end`. The chord before them ends on the first new
 * point. A refit may have moved that by a rounding error, and then the proof no longer holds for
 * that chord, or for two if they are an arc. */
static tsm_status redo_steps(tsm_walk *walk, tsm_chords earlier, size_t first, size_t end)
{
    tsm_trace *trace = walk->shaping->trace;
    size_t joint = trace->points.count;
    tsm_status status = add_steps(walk, earlier.marks[first].t, chord_start(walk, earlier, end));
    if (status != TSM_OK || first == 0 || joint == trace->points.count)
        return status;
    tsm_mark *last = &trace->marks.at[joint - 1];
    if (!tsm_same(trace->points.at[joint], earlier.points[first]) ||
        last[1].position != earlier.marks[first].position)
        last->leash = last[-last->is_middle].leash = TSM_UNCERTIFIED;
    return TSM_OK;
}

/* Copies the earlier steps that still hold, and makes the others anew. */
static tsm_status renew_steps(tsm_walk *walk, tsm_chords earlier)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0, span = 0; i < earlier.count && status == TSM_OK;) {
        size_t first = i;
        while (i < earlier.count && !is_stale(walk, earlier, i, &span))
            i = next_step(earlier, i);
        for (; first < i; first++)
            if (!tsm_trace_add(walk->shaping->trace, earlier.points[first], earlier.marks[first]))
                return TSM_ERROR_MEMORY;
        while (i < earlier.count && is_stale(walk, earlier, i, &span))
            i = next_step(earlier, i);
        if (first < i)
            status = redo_steps(walk, earlier, first, i);
    }
    return status;
}

/* The shift to one side that would change the area of a closed edge by AREA_SHARE. An open edge is
 * taken for a side of a square. */
static double most_shift(const tsm_zone *zone)
{
    double length = tsm_path_length(zone->points, zone->segments + 1);
    double width = tsm_zone_is_closed(zone)
                       ? fabs(tsm_ring_twice_area(zone->points, zone->segments + 1)) / (2 * length)
                       : length / 4;
    return tsm_max(AREA_SHARE * width, 8 * zone->noise);
}

tsm_status tsm_walk_curve(const tsm_shaping *shaping, const tsm_curve *curve, tsm_chords earlier,
                          tsm_step_fn step)
{
    tsm_walk walk = {.shaping = shaping,
                     .curve = curve,
                     .step = step,
                     .slope = tan(ANGLE_SHARE * shaping->max_angle / 2),
                     .most_shift = most_shift(shaping->zone),
                     .knots = curve->spline.knots.at + 3,
                     .span_count = tsm_spline_spans(&curve->spline)};
    tsm_status status = earlier.count
                            ? renew_steps(&walk, earlier)
                            : add_steps(&walk, walk.knots[0], walk.knots[walk.span_count]);
    free(walk.cubics.at);
    return status;
}
