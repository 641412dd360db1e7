/* From the options to the limits that each edge is held to. */
#ifndef TSM_BUDGET_H
#define TSM_BUDGET_H

#include "graph/grid.h"
#include "pipeline/options.h"
#include "zone/limits.h"

/* The limits that the options ask for, before any is given to an edge. */
typedef struct {
    tsm_limits lines, rings;
    double finest;    /* half the narrower band: what preparing the input must stay well below */
    double tolerance; /* the largest limit, which the figures report */
} tsm_budget;

/* Fills in the defaults, and refuses limits that leave no band. */
tsm_status tsm_budget_init(tsm_budget *budget, const tsm_options *options, const tsm_layer *layer,
                           const tsm_grid *grid, tsm_error *error);

/* Returns each edge's limits, less what has been used already by turning arcs into chords
 * (`stroking`) and by rounding crossings (`drift`). NULL when memory is short. */
tsm_limits *tsm_budget_edge_limits(tsm_budget *budget, const tsm_layer *layer,
                                   const tsm_graph *graph, double stroking, double drift);

#endif
