/* From the options to the limits that each edge is held to. */
#ifndef TSM_BUDGET_H
#define TSM_BUDGET_H

#include "pipeline/options.h"
#include "zone/limits.h"

typedef struct {
    tsm_limits lines, rings;
    double finest;    /* half the narrower band: what preparing the input must stay well below */
    double tolerance; /* the one to report */
} tsm_budget;

/* Fills in the defaults, and refuses limits that leave no band. */
tsm_status tsm_budget_plan(tsm_budget *budget, const tsm_options *options, const tsm_layer *layer,
                           tsm_error *error);

/* Each edge's limits, less what stroking arcs and rounding crossings have already used. NULL when
 * memory is short. */
tsm_limits *tsm_budget_share(tsm_budget *budget, const tsm_layer *layer, const tsm_graph *graph,
                             double stroking, double drift);

#endif
