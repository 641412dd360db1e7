#include "pipeline/edge.h"

#include "lonlat/unproject.h"
#include "pipeline/result.h"
#include "pipeline/touch_up.h"
#include "shape/simplify.h"

/* A section that still has faults after this many fits keeps its input at them. */
enum { MOST_ATTEMPTS = 48 };

enum { MOST_CLOSER_FITS = 2 };

static tsm_status run_method(tsm_edge_state *w, tsm_section *section, tsm_faults faults)
{
    const tsm_method *method = w->settings->method;
    if (!w->settings->form->step) {
        tsm_shaping shaping = tsm_edge_state_shaping(w, NULL);
        return tsm_simplify(&shaping, section->stretch, faults, &section->curve, &w->stuck);
    }
    if (!section->fitter &&
        !(section->fitter = method->start(&w->zone, section->stretch, w->settings->progress)))
        return TSM_ERROR_MEMORY;
    return method->fit(section->fitter, faults, &section->curve, &w->stuck);
}

/* Fits a section that is new or has faults. */
static tsm_status fit_section(tsm_edge_state *w, tsm_section *section)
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

static tsm_status fit(tsm_edge_state *w)
{
    tsm_status status;
    do {
        status = tsm_plan_revise(&w->plan) ? TSM_OK : TSM_ERROR_MEMORY;
        for (size_t i = 0; i < w->plan.sections.count && status == TSM_OK; i++)
            status = fit_section(w, &w->plan.sections.at[i]);
    } while (status == TSM_OK && w->plan.has_new_kept &&
             (status = tsm_progress_poll(w->settings->progress)) == TSM_OK);
    return status;
}

static tsm_status start(tsm_edge_state *w, uint32_t edge, double share)
{
    const tsm_edge_settings *settings = w->settings;
    tsm_status status = tsm_zone_build(&w->zone, settings->graph, edge, settings->limits[edge],
                                       settings->min_clearance, settings->progress);
    if (status == TSM_OK && share < 1)
        tsm_zone_resize(&w->zone, share);
    if (settings->tangents)
        memcpy(w->zone.tangents, settings->tangents[edge].at, sizeof w->zone.tangents);
    if (status == TSM_OK && settings->method->needs_outline) {
        status = tsm_outline_draw(&w->outline, &w->zone, settings->diagram, settings->progress);
        w->zone.outline = &w->outline;
    }
    if (status == TSM_OK && !tsm_plan_start(&w->plan, &w->zone, settings->method))
        status = TSM_ERROR_MEMORY;
    return tsm_edge_state_finish_stage(w, TSM_ZONE, status);
}

/* It ends because each round either certifies the edge, uses up one of a section's attempts, or
 * keeps more of the input; and an edge that is all kept is its own input. */
static tsm_status smooth(tsm_edge_state *w)
{
    tsm_status status;
    do {
        status = tsm_edge_state_finish_stage(w, TSM_FIT, fit(w));
        if (status == TSM_OK)
            status = tsm_edge_state_judge(w);
    } while (status == TSM_OK && w->faults.count &&
             (status = tsm_progress_poll(w->settings->progress)) == TSM_OK);
    return status;
}

/* One segment of the input that no band moves off itself. */
static bool is_plain_segment(const tsm_edge_settings *settings, uint32_t edge)
{
    const tsm_graph *graph =
        settings->graph->projection ? settings->graph->projection->source : settings->graph;
    return tsm_graph_segments(graph, edge) == 1 && settings->limits[edge].left >= 0 &&
           settings->limits[edge].right >= 0;
}

static bool must_bend(const tsm_edge_settings *settings, uint32_t edge)
{
    const tsm_point *first = tsm_graph_points(settings->graph, edge);
    const tsm_point *last = first + tsm_graph_segments(settings->graph, edge);
    return settings->tangents &&
           (tsm_tangent_differs(settings->tangents[edge].at[0], tsm_sub(first[1], *first)) ||
            tsm_tangent_differs(settings->tangents[edge].at[1], tsm_sub(last[-1], *last)));
}

/* The curves are fitted in that share of the zone, and amended in all of it. */
static tsm_status make(tsm_edge_state *w, uint32_t edge, double share)
{
    tsm_status status = start(w, edge, share);
    if (status == TSM_OK)
        status = smooth(w);
    if (status == TSM_OK && share < 1)
        tsm_zone_resize(&w->zone, 1 / share);
    if (status == TSM_OK)
        status = tsm_share_tangents(w);
    if (status == TSM_OK && w->settings->areas)
        status = tsm_keep_area(w, &w->settings->areas[edge]);
    return status;
}

/* A curve that keeps nearer to its input has less area to make up, and more room to do so. */
static bool wants_closer_fit(const tsm_edge_state *w)
{
    const tsm_area_account *account = w->settings->areas ? &w->settings->areas[w->zone.edge] : NULL;
    return account && fabs(account->gained) > account->allowed &&
           tsm_zone_tight_limit(&w->zone) > 0;
}

static tsm_status finish(tsm_edge_state *w, tsm_line *line)
{
    const tsm_edge_settings *settings = w->settings;
    tsm_status status = TSM_OK;
    if (w->zone.projection && w->zone.projection->has_strips)
        status = tsm_edge_state_finish_stage(w, TSM_CERTIFY, tsm_unproject(w));
    if (status != TSM_OK)
        return status;
    return tsm_result_stats(&w->plan, &w->trace, w->stats) &&
                   (!settings->keeps_splines || tsm_result_splines(&w->plan, &w->trace, line)) &&
                   tsm_result_line(&w->zone, &w->trace, settings->form->has_arcs, line)
               ? TSM_OK
               : TSM_ERROR_MEMORY;
}

tsm_status tsm_edge_smooth(const tsm_edge_settings *settings, uint32_t edge, tsm_line *line,
                           tsm_stats *stats)
{
    if (settings->graph->edges[edge].kind == TSM_EDGE_OBSTACLE)
        return TSM_OK;
    bool is_plain = is_plain_segment(settings, edge);
    if (settings->graph->edges[edge].is_locked || (is_plain && !must_bend(settings, edge)))
        return tsm_result_unmoved(settings, edge, line, stats) ? TSM_OK : TSM_ERROR_MEMORY;
    tsm_edge_state w = {.settings = settings, .stats = stats, .clock = tsm_clock()};
    tsm_status status = make(&w, edge, 1);
    for (int i = 1; i <= MOST_CLOSER_FITS && status == TSM_OK && wants_closer_fit(&w); i++) {
        tsm_edge_state_free(&w);
        w = (tsm_edge_state){.settings = settings, .stats = stats, .clock = tsm_clock()};
        status = make(&w, edge, ldexp(1, -i));
    }
    /* A segment that could not be bent is smooth all the same. */
    if (status == TSM_OK && is_plain && w.plan.sections.count == 0)
        status = tsm_result_unmoved(settings, edge, line, stats) ? TSM_OK : TSM_ERROR_MEMORY;
    else if (status == TSM_OK)
        status = finish(&w, line);
    tsm_edge_state_free(&w);
    return status;
}
