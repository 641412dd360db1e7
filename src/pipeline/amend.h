/* What is asked of an edge beyond its zone, done to the certified curves of any method. A change
 * stands only if it is certified in turn, so the edge is certified afterwards too. The methods
 * cannot go on from the changed curves. */
#ifndef TSM_AMEND_H
#define TSM_AMEND_H

#include "pipeline/work.h"

/* Turns the ends to the zone's headings. */
tsm_status tsm_amend_headings(tsm_work *work);

/* Moves the curves sideways until the edge has gained no more area than it may, and books what it
 * has gained. */
tsm_status tsm_amend_area(tsm_work *work, tsm_area_account *account);

/* The curves and the trace of a certified edge, to go back to. Start from zeros. */
typedef struct {
    tsm_section *sections;
    size_t count;
    tsm_trace trace;
} tsm_snapshot;

/* Both are false when memory is short. */
bool tsm_snapshot_take(tsm_snapshot *snapshot, const tsm_work *work);
bool tsm_snapshot_restore(const tsm_snapshot *snapshot, tsm_work *work);

void tsm_snapshot_free(tsm_snapshot *snapshot);

#endif
