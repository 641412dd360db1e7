#include "pipeline/smooth_edge.h"

#include "fit/fillets.h"
#include "fit/small_ring.h"
#include "lonlat/unproject.h"
#include "pipeline/result.h"
#include "pipeline/touch_up.h"
#include "shape/simplify.h"

/* A section that still has faults after this many fits keeps its input at them. */
enum { MOST_ATTEMPTS = 48 };

/* How often an edge that cannot keep its area is fitted anew, each time in half the zone. */
enum { MOST_CLOSER_FITS = 2 };

/* Fits the section's curve with the chosen method, or simplifies it for a form without splines. */
static tsm_status run_method(tsm_edge_state *state, tsm_section *section, tsm_faults faults)
{
    const tsm_method *method = state->settings->method;
    if (!state->settings->form->step) {
        tsm_shaping shaping = tsm_edge_state_shaping(state, NULL);
        return tsm_simplify(&shaping, section->stretch, faults, &section->curve, &state->stuck);
    }
    if (section->has_fillets)
        return tsm_fillets_fit(&state->zone, section->stretch, faults, &section->curve,
                               &state->stuck)
                   ? TSM_OK
                   : TSM_ERROR_MEMORY;
    if (section->attempts == 1 && tsm_is_small_ring(&state->zone, section->stretch))
        return tsm_small_ring_curve(&state->zone, &section->curve) ? TSM_OK : TSM_ERROR_MEMORY;
    if (!section->fitter) {
        /* Nothing is kept of a small ring's own curve that had a fault. */
        tsm_curve_free(&section->curve);
        faults.count = section->chords = 0;
        section->fitter = method->start(&state->zone, section->stretch, state->settings->progress);
        if (!section->fitter)
            return TSM_ERROR_MEMORY;
    }
    return method->fit(section->fitter, faults, &section->curve, &state->stuck);
}

/* Whether the method has given up on a segment that has been moved. Kept, that would be neither
 * smooth nor the input. */
static bool needs_fillets(const tsm_edge_state *state, const tsm_section *section)
{
    if (section->has_fillets || !state->settings->form->step)
        return false;
    for (size_t i = 0; i < state->stuck.count; i++)
        if (tsm_is_moved(&state->zone, tsm_section_segment(section, state->stuck.at[i])))
            return true;
    return false;
}

/* Fits a section that is new or has faults. */
static tsm_status fit_section(tsm_edge_state *state, tsm_section *section)
{
    tsm_faults faults = {section->faults.at, section->faults.count};
    if (section->attempts > 0 && faults.count == 0)
        return TSM_OK;
    tsm_status status = TSM_OK;
    state->stuck.count = section->faults.count = 0;
    if (++section->attempts <= MOST_ATTEMPTS)
        status = run_method(state, section, faults);
    else
        for (size_t i = 0; i < faults.count && status == TSM_OK; i++)
            status = TSM_PUSH(state->stuck, faults.at[i].position) ? TSM_OK : TSM_ERROR_MEMORY;
    if (status == TSM_OK && needs_fillets(state, section)) {
        tsm_plan_turn_to_fillets(&state->plan, section);
        return fit_section(state, section);
    }
    for (size_t i = 0; i < state->stuck.count; i++)
        tsm_plan_keep(&state->plan, section, state->stuck.at[i]);
    return status;
}

/* Fits every section that needs it. Keeping a segment makes new sections, so this repeats. */
static tsm_status fit_sections(tsm_edge_state *state)
{
    tsm_status status;
    do {
        status = tsm_plan_revise(&state->plan) ? TSM_OK : TSM_ERROR_MEMORY;
        for (size_t i = 0; i < state->plan.sections.count && status == TSM_OK; i++)
            status = fit_section(state, &state->plan.sections.at[i]);
    } while (status == TSM_OK && state->plan.has_new_kept &&
             (status = tsm_progress_poll(state->settings->progress)) == TSM_OK);
    return status;
}

/* Builds the edge's zone, narrowed to `share` of its limits, and the first plan. */
static tsm_status start_edge(tsm_edge_state *state, uint32_t edge, double share)
{
    const tsm_edge_settings *settings = state->settings;
    tsm_status status = tsm_zone_build(&state->zone, settings->graph, edge, settings->limits[edge],
                                       settings->min_clearance, settings->progress);
    if (status == TSM_OK && share < 1)
        tsm_zone_resize(&state->zone, share);
    if (settings->tangents)
        memcpy(state->zone.tangents, settings->tangents[edge].at, sizeof state->zone.tangents);
    if (status == TSM_OK && settings->method->needs_outline) {
        status =
            tsm_outline_draw(&state->outline, &state->zone, settings->diagram, settings->progress);
        state->zone.outline = &state->outline;
    }
    if (status == TSM_OK && !tsm_result_stops(&settings->profile, &state->zone, &state->stops))
        status = TSM_ERROR_MEMORY;
    if (status == TSM_OK && !tsm_plan_start(&state->plan, &state->zone, settings->method))
        status = TSM_ERROR_MEMORY;
    return tsm_edge_state_finish_stage(state, TSM_ZONE, status);
}

/* Fits, shapes and certifies until there is no fault. It ends because each round either certifies
 * the edge, uses up one of a section's attempts, of which it has two sets, or keeps more of the
 * input; and an edge that is all kept is its own input. */
static tsm_status fit_until_certified(tsm_edge_state *state)
{
    tsm_status status;
    do {
        status = tsm_edge_state_finish_stage(state, TSM_FIT, fit_sections(state));
        if (status == TSM_OK)
            status = tsm_shape_and_certify(state);
    } while (status == TSM_OK && state->faults.count &&
             (status = tsm_progress_poll(state->settings->progress)) == TSM_OK);
    return status;
}

/* Whether the edge is one segment of the input, and its limits let it stay where it is. */
static bool is_plain_segment(const tsm_edge_settings *settings, uint32_t edge)
{
    const tsm_graph *graph = tsm_graph_unprojected(settings->graph);
    return tsm_graph_segments(graph, edge) == 1 && settings->limits[edge].left >= 0 &&
           settings->limits[edge].right >= 0 &&
           tsm_profile_next(&settings->profile, edge, 0) == UINT32_MAX;
}

/* Whether a tangent that the edge shares with another asks for a new direction at an end. */
static bool must_bend(const tsm_edge_settings *settings, uint32_t edge)
{
    const tsm_point *first = tsm_graph_points(settings->graph, edge);
    const tsm_point *last = first + tsm_graph_segments(settings->graph, edge);
    return settings->tangents &&
           (tsm_tangent_differs(settings->tangents[edge].at[0], tsm_sub(first[1], *first)) ||
            tsm_tangent_differs(settings->tangents[edge].at[1], tsm_sub(last[-1], *last)));
}

/* Fits the curves in that share of the zone, and then touches them up in all of it. */
static tsm_status smooth_in_share(tsm_edge_state *state, uint32_t edge, double share)
{
    tsm_status status = start_edge(state, edge, share);
    if (status == TSM_OK)
        status = fit_until_certified(state);
    if (status == TSM_OK && share < 1)
        tsm_zone_resize(&state->zone, 1 / share);
    if (status == TSM_OK)
        status = tsm_share_tangents(state);
    if (status == TSM_OK && state->settings->areas)
        status = tsm_keep_area(state, &state->settings->areas[edge]);
    return status;
}

/* Whether the edge has missed its area. A curve that keeps nearer to its input has less area to
 * make up, and more room to do so. */
static bool wants_closer_fit(const tsm_edge_state *state)
{
    const tsm_area_account *account =
        state->settings->areas ? &state->settings->areas[state->zone.edge] : NULL;
    return account && fabs(account->gained) > account->allowed &&
           tsm_zone_tight_limit(&state->zone) > 0;
}

/* Turns the certified trace into the edge's line, in the layer's coordinates. */
static tsm_status store_result(tsm_edge_state *state, tsm_line *line)
{
    const tsm_edge_settings *settings = state->settings;
    tsm_status status = TSM_OK;
    if (state->zone.projection && state->zone.projection->has_strips)
        status = tsm_edge_state_finish_stage(
            state, TSM_CERTIFY, tsm_unproject(&state->zone, &state->trace, settings->progress));
    if (status != TSM_OK)
        return status;
    return tsm_result_stats(&state->plan, &state->trace, state->stats) &&
                   (!settings->keeps_splines ||
                    tsm_result_splines(&state->plan, &state->trace, line)) &&
                   tsm_result_line(&state->zone, &state->trace, settings, line)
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
        return tsm_result_of_unmoved_edge(settings, edge, line, stats) ? TSM_OK : TSM_ERROR_MEMORY;
    tsm_edge_state state = {.settings = settings, .stats = stats, .clock = tsm_clock()};
    tsm_status status = smooth_in_share(&state, edge, 1);
    for (int i = 1; i <= MOST_CLOSER_FITS && status == TSM_OK && wants_closer_fit(&state); i++) {
        tsm_edge_state_free(&state);
        state = (tsm_edge_state){.settings = settings, .stats = stats, .clock = tsm_clock()};
        status = smooth_in_share(&state, edge, ldexp(1, -i));
    }
    /* A segment that could not be bent is smooth all the same, but for a kink at a cut. */
    const bool *is_cut = settings->graph->edges[edge].is_cut;
    if (status == TSM_OK && is_plain && state.plan.sections.count == 0 && !is_cut[0] && !is_cut[1])
        status =
            tsm_result_of_unmoved_edge(settings, edge, line, stats) ? TSM_OK : TSM_ERROR_MEMORY;
    else if (status == TSM_OK)
        status = store_result(&state, line);
    tsm_edge_state_free(&state);
    return status;
}
