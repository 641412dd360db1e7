/* What squared distance minimization minimises over one span of a patch. */
#ifndef TSM_SDM_ENERGY_H
#define TSM_SDM_ENERGY_H

#include "fit/sdm/patch.h"

/* The energy as a function of a change d in the span's eight coefficients, those of x first:
 * d^T quadratic d - 2 linear . d. */
typedef struct {
    double quadratic[8][8], linear[8];
} tsm_energy;

/* Sets the energy to the weighted error terms of the span's data points, which start at `point`,
 * and a little bending. Returns the first point of the next span. */
const tsm_data_point *tsm_energy_start(tsm_energy *e, const tsm_patch *patch, int span,
                                       const tsm_cubic *cubic, const tsm_data_point *point);

/* Adds the fourth power of the bend's ratio, which keeps a tip from becoming a spike. */
void tsm_energy_add_bend(tsm_energy *e, const tsm_cubic *cubic, const tsm_sharpest_bend *bend);

#endif
