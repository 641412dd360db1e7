#include "pipeline/edge_state.h"

#include "pipeline/reuse_proofs.h"
#include "shape/simplify.h"

/* The share of the tolerance that arcs leave, for whoever strokes them. */
#define ARC_MARGIN 0.02

#define LEAST_ASPECT 0.05 /* a degree of longitude over one of latitude, at 87 degrees */

tsm_status tsm_edge_state_finish_stage(tsm_edge_state *state, tsm_edge_stage stage,
                                       tsm_status status)
{
    double now = tsm_clock();
    state->stats->seconds[stage] += now - state->clock;
    state->clock = now;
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

/* The largest turn between chords that a form may use. Without strips the plane is in degrees, and
 * a turn on the ground can be larger than there, by as much as a degree of longitude is short. */
static double angle_to_shape(const tsm_edge_state *state)
{
    const tsm_projection *projection = state->zone.projection;
    if (!projection || projection->has_strips || state->settings->form->has_arcs)
        return state->settings->max_angle;
    tsm_box box = tsm_box_around(state->zone.points, state->zone.segments + 1);
    return state->settings->max_angle *
           tsm_max(state->zone.scale /
                       tsm_projection_most_scale(projection, box, tsm_zone_widest(&state->zone)),
                   LEAST_ASPECT);
}

static double rounding_on_plane(const tsm_edge_state *state)
{
    const tsm_zone *zone = &state->zone;
    double rounding = state->settings->rounding;
    return rounding > 0 && zone->projection
               ? rounding * tsm_projection_most_scale(
                                zone->projection, tsm_box_around(zone->points, zone->segments + 1),
                                tsm_zone_widest(zone))
               : rounding;
}

tsm_shaping tsm_edge_state_shaping(tsm_edge_state *state, tsm_trace *trace)
{
    return (tsm_shaping){&state->zone,
                         state->settings->form->has_arcs ? arcs_are_in_zone : lines_are_in_zone,
                         angle_to_shape(state),
                         trace,
                         state->settings->progress,
                         state->stops,
                         rounding_on_plane(state),
                         false};
}

/* Appends the input's own vertices from `from` up to `to`, marked as kept. */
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
        last->leash = last[-last->is_middle].leash = TSM_UNCERTIFIED;
    tsm_mark end = {.position = first->position + zone->segments};
    return tsm_trace_add(trace, zone->is_ring ? trace->points.at[0] : zone->points[zone->segments],
                         end);
}

/* Writes the whole edge into `trace`. Chords of `earlier`, if that is given, are reused where their
 * curve has not changed. */
static tsm_status build_trace(tsm_edge_state *state, tsm_step_fn step, const tsm_trace *earlier,
                              tsm_trace *trace)
{
    tsm_shaping shaping = tsm_edge_state_shaping(state, trace);
    if (step == tsm_step_cubic) /* the splines have no Z */
        shaping.stops.count = 0;
    uint32_t done = state->plan.start;
    tsm_status status = TSM_OK;
    tsm_trace_clear(trace);
    for (size_t i = 0; i < state->plan.sections.count && status == TSM_OK; i++) {
        tsm_section *section = &state->plan.sections.at[i];
        tsm_chords old = {0};
        if (earlier && section->chords)
            old = (tsm_chords){earlier->points.at + section->first_chord,
                               earlier->marks.at + section->first_chord, section->chords};
        if (!add_kept(&state->zone, done, section->stretch.from, trace, step))
            return TSM_ERROR_MEMORY;
        size_t first = trace->points.count;
        shaping.is_last_resort = section->has_fillets;
        if (step)
            status = tsm_walk_curve(&shaping, &section->curve, old, step);
        else if (!tsm_simplify_trace(&section->curve, trace))
            status = TSM_ERROR_MEMORY;
        if (earlier)
            tsm_section_note_shaped(section, first, trace->points.count - first);
        done = section->stretch.to;
    }
    if (status == TSM_OK &&
        !(add_kept(&state->zone, done, state->plan.start + state->zone.segments, trace, step) &&
          close_trace(&state->zone, trace)))
        status = TSM_ERROR_MEMORY;
    return status;
}

static tsm_status shape(tsm_edge_state *state)
{
    tsm_trace spare = state->earlier;
    state->earlier = state->trace;
    state->trace = spare;
    return build_trace(state, state->settings->form->step, &state->earlier, &state->trace);
}

/* Certifies a trace, and hands each fault to its section. */
static tsm_status certify_trace(tsm_edge_state *state, tsm_trace *trace, double max_angle)
{
    tsm_status status =
        tsm_certify(&state->zone, trace, max_angle, &state->faults, state->settings->progress);
    return status == TSM_OK && !tsm_plan_place_faults(&state->plan, trace, &state->faults)
               ? TSM_ERROR_MEMORY
               : status;
}

/* Certifies the splines themselves, with their control points rounded as they will be written. The
 * earlier trace is no longer needed, so its memory is used for this. */
static tsm_status certify_splines(tsm_edge_state *state)
{
    for (size_t i = 0; i < state->plan.sections.count; i++)
        tsm_spline_round(&state->plan.sections.at[i].curve.spline);
    tsm_trace previous = state->splines;
    state->splines = state->earlier;
    state->earlier = previous;
    tsm_status status = build_trace(state, tsm_step_cubic, NULL, &state->splines);
    if (status != TSM_OK)
        return status;
    tsm_reuse_proofs(&state->splines, &previous);
    status = certify_trace(state, &state->splines, INFINITY);
    if (status == TSM_OK && !state->faults.count)
        tsm_stats_add_leashes(state->stats, &state->zone, &state->splines);
    return status;
}

/* Certifies the line. Splines that are handed out are written geometry too, and are certified once
 * their line passes. */
static tsm_status certify(tsm_edge_state *state)
{
    const tsm_form *form = state->settings->form;
    tsm_status status = certify_trace(
        state, &state->trace, form->max_angle > 0 ? form->max_angle : state->settings->max_angle);
    if (status != TSM_OK || state->faults.count || !state->settings->keeps_splines || !form->step)
        return status;
    return certify_splines(state);
}

tsm_status tsm_shape_and_certify(tsm_edge_state *state)
{
    tsm_status status = tsm_edge_state_finish_stage(state, TSM_SHAPE, shape(state));
    return status == TSM_OK ? tsm_edge_state_finish_stage(state, TSM_CERTIFY, certify(state))
                            : status;
}

void tsm_edge_state_free(tsm_edge_state *state)
{
    tsm_plan_free(&state->plan);
    tsm_zone_free(&state->zone);
    tsm_outline_free(&state->outline);
    tsm_trace_free(&state->trace);
    tsm_trace_free(&state->earlier);
    tsm_trace_free(&state->splines);
    free(state->faults.at);
    free(state->stuck.at);
    free(state->stops.at);
}
