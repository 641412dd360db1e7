/* Fitting a short, smooth curve again as a whole, from the fewest control points up. */
#include "fit/lsq/lsq.h"
#include "fit/sdm/converge.h"
#include "fit/sdm/knots.h"
#include "fit/sdm/measure.h"
#include "fit/sdm/samples.h"

/* A curve counts as smooth if its target turns no more than this many times as much, and each span
 * has this many segments of the input and is this many tolerances long. Elsewhere the search costs
 * much and seldom wins. */
#define MOST_ROUGHNESS 1.5
#define LEAST_SEGMENTS 8
#define LEAST_TOLERANCES 15

/* Each number of spans has a second try, from knots that are this much more even. */
#define EVENNESS 0.5

/* A new curve may turn little more than the target, and bend no more sharply than the old curve. */
typedef struct {
    double most_turning, least_radius;
} shape_limits;

static size_t count_spans(const tsm_lsq *fit)
{
    return fit->spans.count - (fit->target.periodic ? 0 : 3);
}

static double target_turning(const tsm_target *target)
{
    const tsm_sample *s = target->samples.at;
    double sum = 0;
    for (size_t i = 1; i + 1 < target->samples.count; i++)
        sum += tsm_angle(tsm_sub(s[i].at, s[i - 1].at), tsm_sub(s[i + 1].at, s[i].at));
    return sum;
}

/* Whether the curve fits in one patch, and its spans are long enough for a restart to pay. */
static bool is_short_and_dense(const tsm_lsq *fit)
{
    double spans = (double)count_spans(fit);
    return spans <= TSM_PATCH_SPANS &&
           fit->stretch.to - fit->stretch.from >= LEAST_SEGMENTS * spans &&
           tsm_target_end(&fit->target) >= LEAST_TOLERANCES * spans * fit->zone->tolerance;
}

/* The knot that is farthest from a ring's centre, or nearest to it with a `sign` of -1. Unlike the
 * ring's first vertex, it does not depend on how the ring is turned. */
static uint32_t find_landmark(const tsm_lsq *fit, double sign)
{
    const tsm_sample *s = fit->target.samples.at;
    tsm_point centre = {0, 0};
    for (size_t i = 0; i + 1 < fit->target.samples.count; i++)
        centre = tsm_add_scaled(centre, tsm_add(s[i].at, s[i + 1].at),
                                (s[i + 1].t - s[i].t) / (2 * tsm_target_end(&fit->target)));
    uint32_t best = 0;
    double most = -INFINITY;
    for (uint32_t i = 0; i < fit->spans.count; i++) {
        const tsm_lsq_span *span = &fit->spans.at[i];
        double far = sign * tsm_distance(tsm_sample_point(&s[span->sample], span->t), centre);
        best = far > most ? i : best;
        most = tsm_max(far, most);
    }
    return best;
}

/* Least squares has put its knots, `fine`, closer where the curve is harder to follow. The new
 * ones lie between those and even ones, by the share `evenness`. */
static bool spread_knots(const tsm_numbers *fine, size_t spans, double evenness, tsm_numbers *knots)
{
    if (!TSM_RESERVE(*knots, spans + 1))
        return false;
    double end = fine->at[fine->count - 1];
    for (size_t i = 0; i < spans; i++) {
        double place = (double)(i * (fine->count - 1)) / (double)spans;
        const double *t = fine->at + (size_t)place;
        knots->at[i] = t[0] + (place - floor(place)) * (t[1] - t[0]);
        knots->at[i] += evenness * (end * (double)i / (double)spans - knots->at[i]);
    }
    knots->at[spans] = end;
    knots->count = spans + 1;
    return true;
}

/* Fits a curve with these knots, and sets `fits` if it meets the limits. */
static tsm_status try_knots(tsm_lsq *fit, tsm_patch *patch, const tsm_numbers *knots,
                            shape_limits wanted, bool *fits)
{
    tsm_status status = tsm_lsq_set_knots(fit, knots) ? tsm_lsq_solve(fit) : TSM_ERROR_MEMORY;
    if (status != TSM_OK)
        return status;
    while (fit->queued.count)
        fit->spans.at[fit->queued.at[--fit->queued.count]].is_queued = false;
    if (tsm_patch_load(patch, fit, 0, TSM_PATCH_SPANS) < 0)
        return TSM_ERROR_MEMORY;
    for (int i = 0; i < patch->spans; i++)
        patch->bends[i].least_radius = wanted.least_radius;
    for (int end = 0; end < 2; end++)
        patch->tangents[end] = tsm_patch_wanted_tangent(patch, fit, end);
    tsm_sdm_prepare(patch, fit);
    *fits = tsm_sdm_converge(patch, fit, TSM_THOROUGH, wanted.most_turning);
    return tsm_progress_poll(fit->progress);
}

/* Tries each number of spans below `most` on a fitter that has just started. */
static tsm_status search(tsm_lsq *fit, tsm_patch *patch, size_t most, shape_limits wanted,
                         bool *fits)
{
    tsm_numbers fine = {0}, knots = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count_spans(fit); i++)
        ok = TSM_PUSH(fine, fit->spans.at[i].t);
    tsm_status status =
        ok && TSM_PUSH(fine, tsm_target_end(&fit->target)) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t spans = fit->target.periodic ? TSM_LEAST_RING_SPANS + 1 : 1;
         spans < most && status == TSM_OK && !*fits; spans++)
        for (int i = 0; i < 2 && status == TSM_OK && !*fits; i++)
            status = spread_knots(&fine, spans, i * EVENNESS, &knots)
                         ? try_knots(fit, patch, &knots, wanted, fits)
                         : TSM_ERROR_MEMORY;
    free(fine.at);
    free(knots.at);
    return status;
}

/* Searches with a new fitter, which replaces `best` if it needs fewer spans. `sign` chooses a
 * ring's seam. */
static tsm_status try_restart(tsm_lsq **best, tsm_patch *patch, shape_limits wanted, double sign)
{
    tsm_lsq *old = *best, *fit = tsm_lsq_start(old->zone, old->stretch, old->progress);
    if (!fit)
        return TSM_ERROR_MEMORY;
    tsm_numbers stuck = {0};
    tsm_status status = tsm_lsq_refine(fit, (tsm_faults){0}, &stuck);
    free(stuck.at);
    fit->tolerance_share = old->tolerance_share;
    if (status == TSM_OK &&
        !(tsm_sdm_add_samples(fit) && tsm_sdm_renumber(fit, 0) &&
          (!fit->target.periodic || tsm_sdm_move_seam(fit, find_landmark(fit, sign)))))
        status = TSM_ERROR_MEMORY;
    bool wins = false;
    if (status == TSM_OK)
        status = search(fit, patch, count_spans(old), wanted, &wins);
    *best = wins ? fit : old;
    tsm_lsq_free(wins ? old : fit);
    return status;
}

/* A ring keeps a knot at its seam, so it is tried with two. */
tsm_status tsm_sdm_restart(tsm_lsq **fit, tsm_patch *patch)
{
    if (!is_short_and_dense(*fit))
        return TSM_OK;
    if (tsm_patch_load(patch, *fit, 0, TSM_PATCH_SPANS) < 0)
        return TSM_ERROR_MEMORY;
    double turning = target_turning(&(*fit)->target);
    if (turning > MOST_ROUGHNESS * tsm_sdm_turning(patch))
        return TSM_OK;
    shape_limits wanted = {tsm_sdm_most_turning(turning), INFINITY};
    for (int i = 0; i < patch->spans; i++)
        wanted.least_radius = tsm_min(wanted.least_radius, patch->bends[i].least_radius);
    tsm_status status = try_restart(fit, patch, wanted, 1);
    return status == TSM_OK && (*fit)->target.periodic ? try_restart(fit, patch, wanted, -1)
                                                       : status;
}
