#include "fit/sdm/adjust.h"
#include "fit/sdm/settle.h"

enum { REACH = 6, STEERING_REACH = 5, MOST_NEW_KNOTS = 3 };

/* The radius that an end may bend to, to meet its tangent. */
#define STEERING_ALLOWANCES 1

/* What is left of a span's error after a fault. */
#define TIGHTENING 0.6

/* A span with fewer ties cannot hold another knot; and where its ratio is below that, its error was
 * not the cause of the fault. */
enum { LEAST_TIES = 3 };
#define LEAST_RATIO 0.1

/* A span is cut no nearer to an end than this share. */
#define LEAST_CUT 0.33

static bool narrow_span(tsm_patch *patch, int span)
{
    tsm_tie *first = patch->ties.at, *last = first + patch->ties.count - 1;
    while (first->t < patch->knots[span])
        first++;
    while (last->t > patch->knots[span + 1])
        last--;
    double worst = 0;
    for (const tsm_tie *tie = first; tie <= last; tie++)
        worst = tsm_max(worst, tie->ratio);
    if (last - first + 1 < LEAST_TIES || worst < LEAST_RATIO)
        return false;
    for (tsm_tie *tie = first; tie <= last; tie++)
        tsm_sdm_narrow(tie, 1 / (TIGHTENING * worst));
    return true;
}

static bool cut_at_worst(tsm_patch *patch)
{
    const tsm_tie *worst = patch->ties.at;
    for (const tsm_tie *tie = worst; tie < patch->ties.at + patch->ties.count; tie++)
        worst = tie->ratio > worst->ratio ? tie : worst;
    int span = 0;
    while (span + 1 < patch->spans && patch->knots[span + 1] <= worst->t)
        span++;
    double from = patch->knots[span], length = tsm_patch_length(patch, span);
    double u = tsm_clamp((worst->t - from) / length, LEAST_CUT, 1 - LEAST_CUT);
    tsm_patch_insert(patch, span, from + u * length);
    return tsm_patch_can_change(patch, span + 1);
}

/* The new spans take their allowance and caution from the old one. */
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
        if (tsm_sdm_settle(patch, fit, TSM_QUICK, INFINITY))
            return TSM_ADJUSTED;
    return TSM_REFUSED;
}

tsm_status tsm_sdm_insert(tsm_lsq *fit, tsm_patch *patch, tsm_faults faults, tsm_matches *left)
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
        tsm_bend *bend = &patch->bends[end ? patch->spans - 1 : 0];
        bend->least_radius = tsm_min(
            bend->least_radius,
            STEERING_ALLOWANCES * fit->target.samples.at[fit->spans.at[number].sample].allowance);
        for (int i = 0; i < added; i++) {
            int span = end ? patch->spans - 1 : 0;
            tsm_patch_insert(patch, span, patch->knots[span] + tsm_patch_length(patch, span) / 2);
        }
        if (tsm_sdm_settle(patch, fit, TSM_QUICK, INFINITY))
            break;
    }
    return tsm_progress_poll(fit->progress);
}

/* Three spans of no length follow the last. */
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
