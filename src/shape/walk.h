/* A walk along a curve in steps that a form chooses. After a refit it repeats only the steps over
 * spans that changed. */
#ifndef TSM_WALK_H
#define TSM_WALK_H

#include "fit/method.h"
#include "shape/chord.h"
#include "shape/trace.h"

/* The chords that an earlier fit of the same curve gave; none the first time. */
typedef struct {
    const tsm_point *points;
    const tsm_mark *marks;
    size_t count;
} tsm_chords;

/* Whether all chords of a short trace are in the zone. */
typedef bool (*tsm_trial_fn)(const tsm_zone *zone, const tsm_trace *trial);

/* What a form works with. */
typedef struct {
    const tsm_zone *zone;
    tsm_trial_fn is_in_zone;
    double max_angle; /* radians */
    tsm_trace *trace; /* is appended to */
    tsm_progress *progress;
    tsm_numbers
        stops;       /* positions that must each get a vertex; rising, and on a ring in two laps */
    double rounding; /* how far the written points will be moved onto a grid; or 0 */
    bool is_last_resort; /* the curve is to be written however many points that takes */
} tsm_shaping;

/* The first stop after a position, or infinity. */
double tsm_stop_after(const tsm_shaping *shaping, double position);

typedef struct tsm_walk tsm_walk;

/* Appends the point at `here`, and any that follow it inside one step, and moves `here` to the
 * step's end, which is `stop` at most. False when memory is short. */
typedef bool (*tsm_step_fn)(tsm_walk *walk, tsm_curve_point *here, double stop);

struct tsm_walk {
    const tsm_shaping *shaping;
    const tsm_curve *curve;
    tsm_step_fn step;
    double slope;        /* the tangent of half the largest turn between chords */
    double most_shift;   /* how far a step of arcs may lie to one side of the spline, on average */
    const double *knots; /* from the start of span 0 */
    size_t span_count;
    size_t span, match; /* the span and the point of the matching that it has come to */
    TSM_ARRAY(tsm_span_cubic) cubics; /* the spans that are being walked */
};

/* Appends the point that starts each chord; the caller adds the curve's last point. Earlier chords
 * are copied, with their proved leashes, where the curve has not changed. */
tsm_status tsm_walk_curve(const tsm_shaping *shaping, const tsm_curve *curve, tsm_chords earlier,
                          tsm_step_fn step);

/* The position on the edge that is matched with t. */
double tsm_walk_position(tsm_walk *walk, double t);

/* Appends the curve's point at the sample. */
bool tsm_walk_add(tsm_walk *walk, const tsm_curve_point *sample);

#endif
