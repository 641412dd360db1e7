/* One edge through zone, fit, shape and certify, again and again until it is certified. */
#ifndef TSM_SMOOTH_EDGE_H
#define TSM_SMOOTH_EDGE_H

#include "pipeline/edge.h"

/* Smooths one edge into `line`, which the caller frees even after a failure, and adds to the
 * stats. */
tsm_status tsm_edge_smooth(const tsm_edge_settings *settings, uint32_t edge, tsm_line *line,
                           tsm_stats *stats);

#endif
