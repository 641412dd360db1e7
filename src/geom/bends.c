#include "geom/bends.h"

/* The curvature has the sign of a (1 - u)^2 + b u (1 - u) + c u^2, where a, b and c are the cross
 * products of the control polygon's legs. Between its ends that takes the sign of b if they are of
 * another sign and b^2 > 4 a c. */
void tsm_bends_add_bezier(tsm_bends *bends, const tsm_bezier *bezier, double noise)
{
    const tsm_point *p = bezier->p;
    tsm_point first = tsm_sub(p[1], p[0]), middle = tsm_sub(p[2], p[1]), last = tsm_sub(p[3], p[2]);
    double b = tsm_cross(first, last);
    tsm_bends_add(bends, tsm_bend_of(first, middle, noise));
    if (b * b > 4 * tsm_cross(first, middle) * tsm_cross(middle, last))
        tsm_bends_add(bends, tsm_bend_of(first, last, 2 * noise));
    tsm_bends_add(bends, tsm_bend_of(middle, last, noise));
}

static void add_corners(tsm_bends *bends, const tsm_point *p, size_t count, bool closed,
                        double noise)
{
    for (size_t i = 1; i + !closed < count; i++) {
        tsm_point next = p[i + 1 < count ? i + 1 : 1];
        tsm_bends_add(bends, tsm_bend_of(tsm_sub(p[i], p[i - 1]), tsm_sub(next, p[i]), noise));
    }
}

size_t tsm_spline_inflections(const tsm_spline *spline, double noise)
{
    tsm_bends bends = {0};
    const tsm_point *p = spline->controls.at;
    size_t count = spline->controls.count;
    bool closed = spline->periodic;
    if (tsm_spline_degree(spline) == 1) {
        closed = tsm_same(p[0], p[count - 1]);
        add_corners(&bends, p, count, closed, noise);
    } else {
        for (size_t i = 0; i < tsm_spline_spans(spline); i++) {
            tsm_bezier bezier = tsm_spline_bezier(spline, i);
            tsm_bends_add_bezier(&bends, &bezier, noise);
        }
    }
    return bends.inflections + (closed && bends.first != bends.last);
}
