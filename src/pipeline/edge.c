#include "pipeline/edge.h"

#include "pipeline/amend.h"
#include "pipeline/result.h"
#include "pipeline/unfold.h"
#include "shape/simplify.h"

/* A section that still has faults after this many fits keeps its input at them. */
enum { MOST_ATTEMPTS = 48 };

enum { MOST_CLOSER_FITS = 2 };

static tsm_status run_method(tsm_work *w, tsm_section *section, tsm_faults faults)
{
    const tsm_method *method = w->task->method;
    if (!w->task->form->step) {
        tsm_shaping shaping = tsm_work_shaping(w, NULL);
        return tsm_simplify(&shaping, section->stretch, faults, &section->curve, &w->stuck);
    }
    if (!section->fitter &&
        !(section->fitter = method->start(&w->zone, section->stretch, w->task->watch)))
        return TSM_ERROR_MEMORY;
    return method->fit(section->fitter, faults, &section->curve, &w->stuck);
}

/* Fits a section that is new or has faults. */
static tsm_status fit_section(tsm_work *w, tsm_section *section)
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

static tsm_status fit(tsm_work *w)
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

static tsm_status start(tsm_work *w, uint32_t edge, double share)
{
    const tsm_task *task = w->task;
    tsm_status status = tsm_zone_build(&w->zone, task->graph, edge, task->limits[edge],
                                       task->min_clearance, task->watch);
    if (status == TSM_OK && share < 1)
        tsm_zone_resize(&w->zone, share);
    if (task->headings)
        memcpy(w->zone.headings, task->headings[edge].at, sizeof w->zone.headings);
    if (status == TSM_OK && task->method->needs_outline) {
        status = tsm_outline_draw(&w->outline, &w->zone, task->diagram, task->watch);
        w->zone.outline = &w->outline;
    }
    if (status == TSM_OK && !tsm_plan_start(&w->plan, &w->zone, task->method))
        status = TSM_ERROR_MEMORY;
    return tsm_work_finish_stage(w, TSM_ZONE, status);
}

/* It ends because each round either certifies the edge, uses up one of a section's attempts, or
 * keeps more of the input; and an edge that is all kept is its own input. */
static tsm_status smooth(tsm_work *w)
{
    tsm_status status;
    do {
        status = tsm_work_finish_stage(w, TSM_FIT, fit(w));
        if (status == TSM_OK)
            status = tsm_work_judge(w);
    } while (status == TSM_OK && w->faults.count &&
             (status = tsm_watch_poll(w->task->watch)) == TSM_OK);
    return status;
}

/* One segment of the input that no band moves off itself. */
static bool is_plain_segment(const tsm_task *task, uint32_t edge)
{
    const tsm_graph *graph = task->graph->chart ? task->graph->chart->source : task->graph;
    return tsm_graph_segments(graph, edge) == 1 && task->limits[edge].left >= 0 &&
           task->limits[edge].right >= 0;
}

static bool must_bend(const tsm_task *task, uint32_t edge)
{
    const tsm_point *first = tsm_graph_points(task->graph, edge);
    const tsm_point *last = first + tsm_graph_segments(task->graph, edge);
    return task->headings &&
           (tsm_heading_differs(task->headings[edge].at[0], tsm_sub(first[1], *first)) ||
            tsm_heading_differs(task->headings[edge].at[1], tsm_sub(last[-1], *last)));
}

/* The curves are fitted in that share of the zone, and amended in all of it. */
static tsm_status make(tsm_work *w, uint32_t edge, double share)
{
    tsm_status status = start(w, edge, share);
    if (status == TSM_OK)
        status = smooth(w);
    if (status == TSM_OK && share < 1)
        tsm_zone_resize(&w->zone, 1 / share);
    if (status == TSM_OK)
        status = tsm_amend_headings(w);
    if (status == TSM_OK && w->task->areas)
        status = tsm_amend_area(w, &w->task->areas[edge]);
    return status;
}

/* A curve that keeps nearer to its input has less area to make up, and more room to do so. */
static bool wants_closer_fit(const tsm_work *w)
{
    const tsm_area_account *account = w->task->areas ? &w->task->areas[w->zone.edge] : NULL;
    return account && fabs(account->gained) > account->allowed &&
           tsm_zone_tight_limit(&w->zone) > 0;
}

static tsm_status finish(tsm_work *w, tsm_line *line)
{
    const tsm_task *task = w->task;
    tsm_status status = TSM_OK;
    if (w->zone.chart && w->zone.chart->has_folds)
        status = tsm_work_finish_stage(w, TSM_CERTIFY, tsm_unfold(w));
    if (status != TSM_OK)
        return status;
    return tsm_result_tally(&w->plan, &w->trace, w->tally) &&
                   (!task->keeps_splines || tsm_result_splines(&w->plan, &w->trace, line)) &&
                   tsm_result_line(&w->zone, &w->trace, task->form->has_arcs, line)
               ? TSM_OK
               : TSM_ERROR_MEMORY;
}

tsm_status tsm_edge_smooth(const tsm_task *task, uint32_t edge, tsm_line *line, tsm_tally *tally)
{
    if (task->graph->edges[edge].kind == TSM_EDGE_OBSTACLE)
        return TSM_OK;
    bool is_plain = is_plain_segment(task, edge);
    if (task->graph->edges[edge].is_locked || (is_plain && !must_bend(task, edge)))
        return tsm_result_unmoved(task, edge, line, tally) ? TSM_OK : TSM_ERROR_MEMORY;
    tsm_work w = {.task = task, .tally = tally, .clock = tsm_clock()};
    tsm_status status = make(&w, edge, 1);
    for (int i = 1; i <= MOST_CLOSER_FITS && status == TSM_OK && wants_closer_fit(&w); i++) {
        tsm_work_free(&w);
        w = (tsm_work){.task = task, .tally = tally, .clock = tsm_clock()};
        status = make(&w, edge, ldexp(1, -i));
    }
    /* A segment that could not be bent is smooth all the same. */
    if (status == TSM_OK && is_plain && w.plan.sections.count == 0)
        status = tsm_result_unmoved(task, edge, line, tally) ? TSM_OK : TSM_ERROR_MEMORY;
    else if (status == TSM_OK)
        status = finish(&w, line);
    tsm_work_free(&w);
    return status;
}
