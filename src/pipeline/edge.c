#include "pipeline/edge.h"

#include "certify/certify.h"
#include "pipeline/result.h"
#include "pipeline/verdicts.h"
#include "shape/simplify.h"
#include "zone/outline.h"

/* A section that still has faults after this many fits keeps its input at them. */
enum { MOST_ATTEMPTS = 48 };

/* Arcs that are tried against the zone leave this share of the tolerance, for whoever strokes them.
 */
#define ARC_MARGIN 0.02

typedef struct {
    const tsm_task *task;
    tsm_tally *tally;
    double clock;
    tsm_zone zone;
    tsm_outline outline;
    tsm_plan plan;
    tsm_trace trace, earlier;
    tsm_trace splines; /* as they were last judged */
    tsm_fault_list faults;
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

static bool arcs_are_in_zone(const tsm_zone *zone, const tsm_trace *trial)
{
    return tsm_certify_trial(zone, trial, 1 - ARC_MARGIN);
}

static bool lines_are_in_zone(const tsm_zone *zone, const tsm_trace *trial)
{
    return tsm_certify_trial(zone, trial, 1);
}

static tsm_shaping shaping_into(work *w, tsm_trace *trace)
{
    return (tsm_shaping){&w->zone, w->task->form->has_arcs ? arcs_are_in_zone : lines_are_in_zone,
                         w->task->max_angle, trace, w->task->watch};
}

static tsm_status run_method(work *w, tsm_section *section, tsm_faults faults)
{
    const tsm_method *method = w->task->method;
    if (!w->task->form->step) {
        tsm_shaping shaping = shaping_into(w, NULL);
        return tsm_simplify(&shaping, section->stretch, faults, &section->curve, &w->stuck);
    }
    if (!section->fitter &&
        !(section->fitter = method->start(&w->zone, section->stretch, w->task->watch)))
        return TSM_ERROR_MEMORY;
    return method->fit(section->fitter, faults, &section->curve, &w->stuck);
}

/* Fits a section that is new or has faults. */
static tsm_status fit_section(work *w, tsm_section *section)
{
    tsm_faults faults = {section->faults.at, section->faults.count};
    if (section->attempts > 0 && faults.count == 0)
        return TSM_OK;
    tsm_status status = TSM_OK;
    w->stuck.count = section->faults.count = 0;
    if (++section->attempts <= MOST_ATTEMPTS)
        status = run_method(w, section, faults);
    else
        for (size_t i = 0; i < faults.count; i++)
            tsm_plan_keep(&w->plan, section, faults.at[i].position);
    for (size_t i = 0; i < w->stuck.count; i++)
        tsm_plan_keep(&w->plan, section, w->stuck.at[i]);
    return status;
}

static tsm_status fit(work *w)
{
    tsm_status status;
    do {
        status = tsm_plan_revise(&w->plan) ? TSM_OK : TSM_ERROR_MEMORY;
        for (size_t i = 0; i < w->plan.sections.count && status == TSM_OK; i++)
            status = fit_section(w, &w->plan.sections.at[i]);
    } while (status == TSM_OK && w->plan.has_new_kept &&
             (status = tsm_watch_poll(w->task->watch)) == TSM_OK);
    return status;
}

static bool add_kept(const tsm_zone *zone, uint32_t from, uint32_t to, tsm_trace *trace,
                     tsm_step_fn step)
{
    for (uint32_t i = from; i < to; i++) {
        tsm_mark mark = tsm_mark_at(i, 0);
        mark.is_kept = true;
        if (!tsm_trace_add(trace, tsm_zone_vertex(zone, i), mark) ||
            (step == tsm_step_cubic && !TSM_PUSH(trace->cubics, (tsm_cubic){0})))
            return false;
    }
    return true;
}

/* Ends the trace on its junction, or on a ring's first point. That may have just moved, and with it
 * the last chord, or both halves of the last arc. */
static bool close_trace(const tsm_zone *zone, tsm_trace *trace)
{
    tsm_mark *first = trace->marks.at, *last = first + trace->marks.count - 1;
    if (first->leash < 0)
        last->leash = last[-last->is_middle].leash = TSM_UNJUDGED;
    tsm_mark end = {.position = first->position + zone->segments};
    return tsm_trace_add(trace, zone->is_ring ? trace->points.at[0] : zone->points[zone->segments],
                         end);
}

/* Lays the whole edge into `trace`, from what is left of `earlier` if that is given. */
static tsm_status lay_trace(work *w, tsm_step_fn step, const tsm_trace *earlier, tsm_trace *trace)
{
    tsm_shaping shaping = shaping_into(w, trace);
    uint32_t done = w->plan.start;
    tsm_status status = TSM_OK;
    tsm_trace_clear(trace);
    for (size_t i = 0; i < w->plan.sections.count && status == TSM_OK; i++) {
        tsm_section *section = &w->plan.sections.at[i];
        tsm_chords old = {0};
        if (earlier && section->chords)
            old = (tsm_chords){earlier->points.at + section->first_chord,
                               earlier->marks.at + section->first_chord, section->chords};
        if (!add_kept(&w->zone, done, section->stretch.from, trace, step))
            return TSM_ERROR_MEMORY;
        size_t first = trace->points.count;
        if (step)
            status = tsm_walk_curve(&shaping, &section->curve, old, step);
        else if (!tsm_simplify_trace(&section->curve, trace))
            status = TSM_ERROR_MEMORY;
        if (earlier)
            tsm_section_note_shaped(section, first, trace->points.count - first);
        done = section->stretch.to;
    }
    if (status == TSM_OK &&
        !(add_kept(&w->zone, done, w->plan.start + w->zone.segments, trace, step) &&
          close_trace(&w->zone, trace)))
        status = TSM_ERROR_MEMORY;
    return status;
}

static tsm_status shape(work *w)
{
    tsm_trace spare = w->earlier;
    w->earlier = w->trace;
    w->trace = spare;
    return lay_trace(w, w->task->form->step, &w->earlier, &w->trace);
}

static tsm_status certify_trace(work *w, tsm_trace *trace, double max_angle)
{
    tsm_status status = tsm_certify(&w->zone, trace, max_angle, &w->faults, w->task->watch);
    return status == TSM_OK && !tsm_plan_place_faults(&w->plan, trace, &w->faults)
               ? TSM_ERROR_MEMORY
               : status;
}

/* The earlier line has been used by now, and lends its memory. */
static tsm_status certify_splines(work *w)
{
    for (size_t i = 0; i < w->plan.sections.count; i++)
        tsm_spline_round(&w->plan.sections.at[i].curve.spline);
    tsm_trace judged = w->splines;
    w->splines = w->earlier;
    w->earlier = judged;
    tsm_status status = lay_trace(w, tsm_step_cubic, NULL, &w->splines);
    if (status != TSM_OK)
        return status;
    tsm_verdicts_inherit(&w->splines, &judged);
    status = certify_trace(w, &w->splines, INFINITY);
    for (size_t i = 0; status == TSM_OK && !w->faults.count && i < w->splines.marks.count; i++)
        w->tally->deviation =
            tsm_max(w->tally->deviation, w->splines.marks.at[i].leash * w->zone.tolerance);
    return status;
}

/* Splines that are handed out are written geometry too, and are judged once their line passes. */
static tsm_status certify(work *w)
{
    const tsm_form *form = w->task->form;
    tsm_status status =
        certify_trace(w, &w->trace, form->max_angle > 0 ? form->max_angle : w->task->max_angle);
    if (status != TSM_OK || w->faults.count || !w->task->keeps_splines || !form->step)
        return status;
    return certify_splines(w);
}

/* It ends because each round either certifies the edge, uses up one of a section's attempts, or
 * keeps more of the input; and an edge that is all kept is its own input. */
static tsm_status smooth(work *w, uint32_t edge)
{
    const tsm_task *task = w->task;
    tsm_status status = tsm_zone_build(&w->zone, task->graph, edge, task->limits[edge],
                                       task->min_clearance, task->watch);
    if (status == TSM_OK && task->method->needs_outline) {
        status = tsm_outline_draw(&w->outline, &w->zone, task->diagram, task->watch);
        w->zone.outline = &w->outline;
    }
    if (status == TSM_OK && !tsm_plan_start(&w->plan, &w->zone, task->method))
        status = TSM_ERROR_MEMORY;
    finish_stage(w, TSM_ZONE, status);
    while (status == TSM_OK) {
        status = finish_stage(w, TSM_FIT, fit(w));
        if (status == TSM_OK)
            status = finish_stage(w, TSM_SHAPE, shape(w));
        if (status == TSM_OK)
            status = finish_stage(w, TSM_CERTIFY, certify(w));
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
        task->limits[edge].right >= 0)
        return tsm_result_segment(task, edge, line, tally) ? TSM_OK : TSM_ERROR_MEMORY;
    work w = {.task = task, .tally = tally, .clock = tsm_clock()};
    tsm_status status = smooth(&w, edge);
    if (status == TSM_OK && (!tsm_result_tally(&w.plan, &w.trace, tally) ||
                             (task->keeps_splines && !tsm_result_splines(&w.plan, &w.trace, line))))
        status = TSM_ERROR_MEMORY;
    tsm_plan_free(&w.plan);
    tsm_zone_free(&w.zone);
    tsm_outline_free(&w.outline);
    tsm_trace_free(&w.earlier);
    tsm_trace_free(&w.splines);
    if (status == TSM_OK && !tsm_result_line(&w.trace, task->form->has_arcs, line))
        status = TSM_ERROR_MEMORY;
    tsm_trace_free(&w.trace);
    free(w.faults.at);
    free(w.stuck.at);
    return status;
}
