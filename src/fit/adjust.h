/* Changes to a finished curve of any method. They keep it C2, and know nothing of the zone. */
#ifndef TSM_ADJUST_H
#define TSM_ADJUST_H

#include "fit/method.h"

/* All of these return false when memory is short. */

/* The spline and its notes; `to` may hold an earlier copy. */
bool tsm_curve_copy_spline(tsm_curve *to, const tsm_curve *from);

/* Adds a knot inside an open cubic spline, which keeps its shape. */
bool tsm_curve_add_knot(tsm_curve *curve, double t);

/* From an open spline's first or last point to the control point beside it. */
tsm_point tsm_curve_lead(const tsm_curve *curve, int end);

/* Turns an open cubic spline to leave that end along the tangent. It changes for about that length,
 * or with 0 only where its one control point reaches. */
bool tsm_curve_steer(tsm_curve *curve, int end, tsm_point tangent, double length);

/* How a control point moves when its polygon is offset to the right by 1. `count` is the number of
 * controls, without the repeats of a closed curve. */
tsm_point tsm_curve_mitre(const tsm_curve *curve, size_t control, size_t count);

#endif
