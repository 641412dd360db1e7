#include "fit/adjust.h"

enum { STEERED_SPANS = 3 };

#define COPY(to, from) ((to).count = 0, TSM_APPEND(to, from))

bool tsm_curve_copy_spline(tsm_curve *to, const tsm_curve *from)
{
    to->spline.origin = from->spline.origin;
    to->spline.periodic = from->spline.periodic;
    return COPY(to->spline.knots, from->spline.knots) &&
           COPY(to->spline.controls, from->spline.controls) && COPY(to->notes, from->notes);
}

/* Makes the array one longer by doubling item i. The memory must be reserved. */
#define OPEN_GAP(array, i)                                                                         \
    memmove((array).at + (i) + 1, (array).at + (i), ((array).count++ - (i)) * sizeof *(array).at)

/* Boehm's knot insertion. */
bool tsm_curve_add_knot(tsm_curve *curve, double t)
{
    tsm_spline *s = &curve->spline;
    if (!TSM_RESERVE(s->knots, s->knots.count + 1) ||
        !TSM_RESERVE(s->controls, s->controls.count + 1) ||
        !TSM_RESERVE(curve->notes, curve->notes.count + 1))
        return false;
    const double *k = s->knots.at;
    tsm_point *c = s->controls.at;
    size_t span = 0;
    while (k[span + 4] <= t)
        span++;
    OPEN_GAP(s->controls, span + 3);
    for (size_t i = span + 3; i > span; i--)
        c[i] = tsm_lerp(c[i - 1], c[i], (t - k[i]) / (k[i + 3] - k[i]));
    OPEN_GAP(s->knots, span + 4);
    s->knots.at[span + 4] = t;
    OPEN_GAP(curve->notes, span);
    return true;
}

/* The i-th control point, counted from an end. */
static tsm_point *control_from(const tsm_spline *s, int end, size_t i)
{
    return &s->controls.at[end ? s->controls.count - 1 - i : i];
}

/* The distance, in the parameter, from an end to the i-th knot counted from there. */
static double knot_from(const tsm_spline *s, int end, size_t i)
{
    const double *k = s->knots.at, *last = k + s->knots.count - 1;
    return end ? *last - *(last - i) : k[i] - *k;
}

/* The same for the i-th control point's Greville abscissa: the mean of its three knots. */
static double greville_from(const tsm_spline *s, int end, size_t i)
{
    return (knot_from(s, end, i + 1) + knot_from(s, end, i + 2) + knot_from(s, end, i + 3)) / 3;
}

tsm_point tsm_curve_end_handle(const tsm_curve *curve, int end)
{
    return tsm_sub(*control_from(&curve->spline, end, 1), *control_from(&curve->spline, end, 0));
}

/* Adds knots so that about STEERED_SPANS spans or more lie within `extent` of the end. */
static bool divide_end(tsm_curve *curve, int end, double extent)
{
    const tsm_spline *s = &curve->spline;
    double step = extent / STEERED_SPANS;
    for (size_t i = 3; knot_from(s, end, i) < extent - step / 2; i++) {
        double wanted = knot_from(s, end, i) + step;
        if (knot_from(s, end, i + 1) > wanted + step / 2 &&
            !tsm_curve_add_knot(curve, end ? s->knots.at[s->knots.count - 1] - wanted
                                           : s->knots.at[0] + wanted))
            return false;
    }
    return true;
}

/* The move is t (1 - t / extent)^3 times the change of velocity, taken at each control point. */
bool tsm_curve_steer(tsm_curve *curve, int end, tsm_point tangent, double length)
{
    const tsm_spline *s = &curve->spline;
    double speed = tsm_length(tsm_curve_end_handle(curve, end)) / greville_from(s, end, 1);
    double extent = tsm_min(length / speed, knot_from(s, end, s->knots.count - 1) / 2);
    bool is_too_fine = !(extent > 1e-9 * fabs(s->knots.at[end ? s->knots.count - 1 : 0]));
    if (!is_too_fine && !divide_end(curve, end, extent))
        return false;
    tsm_point handle = tsm_curve_end_handle(curve, end);
    tsm_point change = tsm_sub(tsm_scale(tangent, tsm_length(handle)), handle);
    double first = greville_from(s, end, 1);
    size_t i = 1, spans = tsm_spline_spans(s);
    for (; i == 1 || (i + 2 < s->controls.count && greville_from(s, end, i) < extent); i++) {
        double t = greville_from(s, end, i);
        double share = i == 1 ? 1 : t / first * pow((extent - t) / (extent - first), 3);
        *control_from(s, end, i) = tsm_add_scaled(*control_from(s, end, i), change, share);
    }
    for (size_t span = 0; span < i && span < spans; span++)
        curve->notes.at[end ? spans - 1 - span : span].changed = true;
    return true;
}

static tsm_point right_normal(tsm_point from, tsm_point to)
{
    tsm_point along = tsm_sub(to, from);
    return tsm_scale((tsm_point){along.y, -along.x}, 1 / tsm_max(tsm_length(along), DBL_MIN));
}

tsm_point tsm_curve_mitre(const tsm_curve *curve, size_t control, size_t count)
{
    const tsm_point *c = curve->spline.controls.at;
    tsm_point in = right_normal(c[(control + count - 1) % count], c[control]);
    tsm_point out = right_normal(c[control], c[(control + 1) % count]);
    return tsm_scale(tsm_add(in, out), 1 / tsm_max(1 + tsm_dot(in, out), 0.5));
}
