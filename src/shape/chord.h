/* Steps along a spline in chords that are as long as the angle and the slack allow. */
#ifndef TSM_CHORD_H
#define TSM_CHORD_H

#include "geom/spline.h"

/* One span, ready to evaluate. */
typedef struct {
    tsm_cubic cubic;
    double start, end, per_length;
    double slack;    /* how far a chord may stray from it */
    double noise;    /* the rounding error of a written point */
    double rounding; /* how far that will be moved onto a grid; or 0 */
} tsm_span_cubic;

/* A point of a spline, relative to its origin. */
typedef struct {
    const tsm_span_cubic *span;
    double t;
    tsm_point at, velocity;
} tsm_curve_point;

/* Evaluates at t, looking on from `span`. There must be a span that ends at t or later. */
tsm_curve_point tsm_curve_point_at(const tsm_span_cubic *span, double t);

/* The far end, `end` at most, of a chord that stays within the spans' slack and meets the curve,
 * at both its ends, at an angle whose tangent is `slope` at most. Two such chords in a row turn by
 * twice that angle at most, whenever each of them was made. At a cusp no chord will do, and it
 * returns a very short one. */
tsm_curve_point tsm_chord_next(const tsm_curve_point *from, double end, double slope);

#endif
