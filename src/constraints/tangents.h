/* Pairs of edges that run through a junction, and the tangent that they are to share there. */
#ifndef TSM_TANGENTS_H
#define TSM_TANGENTS_H

#include "zone/limits.h"

/* Unit directions from an edge's first and last point into the edge; zero where it is free. */
typedef struct {
    tsm_point at[2];
} tsm_end_tangents;

/* When two edges count as running through a junction. Angles are in radians. */
typedef struct {
    double most_turn; /* of a pair; twice that if nothing else meets there, or one line has both */
    double corner;    /* two long straight runs that turn this much are no pair */
} tsm_through_rule;

/* Fills the zeroed tangents, one for each edge of the graph that is to be smoothed. No pair is made
 * on a pin. */
tsm_status tsm_tangents_find(const tsm_graph *graph, const tsm_layer *layer,
                             const tsm_limits *limits, tsm_through_rule rule,
                             tsm_end_tangents *tangents, tsm_progress *progress);

/* Whether the tangent asks for anything but the direction of that step. */
static inline bool tsm_tangent_differs(tsm_point tangent, tsm_point step)
{
    return fabs(tsm_cross(tangent, step)) > 1e-9 * tsm_dot(tangent, step);
}

#endif
