/* The default method: weighted least squares, with a knot added wherever the curve leaves its zone.
 * Only the control points around new knots are solved for again. */
#ifndef TSM_LSQ_H
#define TSM_LSQ_H

#include "fit/curve.h"

/* The three functions of a tsm_method. */
void *tsm_lsq_start(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress);
tsm_status tsm_lsq_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck);
void tsm_lsq_free(void *fitter);

#endif
