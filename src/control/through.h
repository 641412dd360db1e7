/* Pairs of edges that run through a junction, and the tangent that they are to share there. */
#ifndef TSM_THROUGH_H
#define TSM_THROUGH_H

#include "zone/limits.h"

/* Unit directions from an edge's first and last point into the edge; zero where it is free. */
typedef struct {
    tsm_point at[2];
} tsm_headings;

/* In radians. */
typedef struct {
    double most_turn; /* of a pair; twice that if nothing else meets there, or one line has both */
    double corner;    /* two long straight runs that turn this much are no pair */
} tsm_through_rule;

/* Fills the zeroed headings, one for each edge of the graph that is to be smoothed. No pair is made
 * on a pin. */
tsm_status tsm_through_find(const tsm_graph *graph, const tsm_layer *layer,
                            const tsm_limits *limits, tsm_through_rule rule, tsm_headings *headings,
                            tsm_watch *watch);

/* Whether the heading asks for anything but the direction of that step. */
static inline bool tsm_heading_differs(tsm_point heading, tsm_point step)
{
    return fabs(tsm_cross(heading, step)) > 1e-9 * tsm_dot(heading, step);
}

#endif
