/* Few straight segments in the zone, with no smoothing. From each corner the farthest node that a
 * segment can reach is found by doubling and bisection (Kaaser's thesis, algorithm 5). The nodes
 * are the input's own vertices, or those of its offset line if the band does not hold the input. */
#ifndef TSM_SIMPLIFY_H
#define TSM_SIMPLIFY_H

#include "shape/walk.h"

/* Fills the curve with a spline of degree 1. Like a method's `fit`, it keeps closer to the input at
 * each fault than it did before, and adds to `stuck` the positions where it cannot. */
tsm_status tsm_simplify(const tsm_shaping *shaping, tsm_stretch stretch, tsm_faults faults,
                        tsm_curve *curve, tsm_numbers *stuck);

/* Appends the point that starts each segment of such a curve. */
bool tsm_simplify_trace(const tsm_curve *curve, tsm_trace *trace);

#endif
