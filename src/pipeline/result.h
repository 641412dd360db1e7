/* What is kept of an edge's work once it is certified. */
#ifndef TSM_RESULT_H
#define TSM_RESULT_H

#include "pipeline/edge.h"
#include "pipeline/sections.h"

/* All of these return false when memory is short. */

/* Adds the edge's control points, inflections, deviation and flagged stretches to the stats. */
bool tsm_result_stats(const tsm_plan *plan, const tsm_trace *trace, tsm_stats *stats);

/* Lists the positions on the zone's edge at which the line must have a vertex, for its Z. */
bool tsm_result_stops(const tsm_profile *profile, const tsm_zone *zone, tsm_numbers *stops);

/* Copies the trace's points into the line, with their positions on the unprojected edge. */
bool tsm_result_line(const tsm_zone *zone, const tsm_trace *trace,
                     const tsm_edge_settings *settings, tsm_line *line);

/* Moves the splines from the plan into the line, with a polyline for each kept stretch. */
bool tsm_result_splines(tsm_plan *plan, const tsm_trace *trace, tsm_line *line);

/* Fills the line and the stats for an edge that stays as it is: a locked one, or one segment. */
bool tsm_result_of_unmoved_edge(const tsm_edge_settings *settings, uint32_t edge, tsm_line *line,
                                tsm_stats *stats);

#endif
