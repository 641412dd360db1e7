/* How a patch's curve lies against its points, and how it bends. */
#ifndef TSM_SDM_MEASURE_H
#define TSM_SDM_MEASURE_H

#include "fit/sdm/patch.h"

/* Moves each point to its foot on the curve, as far as their order allows. */
void tsm_sdm_find_feet(tsm_patch *patch);

/* Sets the points' error terms and ratios, and the bends. Returns the largest ratio of a point. */
double tsm_sdm_measure(tsm_patch *patch);

/* Whether the curve is within the tolerance halfway between each two data points. If not, `fault`
 * is the t of a failure. */
bool tsm_sdm_holds_between(const tsm_patch *patch, const tsm_lsq *fit, double *fault);

/* About the least radius of the cubic, and the u that has it. */
double tsm_sdm_sharpest(const tsm_cubic *cubic, double *where);

/* The sum of the turns to both sides, in radians. */
double tsm_sdm_turning(const tsm_patch *patch);

#endif
