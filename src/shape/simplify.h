/* Few straight segments in the zone, with no smoothing. Their corners are chosen among nodes
 * (shape/shortcuts.h): the input's own vertices, or those of its offset line if the band does not
 * hold the input.
 *
 * The curve's matching lists all nodes, with their number as t. Its knots are the corners'
 * numbers. */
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
