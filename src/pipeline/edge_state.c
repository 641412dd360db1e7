#include "pipeline/edge_state.h"

#include "pipeline/reuse_proofs.h"
#include "shape/simplify.h"

/* The share of the tolerance that arcs leave, for whoever strokes them. */
#define ARC_MARGIN 0.02

#define LEAST_SQUEEZE 0.05 /* that of 87 degrees of latitude */

tsm_status tsm_edge_state_finish_stage(tsm_edge_state *w, tsm_edge_stage stage, tsm_status status)
{
    double now = tsm_clock();
    w->stats->seconds[stage] += now - w->clock;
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

/* A turn on the ground can be larger than in degrees, by as much as a degree of longitude is short.
 */
static double angle_to_shape(const tsm_edge_state *w)
{
    const tsm_projection *projection = w->zone.projection;
    if (!projection || projection->has_strips || w->settings->form->has_arcs)
        return w->settings->max_angle;
    tsm_box box = tsm_box_around(w->zone.points, w->zone.segments + 1);
    return w->settings->max_angle *
           tsm_max(w->zone.scale / tsm_projection_most_scale(projection, box), LEAST_SQUEEZE);
}

tsm_shaping tsm_edge_state_shaping(tsm_edge_state *w, tsm_trace *trace)
{
    return (tsm_shaping){&w->zone,
                         w->settings->form->has_arcs ? arcs_are_in_zone : lines_are_in_zone,
                         angle_to_shape(w), trace, w->settings->progress};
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
static tsm_status lay_trace(tsm_edge_state *w, tsm_step_fn step, const tsm_trace *earlier,
                            tsm_trace *trace)
{
    tsm_shaping shaping = tsm_edge_state_shaping(w, trace);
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

static tsm_status shape(tsm_edge_state *w)
{
    tsm_trace spare = w->earlier;
    w->earlier = w->trace;
    w->trace = spare;
    return lay_trace(w, w->settings->form->step, &w->earlier, &w->trace);
}

static tsm_status certify_trace(tsm_edge_state *w, tsm_trace *trace, double max_angle)
{
    tsm_status status = tsm_certify(&w->zone, trace, max_angle, &w->faults, w->settings->progress);
    return status == TSM_OK && !tsm_plan_place_faults(&w->plan, trace, &w->faults)
               ? TSM_ERROR_MEMORY
               : status;
}

/* The earlier line has been used by now, and lends its memory. */
static tsm_status certify_splines(tsm_edge_state *w)
{
    for (size_t i = 0; i < w->plan.sections.count; i++)
        tsm_spline_round(&w->plan.sections.at[i].curve.spline);
    tsm_trace judged = w->splines;
    w->splines = w->earlier;
    w->earlier = judged;
    tsm_status status = lay_trace(w, tsm_step_cubic, NULL, &w->splines);
    if (status != TSM_OK)
        return status;
    tsm_reuse_proofs(&w->splines, &judged);
    status = certify_trace(w, &w->splines, INFINITY);
    for (size_t i = 0; status == TSM_OK && !w->faults.count && i < w->splines.marks.count; i++)
        tsm_stats_leash(w->stats, &w->zone, w->splines.marks.at[i].leash);
    return status;
}

/* Splines that are handed out are written geometry too, and are judged once their line passes. */
static tsm_status certify(tsm_edge_state *w)
{
    const tsm_form *form = w->settings->form;
    tsm_status status =
        certify_trace(w, &w->trace, form->max_angle > 0 ? form->max_angle : w->settings->max_angle);
    if (status != TSM_OK || w->faults.count || !w->settings->keeps_splines || !form->step)
        return status;
    return certify_splines(w);
}

tsm_status tsm_edge_state_judge(tsm_edge_state *w)
{
    tsm_status status = tsm_edge_state_finish_stage(w, TSM_SHAPE, shape(w));
    return status == TSM_OK ? tsm_edge_state_finish_stage(w, TSM_CERTIFY, certify(w)) : status;
}

void tsm_edge_state_free(tsm_edge_state *w)
{
    tsm_plan_free(&w->plan);
    tsm_zone_free(&w->zone);
    tsm_outline_free(&w->outline);
    tsm_trace_free(&w->trace);
    tsm_trace_free(&w->earlier);
    tsm_trace_free(&w->splines);
    free(w->faults.at);
    free(w->stuck.at);
}
