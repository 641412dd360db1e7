/* Adding knots: at the certifier's faults, and at an end that must turn onto its tangent. */
#include "fit/margin.h"
#include "fit/sdm/converge.h"
#include "fit/sdm/knots.h"

/* The spans on each side that a patch takes in, for a fault and for an end; and the knots that
 * either may add. */
enum { REACH = 6, STEERING_REACH = 5, MOST_NEW_KNOTS = 3 };

/* The radius, in allowances, that an end may bend to, to meet its tangent. */
#define STEERING_ALLOWANCES 1

/* A span with fewer points cannot hold another knot; and where its ratio is below that, its error
 * was not the cause of the fault. */
enum { LEAST_POINTS = 3 };
#define LEAST_RATIO 0.1

/* A span is cut no nearer to an end than this share. */
#define LEAST_CUT 0.33

/* Sets the limits of the span's points below its present error. False if that would not help. */
static bool narrow_span(tsm_patch *patch, int span)
{
    tsm_data_point *first = patch->points.at, *last = first + patch->points.count - 1;
    while (first->t < patch->knots[span])
        first++;
    while (last->t > patch->knots[span + 1])
        last--;
    double worst = 0;
    for (const tsm_data_point *point = first; point <= last; point++)
        worst = tsm_max(worst, point->ratio);
    if (last - first + 1 < LEAST_POINTS || worst < LEAST_RATIO)
        return false;
    for (tsm_data_point *point = first; point <= last; point++)
        tsm_sdm_narrow(point, 1 / (TSM_TIGHTENING * worst));
    return true;
}

/* Adds a knot near the point that is most over its limit. False if the control points round it are
 * not all free. */
static bool cut_at_worst(tsm_patch *patch)
{
    const tsm_data_point *worst = patch->points.at;
    for (const tsm_data_point *point = worst; point < patch->points.at + patch->points.count;
         point++)
        worst = point->ratio > worst->ratio ? point : worst;
    int span = 0;
    while (span + 1 < patch->spans && patch->knots[span + 1] <= worst->t)
        span++;
    double from = patch->knots[span], length = tsm_patch_length(patch, span);
    double u = tsm_clamp((worst->t - from) / length, LEAST_CUT, 1 - LEAST_CUT);
    tsm_patch_insert(patch, span, from + u * length);
    return tsm_patch_can_change(patch, span + 1);
}

/* Tightens the span and adds knots until the curve meets the new limits. The new spans take their
 * allowance and slack from the old one. */
static tsm_adjustment insert_knots(tsm_lsq *fit, tsm_patch *patch, uint32_t number)
{
    int span = tsm_patch_load(patch, fit, number, REACH);
    if (span < 0 || !TSM_RESERVE(fit->spans, fit->spans.count + MOST_NEW_KNOTS))
        return TSM_NO_MEMORY;
    tsm_sdm_prepare(patch, fit);
    tsm_sdm_accept_as_is(patch);
    if (!narrow_span(patch, span))
        return TSM_REFUSED;
    tsm_lsq_tighten(fit, &fit->spans.at[number]);
    for (int i = 0; i < MOST_NEW_KNOTS && cut_at_worst(patch); i++)
        if (tsm_sdm_converge(patch, fit, TSM_QUICK, INFINITY))
            return TSM_ADJUSTED;
    return TSM_REFUSED;
}

tsm_status tsm_sdm_insert_knots(tsm_lsq *fit, tsm_patch *patch, tsm_faults faults,
                                tsm_matches *left)
{
    tsm_status status = TSM_OK;
    uint32_t number = 0;
    double done = -INFINITY;
    for (const tsm_match *fault = faults.at; fault < faults.at + faults.count && status == TSM_OK;
         fault++) {
        if (fault->t < done)
            continue;
        number = tsm_lsq_find(fit, number, fault->t);
        done = fit->spans.at[number].t + fit->spans.at[number].length;
        tsm_adjustment outcome = insert_knots(fit, patch, number);
        if (outcome == TSM_NO_MEMORY || (outcome != TSM_ADJUSTED && !TSM_PUSH(*left, *fault)))
            return TSM_ERROR_MEMORY;
        status = tsm_progress_poll(fit->progress);
    }
    return status;
}

/* Tries to turn one end onto its tangent, with no new knot at first and then with more. */
static tsm_status steer_end(tsm_lsq *fit, tsm_patch *patch, uint32_t number, int end)
{
    for (int added = 0; added < MOST_NEW_KNOTS; added++) {
        if (tsm_patch_load(patch, fit, number, STEERING_REACH) < 0 ||
            !TSM_RESERVE(fit->spans, fit->spans.count + MOST_NEW_KNOTS))
            return TSM_ERROR_MEMORY;
        tsm_point wanted = tsm_patch_wanted_tangent(patch, fit, end);
        if (tsm_same(wanted, patch->tangents[end]))
            break;
        patch->tangents[end] = wanted;
        tsm_sdm_prepare(patch, fit);
        tsm_sdm_accept_as_is(patch);
        tsm_sharpest_bend *bend = &patch->bends[end ? patch->spans - 1 : 0];
        bend->least_radius = tsm_min(
            bend->least_radius,
            STEERING_ALLOWANCES * fit->target.samples.at[fit->spans.at[number].sample].allowance);
        for (int i = 0; i < added; i++) {
            int span = end ? patch->spans - 1 : 0;
            tsm_patch_insert(patch, span, patch->knots[span] + tsm_patch_length(patch, span) / 2);
        }
        if (tsm_sdm_converge(patch, fit, TSM_QUICK, INFINITY))
            break;
    }
    return tsm_progress_poll(fit->progress);
}

/* An open curve's last span is followed by three of no length, so it is the fourth before span
 * 0. */
tsm_status tsm_sdm_steer(tsm_lsq *fit, tsm_patch *patch)
{
    if (fit->target.periodic)
        return TSM_OK;
    tsm_status status = steer_end(fit, patch, 0, 0);
    uint32_t last = 0;
    for (int i = 0; i < 4; i++)
        last = fit->spans.at[last].previous;
    return status == TSM_OK ? steer_end(fit, patch, last, 1) : status;
}
