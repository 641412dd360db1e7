/* One step of squared distance minimization on a patch. */
#ifndef TSM_SDM_SOLVE_H
#define TSM_SDM_SOLVE_H

#include "fit/sdm/patch.h"

/* What a step takes into account; each includes those before it. The points alone make a linear
 * problem, which needs no good start. */
typedef enum { TSM_POINTS, TSM_BENDS, TSM_KNOTS } tsm_scope;

/* Moves the free control points, and with TSM_KNOTS the knots, to where the energy is least. False
 * if that is not determined, or against a tangent. */
bool tsm_sdm_step(tsm_patch *patch, tsm_scope scope);

#endif
