#include "pipeline/result.h"

#include "geom/bends.h"

/* Adds the chord to the last flagged stretch if that ends there, and else starts one. A stretch has
 * the first reason that is given. */
static bool flag_chord(tsm_flagged_stretches *flagged, uint32_t edge, uint32_t chord,
                       const char *reason)
{
    size_t last = flagged->count - 1;
    if (flagged->count == 0 || flagged->at[last].edge != edge ||
        flagged->at[last].first + flagged->at[last].count != chord + 1)
        return TSM_PUSH(*flagged, ((tsm_flagged_stretch){edge, chord, 2, reason, 0}));
    flagged->at[last].count++;
    if (!flagged->at[last].reason)
        flagged->at[last].reason = reason;
    return true;
}

/* Why the input that the chord is matched with had no room, or NULL. */
static const char *pinch_reason_of(const tsm_zone *zone, const tsm_mark *chord)
{
    const char *reason = NULL;
    for (uint32_t i = (uint32_t)chord[0].position; !reason && i < chord[1].position; i++)
        reason = tsm_zone_pinch_reason(zone, tsm_zone_wrap(zone, i));
    return reason;
}

bool tsm_result_stats(const tsm_plan *plan, const tsm_trace *trace, tsm_stats *stats)
{
    const tsm_zone *zone = plan->zone;
    for (size_t i = 0; i < plan->sections.count; i++) {
        const tsm_spline *spline = &plan->sections.at[i].curve.spline;
        stats->control_points += tsm_spline_control_points(spline);
        stats->inflections += tsm_spline_inflections(spline, zone->noise);
    }
    tsm_stats_add_leashes(stats, zone, trace);
    const tsm_mark *marks = trace->marks.at;
    for (uint32_t i = 0; i + 1 < trace->marks.count; i++) {
        if ((marks[i].is_kept && !flag_chord(&stats->flagged[TSM_UNSMOOTHED], zone->edge, i,
                                             pinch_reason_of(zone, &marks[i]))) ||
            (marks[i].is_off_band &&
             !flag_chord(&stats->flagged[TSM_OFF_BAND], zone->edge, i, NULL)))
            return false;
    }
    return true;
}

/* The position on the input's edge that goes with one on the zone's. It never falls. */
static double input_position(const tsm_zone *zone, double position)
{
    if (zone->projection)
        position = tsm_projection_source_position(zone->projection, zone->edge, position);
    return tsm_graph_input_position(zone->source, zone->edge, position);
}

/* The reverse of that, by bisection. A ring that has been moved may start after the vertex. */
static double zone_position(const tsm_zone *zone, uint32_t vertex)
{
    double low = 0, high = zone->segments;
    if (vertex < input_position(zone, 0))
        vertex += tsm_graph_segments(zone->source->input, zone->edge);
    for (int i = 0; i < DBL_MANT_DIG; i++) {
        double middle = (low + high) / 2;
        *(input_position(zone, middle) < vertex ? &low : &high) = middle;
    }
    return fabs(high - round(high)) < 1e-6 ? round(high) : high;
}

static int compare_stops(const void *a, const void *b)
{
    return tsm_compare_numbers(*(const double *)a, *(const double *)b);
}

bool tsm_result_stops(const tsm_profile *profile, const tsm_zone *zone, tsm_numbers *stops)
{
    for (uint32_t i = 0; (i = tsm_profile_next(profile, zone->edge, i)) != UINT32_MAX; i++)
        if (!TSM_PUSH(*stops, zone_position(zone, i)))
            return false;
    TSM_SORT(*stops, compare_stops);
    for (size_t i = 0, lap = stops->count; zone->is_ring && i < lap; i++) {
        double again = stops->at[i] + zone->segments;
        if (!TSM_PUSH(*stops, again))
            return false;
    }
    return true;
}

/* Notes how far each chord is from the input. */
static bool store_deviations(const tsm_zone *zone, const tsm_trace *trace, tsm_line *line)
{
    const tsm_mark *m = trace->marks.at;
    line->deviations = tsm_alloc_zeroed(line->count, sizeof *line->deviations);
    for (uint32_t i = 0; line->deviations && i + 1 < line->count; i++) {
        double to = tsm_max(m[i + 1].position, floor(m[i].position) + 0.5);
        line->deviations[i] =
            (float)(tsm_zone_deviation(zone, m[i].position, to, m[i].leash) * (1 + FLT_EPSILON));
    }
    return line->deviations != NULL;
}

bool tsm_result_line(const tsm_zone *zone, const tsm_trace *trace,
                     const tsm_edge_settings *settings, tsm_line *line)
{
    bool has_arcs = settings->form->has_arcs;
    line->count = (uint32_t)trace->points.count;
    line->points = tsm_alloc(line->count, sizeof *line->points);
    line->positions = tsm_alloc(line->count, sizeof *line->positions);
    line->is_middle = has_arcs ? tsm_alloc(line->count, sizeof *line->is_middle) : NULL;
    if (!line->points || !line->positions || (has_arcs && !line->is_middle))
        return false;
    memcpy(line->points, trace->points.at, line->count * sizeof *line->points);
    for (uint32_t i = 0; i < line->count; i++) {
        line->positions[i] = input_position(zone, trace->marks.at[i].position);
        if (has_arcs)
            line->is_middle[i] = trace->marks.at[i].is_middle;
        line->arcs += trace->marks.at[i].is_middle;
        line->has_flagged |= trace->marks.at[i].is_kept || trace->marks.at[i].is_off_band;
    }
    return settings->rounding == 0 || store_deviations(zone, trace, line);
}

bool tsm_result_splines(tsm_plan *plan, const tsm_trace *trace, tsm_line *line)
{
    size_t count = plan->sections.count, done = 0;
    line->splines = tsm_alloc_zeroed(2 * count + 1, sizeof *line->splines);
    for (size_t i = 0; line->splines && i <= count; i++) {
        tsm_section *section = i < count ? &plan->sections.at[i] : NULL;
        size_t kept_end = section ? section->first_chord : trace->points.count - 1;
        if (kept_end > done &&
            !tsm_spline_set_polyline(&line->splines[line->spline_count++], trace->points.at + done,
                                     NULL, kept_end - done + 1))
            return false;
        if (section) {
            done = section->first_chord + section->chords;
            tsm_spline_make_absolute(&section->curve.spline, trace->points.at[kept_end],
                                     trace->points.at[done]);
            line->splines[line->spline_count++] = section->curve.spline;
            section->curve.spline = (tsm_spline){0};
        }
    }
    return line->splines != NULL;
}

/* Makes the line of an edge that has been moved to one segment. */
static bool store_moved_segment(const tsm_graph *graph, uint32_t edge, tsm_line *line,
                                tsm_stats *stats)
{
    const tsm_shift *shifts = graph->shifts + graph->starts[edge];
    line->count = 2;
    line->points = tsm_alloc(line->count, sizeof *line->points);
    line->positions = tsm_alloc(line->count, sizeof *line->positions);
    for (uint32_t i = 0; line->points && line->positions && i < line->count; i++) {
        line->points[i] = tsm_graph_points(graph, edge)[i];
        line->positions[i] = shifts[i].source;
    }
    stats->deviation = tsm_max(stats->deviation, shifts->distance + graph->edges[edge].drift);
    return line->points && line->positions;
}

/* A segment counts as the cubic that has its control points at the thirds. It is handed out with
 * degree 1, since those points would be rounded off the line. */
bool tsm_result_of_unmoved_edge(const tsm_edge_settings *settings, uint32_t edge, tsm_line *line,
                                tsm_stats *stats)
{
    const tsm_graph *graph = tsm_graph_unprojected(settings->graph);
    if (!graph->edges[edge].is_locked) {
        stats->control_points += settings->form->step ? 4 : 2;
        if (graph->shifts && graph->shifts[graph->starts[edge]].distance > 0 &&
            !store_moved_segment(graph, edge, line, stats))
            return false;
    }
    if (!settings->keeps_splines)
        return true;
    line->splines = tsm_alloc_zeroed(1, sizeof *line->splines);
    if (!line->splines)
        return false;
    line->spline_count = 1;
    return tsm_spline_set_polyline(line->splines, tsm_graph_points(settings->graph, edge), NULL,
                                   tsm_graph_segments(settings->graph, edge) + 1);
}
