/* The method of Held and Kaaser, "C2 Approximation of Planar Curvilinear Profiles by Cubic
 * B-Splines": a uniform cubic B-spline whose control points lie on the medial line of the drawn
 * zone, refined from the top down until it fits. It needs the zone's outline. */
#ifndef TSM_TOPDOWN_H
#define TSM_TOPDOWN_H

#include "fit/curve.h"

/* The three functions of a tsm_method. */
void *tsm_topdown_start(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress);
tsm_status tsm_topdown_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck);
void tsm_topdown_free(void *fitter);

#endif
