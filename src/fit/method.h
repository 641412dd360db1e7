/* What a fitting method is: a stretch of an edge and its zone in, a spline out.
 *
 * A method only has to be nearly right. The certifier judges what is written, and the method is
 * told of each fault and fits again. To add one, give it a folder and a row in method.c.
 */
#ifndef TSM_METHOD_H
#define TSM_METHOD_H

#include "fit/curve.h"

typedef struct {
    const char *name;
    /* A fitter for the stretch, or NULL when memory is short. The zone outlives it. */
    void *(*start)(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress);
    /* Fills the curve, which is empty at the first call and as the method left it at later ones,
     * keeping closer to the input at each fault than it did before. Where it cannot, it adds the
     * position to `stuck`, and the curve will not be used. */
    tsm_status (*fit)(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck);
    void (*free)(void *fitter);
    bool needs_outline;     /* the zone must have its outline, which takes the Voronoi diagram */
    bool implies_keep_zone; /* it is defined by the zone of the input, so nothing is relaxed */
} tsm_method;

/* The methods, for index 0, 1, ... until NULL. The first is the default. */
const tsm_method *tsm_method_at(size_t index);

#endif
