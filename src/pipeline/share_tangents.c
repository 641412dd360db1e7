/* Turning the ends of an edge's curves to the tangents that constraints/tangents.h has chosen. */
#include "fit/adjust.h"
#include "pipeline/touch_up.h"

/* An end is turned over FIRST_LENGTH reaches at first, and after each failure over NEXT_LENGTH
 * times the length before. A turn under SLIGHT_TURN radians is first tried on one control point. */
#define FIRST_LENGTH 6
#define NEXT_LENGTH 0.4
#define SLIGHT_TURN 0.05

enum { MOST_TRIES = 7 };

/* The curve at that end of the edge (0 or 1), or NULL if there is none or it need not turn. */
static tsm_curve *curve_to_steer(tsm_edge_state *state, int end)
{
    if (state->plan.sections.count == 0 || state->zone.is_ring ||
        tsm_zone_is_cut(&state->zone, end))
        return NULL;
    tsm_section *section = &state->plan.sections.at[end ? state->plan.sections.count - 1 : 0];
    bool reaches_end =
        end ? section->stretch.to == state->zone.segments : section->stretch.from == 0;
    return reaches_end && tsm_tangent_differs(state->zone.tangents[end],
                                              tsm_curve_end_handle(&section->curve, end))
               ? &section->curve
               : NULL;
}

/* Turns the end over ever shorter lengths until one is certified. If none is, the curve stays. */
static tsm_status steer(tsm_edge_state *state, tsm_curve *curve, int end,
                        const tsm_snapshot *before)
{
    tsm_point tangent = state->zone.tangents[end];
    double length = FIRST_LENGTH * tsm_zone_reach(&state->zone, end ? state->zone.segments - 1 : 0);
    bool is_slight = tsm_angle(tangent, tsm_curve_end_handle(curve, end)) < SLIGHT_TURN;
    for (int tries = !is_slight; tries < MOST_TRIES; tries++) {
        if (!tsm_curve_steer(curve, end, tangent, tries ? length : 0))
            return TSM_ERROR_MEMORY;
        tsm_status status = tsm_shape_and_certify(state);
        if (status != TSM_OK || state->faults.count == 0)
            return status;
        if (!tsm_snapshot_restore(before, state))
            return TSM_ERROR_MEMORY;
        length *= tries ? NEXT_LENGTH : 1;
    }
    return TSM_OK;
}

tsm_status tsm_share_tangents(tsm_edge_state *state)
{
    tsm_snapshot before = {0};
    tsm_status status = TSM_OK;
    for (int end = 0; state->settings->tangents && end < 2 && status == TSM_OK; end++) {
        tsm_curve *curve = curve_to_steer(state, end);
        if (curve)
            status = tsm_snapshot_take(&before, state) ? steer(state, curve, end, &before)
                                                       : TSM_ERROR_MEMORY;
    }
    tsm_snapshot_free(&before);
    return status;
}
