/* Keeping the areas of rings. Each edge gives back what it takes, so a ring of many edges keeps its
 * area too, and so do its neighbours. Areas are in the measure of tsm_globe_area(). */
#ifndef TSM_AREAS_H
#define TSM_AREAS_H

#include "graph/graph.h"

/* The share by which a ring's area may change. */
#define TSM_AREA_PROMISE 1e-3

/* How much area an edge may gain or lose, and how much it has gained. */
typedef struct {
    double allowed; /* infinite for an edge of no ring */
    double gained;  /* by a ring that runs anticlockwise along the edge */
    double moved;   /* what it had gained before its curve was fitted */
} tsm_area_account;

/* What an edge gains by going from one line to another, each with so many segments. */
double tsm_area_between(const tsm_globe *globe, const tsm_point *from, uint32_t last_from,
                        const tsm_point *to, uint32_t last_to);

/* Returns an account for each edge of the graph, which may have been moved, with its part of what
 * its rings may change. NULL when memory is short. */
tsm_area_account *tsm_area_accounts_new(const tsm_graph *graph, const tsm_layer *layer,
                                        const tsm_globe *globe);

/* How many closed paths have changed their area by more than the promise. */
size_t tsm_areas_missed(const tsm_area_account *accounts, const tsm_graph *graph,
                        const tsm_layer *layer, const tsm_globe *globe);

#endif
