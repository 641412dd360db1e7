/* How far each edge may move to either side. */
#ifndef TSM_LIMITS_H
#define TSM_LIMITS_H

#include "graph/graph.h"

/* The curve's offset from the input, counted to the left, lies from -right to left. So a limit of 0
 * makes it one-sided, and a negative one gives a band that does not hold the input. */
typedef struct {
    double left, right;
} tsm_limits;

/* The limits with the tolerance in place of one that is NaN. */
static inline tsm_limits tsm_limits_complete(tsm_limits limits, double tolerance)
{
    return (tsm_limits){isnan(limits.left) ? tolerance : limits.left,
                        isnan(limits.right) ? tolerance : limits.right};
}

/* Gives each edge the limits of all paths along it at once: `lines` for a line, by its direction,
 * and `rings` for a polygon's ring, with the polygon's inside as the left. A limit that is NaN is
 * the feature's own tolerance, or else `tolerance`. Where they contradict each other, left + right
 * <= 0 and the edge cannot move. NULL when memory is short. */
tsm_limits *tsm_limits_of_edges(const tsm_layer *layer, const tsm_graph *graph, tsm_limits lines,
                                tsm_limits rings, double tolerance);

#endif
