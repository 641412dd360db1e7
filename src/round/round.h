/* Puts the finished lines on a grid, and keeps their topology and their distance from the input.
 *
 * Vertices that add little are dropped. The others then go to grid points one by one, each by a
 * proved move (certify/rounding.h), so the linework is sound at all times. One that finds no grid
 * point has its neighbours pushed away. If that fails too, the grid is too coarse for the place:
 * the tolerance gives way first, then the topology between features, and last that within one.
 */
#ifndef TSM_ROUND_H
#define TSM_ROUND_H

#include "round/linework.h"

/* In cells: how far the nearest grid point can be, rounded up. */
#define TSM_ROUNDING_REACH 0.72

/* Places or drops every vertex. */
tsm_status tsm_round(tsm_linework *work, tsm_progress *progress);

/* A point's part in a trial. */
enum { TSM_LEFT_OUT, TSM_TRIED, TSM_JUDGED };

/* Rounds the points of the curves that are `chosen`, and says whether those that are judged have
 * found their places with ease, and with every promise kept. */
tsm_status tsm_round_trial(tsm_linework *work, const uint8_t *chosen, bool *succeeds,
                           tsm_progress *progress);

/* How the chord from a vertex stands to the curves; for a lone point, how that does. */
tsm_chord_offset tsm_round_offset(const tsm_linework *work, const tsm_vertex *from);

#endif
