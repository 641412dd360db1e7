/* Cubic B-splines with simple knots, which makes them C2, and their Bezier pieces. */
#ifndef TSM_SPLINE_H
#define TSM_SPLINE_H

#include "geom/point.h"

/* Span j runs from knots[j + 3] to knots[j + 4] under controls[j] to controls[j + 3]. An open
 * spline has each end knot four times. A periodic one repeats its first three controls at the end,
 * and its knots go on past both ends with the spacing that they have inside.
 *
 * A polyline is held as an open spline of degree 1, which only the functions that say so take. */
typedef struct {
    tsm_point origin; /* the controls are relative to it */
    tsm_numbers knots;
    tsm_points controls;
    bool periodic;
} tsm_spline;

typedef struct {
    tsm_point p[4];
} tsm_bezier;

/* The ratios by which a span's Bezier points divide its control polygon. */
typedef struct {
    double before, first, second, after, start, end;
} tsm_blend;

/* The ratios for a span, from the lengths of five spans. The one in the middle is its own, and is
 * not zero. */
static inline tsm_blend tsm_blend_of(const double h[5])
{
    double middle = 1 / (h[1] + h[2] + h[3]);
    return (tsm_blend){.before = (h[0] + h[1]) / (h[0] + h[1] + h[2]),
                       .first = h[1] * middle,
                       .second = (h[1] + h[2]) * middle,
                       .after = h[2] / (h[2] + h[3] + h[4]),
                       .start = h[1] / (h[1] + h[2]),
                       .end = h[2] / (h[2] + h[3])};
}

/* The Bezier points of a span, from its ratios and its four controls. */
static inline tsm_bezier tsm_blend_apply(const tsm_blend *b, const tsm_point controls[4])
{
    tsm_point first = tsm_lerp(controls[1], controls[2], b->first);
    tsm_point second = tsm_lerp(controls[1], controls[2], b->second);
    return (tsm_bezier){{tsm_lerp(tsm_lerp(controls[0], controls[1], b->before), first, b->start),
                         first, second,
                         tsm_lerp(second, tsm_lerp(controls[2], controls[3], b->after), b->end)}};
}

/* The parts of a Bezier curve before and after u, by de Casteljau's algorithm. */
static inline void tsm_bezier_split(const tsm_bezier *whole, double u, tsm_bezier *first,
                                    tsm_bezier *second)
{
    const tsm_point *p = whole->p;
    tsm_point start = p[0], end = p[3];
    tsm_point a = tsm_lerp(p[0], p[1], u), b = tsm_lerp(p[1], p[2], u), c = tsm_lerp(p[2], p[3], u);
    tsm_point ab = tsm_lerp(a, b, u), bc = tsm_lerp(b, c, u), cut = tsm_lerp(ab, bc, u);
    *first = (tsm_bezier){{start, a, ab, cut}};
    *second = (tsm_bezier){{cut, bc, c, end}};
}

/* A cubic in powers of u, the form that is quickest to evaluate. */
typedef struct {
    tsm_point c[4];
} tsm_cubic;

/* The same curve in powers of u. */
static inline tsm_cubic tsm_cubic_of(const tsm_bezier *b)
{
    tsm_point d0 = tsm_sub(b->p[1], b->p[0]), d1 = tsm_sub(b->p[2], b->p[1]);
    tsm_point bend = tsm_sub(d1, d0), next_bend = tsm_sub(tsm_sub(b->p[3], b->p[2]), d1);
    return (tsm_cubic){{b->p[0], tsm_scale(d0, 3), tsm_scale(bend, 3), tsm_sub(next_bend, bend)}};
}

/* The point at u, from 0 to 1. */
static inline tsm_point tsm_cubic_at(const tsm_cubic *q, double u)
{
    tsm_point sum = tsm_add_scaled(q->c[1], tsm_add_scaled(q->c[2], q->c[3], u), u);
    return tsm_add_scaled(q->c[0], sum, u);
}

/* The first derivative at u. */
static inline tsm_point tsm_cubic_velocity(const tsm_cubic *q, double u)
{
    return tsm_add_scaled(q->c[1], tsm_add_scaled(q->c[2], q->c[3], 1.5 * u), 2 * u);
}

/* The second derivative at u. */
static inline tsm_point tsm_cubic_acceleration(const tsm_cubic *q, double u)
{
    return tsm_scale(tsm_add_scaled(q->c[2], q->c[3], 3 * u), 2);
}

/* Makes it the polyline through points[chosen[i]], with those numbers as knots; or through all the
 * points if `chosen` is NULL. False when memory is short. */
bool tsm_spline_set_polyline(tsm_spline *spline, const tsm_point *points, const double *chosen,
                             size_t count);

/* Fills in the three knots past each end of a cubic spline, from those of its spans. The first of
 * these is 0. */
void tsm_spline_extend_knots(tsm_spline *spline);

/* Moves each control to where it will be once the origin is added and the sum is rounded. */
void tsm_spline_round(tsm_spline *spline);

/* Adds the origin to the controls, of any degree. That may miss an open spline's ends by a last
 * bit, so they are given. */
void tsm_spline_make_absolute(tsm_spline *spline, tsm_point start, tsm_point end);

/* Frees a spline of any degree, and zeroes it. */
void tsm_spline_free(tsm_spline *spline);

/* The degree: 3, or 1 for a polyline. */
static inline size_t tsm_spline_degree(const tsm_spline *spline)
{
    return spline->knots.count - spline->controls.count - 1;
}

/* How many control points a spline of any degree has, without the repeats of a periodic one. */
static inline size_t tsm_spline_control_points(const tsm_spline *spline)
{
    return spline->controls.count - (spline->periodic ? 3 : 0);
}

/* How many spans a cubic spline has. */
static inline size_t tsm_spline_spans(const tsm_spline *spline)
{
    return spline->controls.count - 3;
}

/* One span as a Bezier curve, relative to the spline's origin. */
static inline tsm_bezier tsm_spline_bezier(const tsm_spline *spline, size_t span)
{
    const double *t = spline->knots.at + span + 1;
    const double h[5] = {t[1] - t[0], t[2] - t[1], t[3] - t[2], t[4] - t[3], t[5] - t[4]};
    tsm_blend blend = tsm_blend_of(h);
    return tsm_blend_apply(&blend, spline->controls.at + span);
}

#endif
