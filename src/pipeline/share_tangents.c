#include "fit/adjust.h"
#include "pipeline/touch_up.h"

/* The lengths over which an end is turned: the first in reaches, and each later one against the one
 * before. A slight turn is first tried on one control point. */
#define FIRST_LENGTH 6
#define NEXT_LENGTH 0.4
#define SLIGHT_TURN 0.05

enum { MOST_TRIES = 7 };

static tsm_curve *curve_to_steer(tsm_edge_state *w, int end)
{
    if (w->plan.sections.count == 0 || w->zone.is_ring)
        return NULL;
    tsm_section *section = &w->plan.sections.at[end ? w->plan.sections.count - 1 : 0];
    bool reaches_end = end ? section->stretch.to == w->zone.segments : section->stretch.from == 0;
    return reaches_end && tsm_tangent_differs(w->zone.tangents[end],
                                              tsm_curve_end_handle(&section->curve, end))
               ? &section->curve
               : NULL;
}

static tsm_status steer(tsm_edge_state *w, tsm_curve *curve, int end, const tsm_snapshot *before)
{
    tsm_point tangent = w->zone.tangents[end];
    double length = FIRST_LENGTH * tsm_zone_reach(&w->zone, end ? w->zone.segments - 1 : 0);
    bool is_slight = tsm_angle(tangent, tsm_curve_end_handle(curve, end)) < SLIGHT_TURN;
    for (int tries = !is_slight; tries < MOST_TRIES; tries++) {
        if (!tsm_curve_steer(curve, end, tangent, tries ? length : 0))
            return TSM_ERROR_MEMORY;
        tsm_status status = tsm_edge_state_judge(w);
        if (status != TSM_OK || w->faults.count == 0)
            return status;
        if (!tsm_snapshot_restore(before, w))
            return TSM_ERROR_MEMORY;
        length *= tries ? NEXT_LENGTH : 1;
    }
    return TSM_OK;
}

tsm_status tsm_share_tangents(tsm_edge_state *w)
{
    tsm_snapshot before = {0};
    tsm_status status = TSM_OK;
    for (int end = 0; w->settings->tangents && end < 2 && status == TSM_OK; end++) {
        tsm_curve *curve = curve_to_steer(w, end);
        if (curve)
            status =
                tsm_snapshot_take(&before, w) ? steer(w, curve, end, &before) : TSM_ERROR_MEMORY;
    }
    tsm_snapshot_free(&before);
    return status;
}
