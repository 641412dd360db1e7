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

void tsm_spline_free(tsm_spline *spline)
{
    free(spline->knots.at);
    free(spline->controls.at);
    *spline = (tsm_spline){0};
}
