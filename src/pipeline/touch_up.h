/* What is asked of an edge beyond its zone, done to the certified curves of any method. A change
 * stands only if it is certified in turn, so the edge is certified afterwards too. The methods
 * cannot go on from the changed curves. */
#ifndef TSM_TOUCH_UP_H
#define TSM_TOUCH_UP_H

#include "pipeline/edge_state.h"

/* Turns the ends of the curves to the tangents that they share with other edges. */
tsm_status tsm_share_tangents(tsm_edge_state *state);

/* Moves the curves sideways until the edge has gained no more area than it may, and notes in the
 * account what it has gained. */
tsm_status tsm_keep_area(tsm_edge_state *state, tsm_area_account *account);

/* The curves and the trace of a certified edge, to go back to. Start from zeros. */
typedef struct {
    tsm_section *sections;
    size_t count;
    tsm_trace trace;
} tsm_snapshot;

/* Copies the edge's curves and trace into the snapshot. False when memory is short. */
bool tsm_snapshot_take(tsm_snapshot *snapshot, const tsm_edge_state *state);

/* Puts them back, and clears the faults. False when memory is short. */
bool tsm_snapshot_restore(const tsm_snapshot *snapshot, tsm_edge_state *state);

/* Frees the copies. */
void tsm_snapshot_free(tsm_snapshot *snapshot);

#endif
