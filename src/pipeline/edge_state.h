/* An edge in the making, and the judging of its curves. */
#ifndef TSM_EDGE_STATE_H
#define TSM_EDGE_STATE_H

#include "pipeline/edge.h"
#include "pipeline/sections.h"
#include "shape/walk.h"
#include "zone/outline.h"

typedef struct {
    const tsm_edge_settings *settings;
    tsm_stats *stats;
    double clock;
    tsm_zone zone;
    tsm_outline outline;
    tsm_plan plan;
    tsm_trace trace, earlier;
    tsm_trace splines; /* as they were last judged */
    tsm_fault_list faults;
    tsm_numbers stuck;
} tsm_edge_state;

/* Books the time since the last stage ended, and passes the status on. */
tsm_status tsm_edge_state_finish_stage(tsm_edge_state *work, tsm_edge_stage stage,
                                       tsm_status status);

tsm_shaping tsm_edge_state_shaping(tsm_edge_state *work, tsm_trace *trace);

/* Shapes the plan's curves into the trace, and certifies that. Each fault goes to its section. */
tsm_status tsm_edge_state_judge(tsm_edge_state *work);

void tsm_edge_state_free(tsm_edge_state *work);

#endif
