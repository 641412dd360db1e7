/* Making room for a vertex that can reach no grid point. */
#ifndef TSM_ROOM_H
#define TSM_ROOM_H

#include "round/choose.h"

/* Pushes all linework within the effort's room about a cell away from the vertex and its segments,
 * the farthest first. `is_crowded` is set if there is so much of it that nothing was tried. False
 * when memory is short. */
bool tsm_make_room(tsm_linework *work, uint32_t vertex, const tsm_effort *effort, bool *is_crowded);

#endif
