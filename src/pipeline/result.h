/* What is kept of an edge's work once it is certified. */
#ifndef TSM_RESULT_H
#define TSM_RESULT_H

#include "pipeline/edge.h"
#include "pipeline/sections.h"

/* All of these return false when memory is short. */

bool tsm_result_stats(const tsm_plan *plan, const tsm_trace *trace, tsm_stats *stats);

bool tsm_result_line(const tsm_zone *zone, const tsm_trace *trace, bool has_arcs, tsm_line *line);

/* Moves the splines out of the plan. */
bool tsm_result_splines(tsm_plan *plan, const tsm_trace *trace, tsm_line *line);

/* For an edge that stays as it is: a locked one, or one segment. */
bool tsm_result_unmoved(const tsm_edge_settings *settings, uint32_t edge, tsm_line *line,
                        tsm_stats *stats);

#endif
