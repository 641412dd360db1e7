#include "fit/curve.h"

void tsm_curve_free(tsm_curve *curve)
{
    tsm_spline_free(&curve->spline);
    free(curve->nodes.at);
    free(curve->matching.at);
    free(curve->notes.at);
    *curve = (tsm_curve){0};
}
