/* An edge while it is being smoothed, and the steps from its curves to a certified trace. */
#ifndef TSM_EDGE_STATE_H
#define TSM_EDGE_STATE_H

#include "pipeline/edge.h"
#include "pipeline/sections.h"
#include "shape/walk.h"
#include "zone/outline.h"

typedef struct {
    const tsm_edge_settings *settings;
    tsm_stats *stats;
    double clock; /* when the last stage ended */
    tsm_zone zone;
    tsm_outline outline;
    tsm_plan plan;
    tsm_trace trace, earlier; /* the latest line, and the one before */
    tsm_trace splines;        /* the curves themselves, as they were last certified */
    tsm_fault_list faults;    /* that the certifier last found */
    tsm_numbers stuck;        /* positions where the last fit could not come closer */
    tsm_numbers stops; /* positions where the profile of Z needs a vertex; see shape/walk.h */
} tsm_edge_state;

/* Adds the time since the last stage ended to this stage, and returns the status unchanged. */
tsm_status tsm_edge_state_finish_stage(tsm_edge_state *state, tsm_edge_stage stage,
                                       tsm_status status);

/* What a form needs to write this edge's curves into the trace. */
tsm_shaping tsm_edge_state_shaping(tsm_edge_state *state, tsm_trace *trace);

/* Shapes the plan's curves into the trace, and certifies that. Each fault goes to its section. */
tsm_status tsm_shape_and_certify(tsm_edge_state *state);

/* Frees all that the state holds. */
void tsm_edge_state_free(tsm_edge_state *state);

#endif
