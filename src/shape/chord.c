#include "shape/chord.h"

/* A chord is taken once it uses this much of its allowance; each try aims at the middle. */
#define GOOD_ENOUGH 0.95
#define AIM 0.98

enum { MOST_TRIES = 40, PATIENCE = 5 };

static inline tsm_curve_point sample_span(const tsm_span_cubic *span, double t)
{
    double u = (t - span->start) * span->per_length;
    return (tsm_curve_point){span, t, tsm_cubic_at(&span->cubic, u),
                             tsm_scale(tsm_cubic_velocity(&span->cubic, u), span->per_length)};
}

tsm_curve_point tsm_curve_point_at(const tsm_span_cubic *span, double t)
{
    while (span->end < t)
        span++;
    return sample_span(span, t);
}

/* The tangent of the angle between the chord and the curve's direction; large from a right angle
 * on. */
static inline double slope_between(tsm_point chord, tsm_point velocity)
{
    double along = tsm_dot(chord, velocity), across = fabs(tsm_cross(chord, velocity));
    return along > 0.1 * across ? across / along : 10;
}

/* The offsets of a cubic from the chord's line, times the chord's length, are bounded by those of
 * the Bezier points of its two halves. */
static inline double offset_bound(tsm_point base, tsm_point chord, const tsm_curve_point *a,
                                  const tsm_curve_point *b)
{
    double third = (b->t - a->t) * (1.0 / 3);
    double y0 = tsm_cross(chord, tsm_sub(a->at, base)), y3 = tsm_cross(chord, tsm_sub(b->at, base));
    double y1 = y0 + third * tsm_cross(chord, a->velocity);
    double y2 = y3 - third * tsm_cross(chord, b->velocity);
    double outer = tsm_max(tsm_max(fabs(y0), fabs(y3)), tsm_max(fabs(y0 + y1), fabs(y2 + y3)) / 2);
    return tsm_max(outer, tsm_max(fabs(y0 + 2 * y1 + y2), fabs(y1 + 2 * y2 + y3)) / 4);
}

/* The share of its allowance that a chord uses. On a circle it grows in step with the chord. */
static double allowance_used(const tsm_curve_point *from, const tsm_curve_point *to, double slope)
{
    tsm_point chord = tsm_sub(to->at, from->at);
    double steepest =
        tsm_max(slope_between(chord, from->velocity), slope_between(chord, to->velocity));
    double offset = 0;
    tsm_curve_point a = *from;
    for (const tsm_span_cubic *span = from->span; span < to->span; span++) {
        tsm_curve_point b = sample_span(span, span->end);
        steepest = tsm_max(steepest, slope_between(chord, b.velocity));
        offset = tsm_max(offset, offset_bound(from->at, chord, &a, &b) / span->slack);
        a = b;
    }
    offset = tsm_max(offset, offset_bound(from->at, chord, &a, to) / to->span->slack);
    /* Rounding its ends may turn a very short chord. On a grid, that does not matter for one that
     * is still within a cell of the curve once it has been rounded. */
    double length2 = tsm_length2(chord), noise = 2 * to->span->noise;
    if (length2 * slope * slope > 2 * to->span->rounding * to->span->rounding)
        noise += 2 * to->span->rounding;
    if (noise * noise > 1e-6 * slope * slope * length2)
        steepest += tsm_min(noise / sqrt(length2), slope / 2);
    double by_angle = steepest / slope;
    double square = by_angle * by_angle;
    return offset * offset <= square * square * length2 ? by_angle : sqrt(offset / sqrt(length2));
}

/* The step that would be right if the curvature stayed as it is; two spans at most. */
static double first_guess(const tsm_curve_point *from, double slope)
{
    const tsm_span_cubic *span = from->span;
    double u = (from->t - span->start) * span->per_length;
    double turning = fabs(tsm_cross(from->velocity, tsm_cubic_acceleration(&span->cubic, u))) *
                     span->per_length * span->per_length;
    double wanted = 2 * AIM * slope * tsm_length2(from->velocity);
    double length = span->end - span->start;
    return wanted < 2 * length * turning ? tsm_max(wanted / turning, 1e-6 * length) : 2 * length;
}

tsm_curve_point tsm_chord_next(const tsm_curve_point *from, double end, double slope)
{
    double rest = end - from->t, shortest = 64 * DBL_EPSILON * end;
    double good = 0, bad = INFINITY, step = first_guess(from, slope);
    tsm_curve_point best = *from, tried = *from;
    for (int tries = 1; tries <= MOST_TRIES; tries++) {
        step = tsm_max(step, shortest);
        tried = tsm_curve_point_at(from->span, step < rest - shortest ? from->t + step : end);
        step = tried.t - from->t;
        double used = allowance_used(from, &tried, slope);
        if (used <= 1) {
            best = tried;
            good = step;
            if (used >= GOOD_ENOUGH || tried.t == end)
                break;
        } else {
            bad = step;
        }
        if (good > (tries < PATIENCE ? GOOD_ENOUGH : 0.7) * bad)
            break;
        /* Near an inflection the share used grows with the square of the step; damp for that. */
        double factor = AIM / tsm_max(used, 0.01);
        step *= factor > 0.8 && factor < 1.25 ? factor : sqrt(factor);
        if (step <= good || step >= bad)
            step = (good + bad) / 2;
    }
    if (good == 0)
        return tried;
    /* Rather two chords of a length than a long one and a stub. */
    if (best.t < end && rest < 1.3 * good) {
        tried = tsm_curve_point_at(from->span, from->t + rest / 2);
        if (allowance_used(from, &tried, slope) <= 1)
            return tried;
    }
    return best;
}
