/* The method of Yang, Wang and Sun, "Control point adjustment for B-spline curve approximation":
 * squared distance minimization, with control points removed while the curve stays in its zone and
 * inserted where it does not. It starts from the result of fit/lsq/lsq.h. */
#ifndef TSM_SDM_H
#define TSM_SDM_H

#include "fit/curve.h"

/* The three functions of a tsm_method. */
void *tsm_sdm_start(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress);
tsm_status tsm_sdm_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck);
void tsm_sdm_free(void *fitter);

#endif
