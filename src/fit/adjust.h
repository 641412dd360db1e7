/* Changes to a finished curve of any method. They keep it C2, and know nothing of the zone. */
#ifndef TSM_ADJUST_H
#define TSM_ADJUST_H

#include "fit/curve.h"

/* Those that return a bool return false when memory is short. */

/* Copies the spline and its notes. `to` may hold an earlier copy, whose memory is reused. */
bool tsm_curve_copy_spline(tsm_curve *to, const tsm_curve *from);

/* Adds a knot inside an open cubic spline, which keeps its shape. */
bool tsm_curve_add_knot(tsm_curve *curve, double t);

/* The vector from an open spline's first (end 0) or last (end 1) point to the control point beside
 * it. */
tsm_point tsm_curve_end_handle(const tsm_curve *curve, int end);

/* Bends an open cubic spline so that it leaves that end along the unit tangent. About `length` of
 * the curve changes; with 0, only the control point beside the end moves. */
bool tsm_curve_steer(tsm_curve *curve, int end, tsm_point tangent, double length);

/* How a control point moves when its polygon is offset to the right by 1. `count` is the number of
 * controls, without the repeats of a closed curve. */
tsm_point tsm_curve_mitre(const tsm_curve *curve, size_t control, size_t count);

#endif
