/* How a patch's curve lies against its ties, and how it bends. */
#ifndef TSM_SDM_MEASURE_H
#define TSM_SDM_MEASURE_H

#include "fit/sdm/patch.h"

/* Moves each tie to its foot on the curve, as far as their order allows. */
void tsm_sdm_find_feet(tsm_patch *patch);

/* Sets the ties' error terms and ratios, and the bends. Returns the largest ratio of a tie. */
double tsm_sdm_measure(tsm_patch *patch);

/* False if the curve is beyond the tolerance halfway between two ties, and then `fault` is the t.
 */
bool tsm_sdm_holds_between(const tsm_patch *patch, const tsm_lsq *fit, double *fault);

/* About the least radius of the cubic, and the u that has it. */
double tsm_sdm_sharpest(const tsm_cubic *cubic, double *where);

/* The sum of the turns to both sides, in radians. */
double tsm_sdm_turning(const tsm_patch *patch);

#endif
