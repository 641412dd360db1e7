/* A spline as a polyline, with vertices where the turning angle or the deviation calls for them. */
#ifndef TSM_DENSIFY_H
#define TSM_DENSIFY_H

#include "fit/method.h"
#include "shape/trace.h"

/* The chords that an earlier fit of the same curve gave; none the first time. */
typedef struct {
    const tsm_point *points;
    const tsm_mark *marks;
    size_t count;
} tsm_chords;

/* Appends the vertex that starts each chord; the caller adds the curve's last point. Earlier chords
 * are copied, with their verdicts, where the curve has not changed. `max_angle` is in radians. */
tsm_status tsm_densify(const tsm_curve *curve, tsm_chords earlier, double max_angle,
                       tsm_trace *trace, tsm_watch *watch);

#endif
