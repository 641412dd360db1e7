/* The method of Deng and Yang, "A local fitting algorithm for converting planar curves to
 * B-splines". It adds no inflection to those of the input.
 *
 *     fair -> sample -> pieces -> merge -> export
 *
 * The paper starts from points and tangents of a smooth curve. The first two steps make such a
 * curve of a polyline; the next two are the paper's. Each step may leave out bends of the one
 * before and never adds one, and each may use more of the zone than the one before.
 */
#ifndef TSM_LOCAL_H
#define TSM_LOCAL_H

#include "fit/curve.h"

/* The three functions of a tsm_method. */
void *tsm_local_start(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress);
tsm_status tsm_local_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck);
void tsm_local_free(void *fitter);

#endif
