/* From the options to the limits that each edge is held to. */
#ifndef TSM_BUDGET_H
#define TSM_BUDGET_H

#include "graph/grid.h"
#include "pipeline/options.h"
#include "zone/limits.h"

/* The limits that the options ask for, before any is given to an edge. */
typedef struct {
    tsm_limits lines, rings; /* NaN for a side that takes the tolerance */
    double tolerance;        /* of the features that have none of their own */
    double finest; /* half their narrower band: what preparing the input must stay well below */
    double finest_of_all; /* the same among all features that may move */
    double least, most;   /* the range of the edges' larger limits, which the figures report */
} tsm_budget;

/* Fills in the defaults, and refuses limits that leave no band. Turns the features' own tolerances
 * into bare numbers, and locks those that have 0. */
tsm_status tsm_budget_init(tsm_budget *budget, const tsm_options *options, tsm_layer *layer,
                           const tsm_grid *grid, tsm_error *error);

/* False if every feature that may move has a tolerance of its own. */
bool tsm_budget_needs_layer_tolerance(const tsm_options *options, const tsm_layer *layer);

/* If the layer's tolerance was not given and only locked features would take it, they get the
 * largest of the others instead. Unlike the mean segment, a tile knows that. */
void tsm_budget_settle_locks(const tsm_budget *budget, const tsm_options *options,
                             tsm_layer *layer);

/* The most that each step of preparing the input has moved any line, in the unit of the options. */
typedef struct {
    double stroking, snapping, noding, projecting;
    double unit; /* the most that one unit of the coordinates measures */
} tsm_drifts;

/* Sets each edge's drift, finest and widest, and returns its limits less what that has used. But
 * for snapping, what has moved elsewhere takes nothing from an edge. NULL when memory is short or
 * the progress says stop. */
tsm_limits *tsm_budget_edge_limits(tsm_budget *budget, const tsm_layer *layer, tsm_graph *graph,
                                   tsm_drifts most, tsm_progress *progress);

#endif
