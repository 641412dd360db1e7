#include "geom/spline.h"

bool tsm_spline_set_polyline(tsm_spline *spline, const tsm_point *points, const double *chosen,
                             size_t count)
{
    if (!TSM_RESERVE(spline->knots, count + 2) || !TSM_RESERVE(spline->controls, count))
        return false;
    double *knots = spline->knots.at;
    for (size_t i = 0; i < count; i++) {
        knots[i + 1] = chosen ? chosen[i] : (double)i;
        spline->controls.at[i] = points[(size_t)knots[i + 1]];
    }
    knots[0] = knots[1];
    knots[count + 1] = knots[count];
    spline->knots.count = count + 2;
    spline->controls.count = count;
    spline->origin = (tsm_point){0, 0};
    spline->periodic = false;
    return true;
}

void tsm_spline_round(tsm_spline *spline)
{
    for (size_t i = 0; i < spline->controls.count; i++)
        spline->controls.at[i] =
            tsm_sub(tsm_add(spline->origin, spline->controls.at[i]), spline->origin);
}

void tsm_spline_make_absolute(tsm_spline *spline, tsm_point start, tsm_point end)
{
    tsm_point *controls = spline->controls.at;
    for (size_t i = 0; i < spline->controls.count; i++)
        controls[i] = tsm_add(spline->origin, controls[i]);
    spline->origin = (tsm_point){0, 0};
    if (spline->periodic)
        return;
    controls[0] = start;
    controls[spline->controls.count - 1] = end;
}

void tsm_spline_free(tsm_spline *spline)
{
    free(spline->knots.at);
    free(spline->controls.at);
    *spline = (tsm_spline){0};
}

void tsm_spline_extend_knots(tsm_spline *spline)
{
    size_t spans = tsm_spline_spans(spline);
    double *knots = spline->knots.at + 3, end = knots[spans];
    for (size_t i = 1; i <= 3; i++) {
        spline->knots.at[3 - i] = spline->periodic ? knots[spans - i] - end : 0;
        knots[spans + i] = spline->periodic ? end + knots[i] : end;
    }
}
