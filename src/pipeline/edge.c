#include "pipeline/edge.h"

#include "certify/certify.h"
#include "pipeline/sections.h"
#include "shape/densify.h"

/* A section that still has faults after this many fits keeps its input at them. */
enum { MOST_ATTEMPTS = 48 };

/* An edge of one segment is already the cubic with its control points at the thirds. */
enum { SEGMENT_CONTROL_POINTS = 4 };

typedef struct {
    const tsm_task *task;
    tsm_tally *tally;
    double clock;
    tsm_zone zone;
    tsm_plan plan;
    tsm_trace trace, earlier;
    tsm_fault_list faults;
    TSM_ARRAY(tsm_match) places; /* of one section's faults */
    tsm_numbers stuck;
} work;

/* Books the time since the last stage ended. */
static tsm_status finish_stage(work *w, tsm_edge_stage stage, tsm_status status)
{
    double now = tsm_clock();
    w->tally->seconds[stage] += now - w->clock;
    w->clock = now;
    return status;
}

static tsm_status fit_section(work *w, tsm_section *section, tsm_faults faults)
{
    const tsm_method *method = w->task->method;
    if (section->fitter && faults.count == 0) {
        for (size_t i = 0; i < section->curve.notes.count; i++)
            section->curve.notes.at[i].changed = false;
        return TSM_OK;
    }
    if (!section->fitter &&
        !(section->fitter = method->start(&w->zone, section->stretch, w->task->watch)))
        return TSM_ERROR_MEMORY;
    tsm_status status = TSM_OK;
    w->stuck.count = 0;
    if (++section->attempts <= MOST_ATTEMPTS)
        status = method->fit(section->fitter, faults, &section->curve, &w->stuck);
    else
        for (size_t i = 0; i < faults.count; i++)
            tsm_plan_keep(&w->plan, section, faults.at[i].position);
    for (size_t i = 0; i < w->stuck.count; i++)
        tsm_plan_keep(&w->plan, section, w->stuck.at[i]);
    return status;
}

/* Finds the section's faults on its curve, from fault `*next` on. Those that it passes over are on
 * kept segments, and the chord that such a one touches has a fault of its own. */
static bool place_faults(work *w, const tsm_section *section, size_t *next)
{
    size_t end = section->first_chord + section->chords;
    w->places.count = 0;
    for (; *next < w->faults.count && w->faults.at[*next].chord < end; ++*next) {
        tsm_fault fault = w->faults.at[*next];
        if (fault.chord < section->first_chord)
            continue;
        const tsm_mark *mark = &w->trace.marks.at[fault.chord];
        const tsm_match *last = &section->curve.matching.at[section->curve.matching.count - 1];
        double t = fault.chord + 1 < end ? mark[1].t : last->t;
        tsm_match place = {mark->t + fault.share * (t - mark->t),
                           mark->position + fault.share * (mark[1].position - mark->position)};
        if (!TSM_PUSH(w->places, place))
            return false;
    }
    return true;
}

static tsm_status fit(work *w)
{
    tsm_sections *sections = &w->plan.sections;
    tsm_status status = TSM_OK;
    for (size_t i = 0, next = 0; i < sections->count && status == TSM_OK; i++)
        status = place_faults(w, &sections->at[i], &next)
                     ? fit_section(w, &sections->at[i], (tsm_faults){w->places.at, w->places.count})
                     : TSM_ERROR_MEMORY;
    while (status == TSM_OK && w->plan.has_new_kept) {
        status = tsm_plan_revise(&w->plan) ? tsm_watch_poll(w->task->watch) : TSM_ERROR_MEMORY;
        for (size_t i = 0; i < sections->count && status == TSM_OK; i++)
            if (!sections->at[i].fitter)
                status = fit_section(w, &sections->at[i], (tsm_faults){0});
    }
    return status;
}

static bool add_kept(work *w, uint32_t from, uint32_t to)
{
    for (uint32_t i = from; i < to; i++)
        if (!tsm_trace_add(&w->trace, tsm_zone_vertex(&w->zone, i),
                           (tsm_mark){i, 0, TSM_UNJUDGED, true, false}))
            return false;
    return true;
}

static tsm_status shape_section(work *w, tsm_section *section)
{
    tsm_chords earlier = {0};
    if (section->chords)
        earlier = (tsm_chords){w->earlier.points.at + section->first_chord,
                               w->earlier.marks.at + section->first_chord, section->chords};
    section->first_chord = w->trace.points.count;
    tsm_status status =
        tsm_densify(&section->curve, earlier, w->task->max_angle, &w->trace, w->task->watch);
    section->chords = w->trace.points.count - section->first_chord;
    return status;
}

/* Ends the trace on its junction, or on a ring's first point, which may have just moved. */
static bool close_trace(work *w)
{
    tsm_trace *trace = &w->trace;
    tsm_point end = w->zone.is_ring ? trace->points.at[0] : w->zone.points[w->zone.segments];
    tsm_mark mark = {trace->marks.at[0].position + w->zone.segments, 0, 0, false, false};
    if (trace->marks.at[0].leash < 0)
        trace->marks.at[trace->marks.count - 1].leash = TSM_UNJUDGED;
    return tsm_trace_add(trace, end, mark);
}

static tsm_status shape(work *w)
{
    tsm_trace spare = w->earlier;
    w->earlier = w->trace;
    w->trace = spare;
    w->trace.points.count = w->trace.marks.count = 0;
    uint32_t done = w->plan.start;
    for (size_t i = 0; i < w->plan.sections.count; i++) {
        tsm_section *section = &w->plan.sections.at[i];
        tsm_status status =
            add_kept(w, done, section->stretch.from) ? shape_section(w, section) : TSM_ERROR_MEMORY;
        if (status != TSM_OK)
            return status;
        done = section->stretch.to;
    }
    return add_kept(w, done, w->plan.start + w->zone.segments) && close_trace(w) ? TSM_OK
                                                                                 : TSM_ERROR_MEMORY;
}

/* Adds the chord to the last remark if that ends there, and else starts one. */
static bool remark_on(tsm_remarks *remarks, uint32_t edge, uint32_t chord)
{
    tsm_remark *last = remarks->count ? &remarks->at[remarks->count - 1] : NULL;
    if (!last || last->edge != edge || last->first + last->count != chord + 1)
        return TSM_PUSH(*remarks, ((tsm_remark){edge, chord, 2}));
    last->count++;
    return true;
}

static bool tally_edge(work *w)
{
    tsm_tally *tally = w->tally;
    for (size_t i = 0; i < w->plan.sections.count; i++)
        tally->control_points += tsm_spline_control_points(&w->plan.sections.at[i].curve.spline);
    const tsm_mark *marks = w->trace.marks.at;
    for (uint32_t i = 0; i + 1 < w->trace.marks.count; i++) {
        tally->deviation = tsm_max(tally->deviation, marks[i].leash * w->zone.tolerance);
        if ((marks[i].is_kept && !remark_on(&tally->remarks[TSM_UNSMOOTHED], w->zone.edge, i)) ||
            (marks[i].is_off_band && !remark_on(&tally->remarks[TSM_OFF_BAND], w->zone.edge, i)))
            return false;
    }
    return true;
}

static bool copy_line(const tsm_trace *trace, tsm_line *line)
{
    line->count = (uint32_t)trace->points.count;
    line->points = tsm_alloc(line->count, sizeof *line->points);
    line->positions = tsm_alloc(line->count, sizeof *line->positions);
    if (!line->points || !line->positions)
        return false;
    memcpy(line->points, trace->points.at, line->count * sizeof *line->points);
    for (uint32_t i = 0; i < line->count; i++)
        line->positions[i] = trace->marks.at[i].position;
    return true;
}

/* It ends because each round either certifies the edge, uses up one of a section's attempts, or
 * keeps more of the input; and an edge that is all kept is its own input. */
static tsm_status smooth(work *w, uint32_t edge)
{
    const tsm_task *task = w->task;
    tsm_status status = tsm_zone_build(&w->zone, task->graph, edge, task->limits[edge],
                                       task->min_clearance, task->watch);
    if (status == TSM_OK && !tsm_plan_start(&w->plan, &w->zone, task->method))
        status = TSM_ERROR_MEMORY;
    finish_stage(w, TSM_ZONE, status);
    while (status == TSM_OK) {
        status = finish_stage(w, TSM_FIT, fit(w));
        if (status == TSM_OK)
            status = finish_stage(w, TSM_SHAPE, shape(w));
        if (status == TSM_OK)
            status = finish_stage(
                w, TSM_CERTIFY,
                tsm_certify(&w->zone, &w->trace, task->max_angle, &w->faults, task->watch));
        if (status != TSM_OK || w->faults.count == 0)
            break;
        status = tsm_watch_poll(task->watch);
    }
    return status;
}

tsm_status tsm_edge_smooth(const tsm_task *task, uint32_t edge, tsm_line *line, tsm_tally *tally)
{
    if (task->graph->edges[edge].kind == TSM_EDGE_OBSTACLE)
        return TSM_OK;
    if (tsm_graph_segments(task->graph, edge) == 1 && task->limits[edge].left >= 0 &&
        task->limits[edge].right >= 0) {
        tally->control_points += SEGMENT_CONTROL_POINTS;
        return TSM_OK;
    }
    work w = {.task = task, .tally = tally, .clock = tsm_clock()};
    tsm_status status = smooth(&w, edge);
    if (status == TSM_OK && !tally_edge(&w))
        status = TSM_ERROR_MEMORY;
    tsm_plan_free(&w.plan);
    tsm_zone_free(&w.zone);
    tsm_trace_free(&w.earlier);
    if (status == TSM_OK && !copy_line(&w.trace, line))
        status = TSM_ERROR_MEMORY;
    tsm_trace_free(&w.trace);
    free(w.faults.at);
    free(w.places.at);
    free(w.stuck.at);
    return status;
}
