/* An edge in the making, and the judging of its curves. */
#ifndef TSM_WORK_H
#define TSM_WORK_H

#include "pipeline/edge.h"
#include "pipeline/sections.h"
#include "shape/walk.h"
#include "zone/outline.h"

typedef struct {
    const tsm_task *task;
    tsm_tally *tally;
    double clock;
    tsm_zone zone;
    tsm_outline outline;
    tsm_plan plan;
    tsm_trace trace, earlier;
    tsm_trace splines; /* as they were last judged */
    tsm_fault_list faults;
    tsm_numbers stuck;
} tsm_work;

/* Books the time since the last stage ended, and passes the status on. */
tsm_status tsm_work_finish_stage(tsm_work *work, tsm_edge_stage stage, tsm_status status);

tsm_shaping tsm_work_shaping(tsm_work *work, tsm_trace *trace);

/* Shapes the plan's curves into the trace, and certifies that. Each fault goes to its section. */
tsm_status tsm_work_judge(tsm_work *work);

void tsm_work_free(tsm_work *work);

#endif
