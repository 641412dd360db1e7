/* Corners that were meant: those between two runs that are long against the tolerance. */
#ifndef TSM_CORNERS_H
#define TSM_CORNERS_H

#include "zone/limits.h"

/* Adds to `corners` the vertices where an edge turns by `least_turn` radians or more. */
tsm_status tsm_corners_find(const tsm_graph *graph, const tsm_globe *globe,
                            const tsm_limits *limits, double least_turn, tsm_points *corners,
                            tsm_progress *progress);

#endif
