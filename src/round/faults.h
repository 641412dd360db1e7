/* Where the grid has been too coarse, and what grid would do. */
#ifndef TSM_FAULTS_H
#define TSM_FAULTS_H

#include "round/linework.h"

typedef enum {
    TSM_NO_FAULT,
    TSM_TOO_FAR,   /* the chord is not proved to be within the tolerance */
    TSM_TOO_CLOSE, /* it has not kept the clearance */
    TSM_NO_ROOM    /* it has come to its place without a proof of the topology */
} tsm_grid_fault;

/* The fault of the chord from a vertex of rounded linework, if one starts there. */
tsm_grid_fault tsm_grid_fault_of(const tsm_linework *work, const tsm_vertex *from);

/* Gives the linework's own step if it has no faults. Else rounds their surroundings again at finer
 * and finer steps, down to `least`, and gives the first that does with ease; or 0. */
tsm_status tsm_step_needed(const tsm_linework *work, double least, double *step,
                           tsm_progress *progress);

#endif
