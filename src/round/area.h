/* Giving back the area that rounding has taken or added. */
#ifndef TSM_ROUND_AREA_H
#define TSM_ROUND_AREA_H

#include "round/linework.h"

/* Moves vertices of a placed edge by a cell, the cheapest first, until its area is within its
 * account. Without accounts, an edge that is closed keeps nearly the area of its curve. */
tsm_status tsm_round_keep_area(tsm_linework *work, uint32_t edge, tsm_progress *progress);

#endif
