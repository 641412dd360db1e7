/* What lies across the gaps on the two sides of a line. */
#ifndef TSM_NEAREST_H
#define TSM_NEAREST_H

#include "relax/step.h"

#define TSM_NO_SEGMENT UINT32_MAX

/* Finds the nearest segments to the right and to the left of some vertices that follow each other
 * on a line: TSM_LEAF_SEGMENTS at most, or one of a rigid ring, which only looks outwards. */
void tsm_find_nearest(const tsm_relax_step *step, uint32_t first, uint32_t count,
                      uint32_t segments[][2]);

#endif
