/* What squared distance minimization minimises over one span of a patch. */
#ifndef TSM_SDM_ENERGY_H
#define TSM_SDM_ENERGY_H

#include "fit/sdm/patch.h"

/* In a change d of the span's eight coefficients, those of x first: d^T form d - 2 pull . d. */
typedef struct {
    double form[8][8], pull[8];
} tsm_energy;

/* The weighted error terms of the span's ties, which start at `tie`, and a little bending. Returns
 * the first tie of the next span. */
const tsm_tie *tsm_energy_start(tsm_energy *e, const tsm_patch *patch, int span,
                                const tsm_cubic *cubic, const tsm_tie *tie);

/* Adds the fourth power of the bend's ratio, which keeps a tip from becoming a spike. */
void tsm_energy_add_bend(tsm_energy *e, const tsm_cubic *cubic, const tsm_bend *bend);

#endif
