/* Removing the knots that the curve can do without. */
#include "fit/sdm/converge.h"
#include "fit/sdm/knots.h"
#include "fit/sdm/measure.h"
#include "fit/sdm/samples.h"

/* Spans on each side of a knot that change with it: the paper's K + 1 control points become K. */
enum { REACH = 4 };

/* For removal_cost(): the share of the two spans' length that the curve may slide, and the cost
 * above which few removals succeed. */
#define SLIDING 0.05
#define MOST_COST 20

/* The knots beside a removed one start this share of the way to where it was. */
#define CLOSING_IN 0.3

/* Three control points make a rounded triangle or an egg. A ring takes that form only if its
 * error grows no more than this, so a round island stays round. */
#define MORE_ERROR 1.1

/* A span that has had more than one fault keeps its knots. */
#define LEAST_SLACK_SCALE 0.5

typedef struct {
    double cost;
    uint32_t span;
} candidate;

typedef TSM_ARRAY(candidate) candidates;

/* Estimates, in limits, how far the curve would move without the knot at the start of `after`. The
 * move is in proportion to the jump of the third derivative there. Much of it is along the curve
 * and does no harm, the more so on long spans. */
static double removal_cost(const tsm_lsq *fit, tsm_lsq_span *after)
{
    tsm_lsq_span *sides[2] = {&fit->spans.at[after->previous], after};
    tsm_point third[2];
    for (int i = 0; i < 2; i++) {
        tsm_span_context context = tsm_span_context_of(fit->spans.at, sides[i]);
        double h = sides[i]->length;
        third[i] = tsm_scale(tsm_span_cubic(&context).c[3], 1 / (h * h * h));
    }
    double a = sides[0]->length, b = sides[1]->length;
    double limit = tsm_sdm_limit(fit, &fit->target.samples.at[after->sample]);
    double jump = tsm_distance(third[0], third[1]) * a * b * (a + b);
    return jump / (limit + SLIDING * (a + b));
}

static int compare_candidates(const void *a, const void *b)
{
    const candidate *x = a, *y = b;
    return x->cost != y->cost ? tsm_compare_numbers(x->cost, y->cost)
                              : tsm_compare_numbers(x->span, y->span);
}

/* Lists the knots that are worth trying, the cheapest first. */
static bool list_candidates(tsm_lsq *fit, candidates *list)
{
    tsm_lsq_span *spans = fit->spans.at;
    list->count = 0;
    for (uint32_t i = spans[0].next; i != 0 && spans[i].length > 0; i = spans[i].next) {
        tsm_lsq_span *span = &spans[i];
        span->is_waiting = false;
        if (span->is_needed ||
            tsm_min(span->slack_scale, spans[span->previous].slack_scale) < LEAST_SLACK_SCALE)
            continue;
        candidate next = {removal_cost(fit, span), i};
        if (next.cost < MOST_COST && !TSM_PUSH(*list, next))
            return false;
    }
    TSM_SORT(*list, compare_candidates);
    return true;
}

/* Narrows the limits to MORE_ERROR times the present error. */
static void limit_error_growth(tsm_patch *patch)
{
    double factor = 1 / tsm_clamp(MORE_ERROR * tsm_sdm_measure(patch), 0.01, 1);
    for (size_t i = 0; i < patch->points.count; i++)
        tsm_sdm_narrow(&patch->points.at[i], factor);
}

static tsm_adjustment remove_knot(tsm_lsq *fit, tsm_patch *patch, uint32_t number)
{
    int knot = tsm_patch_load(patch, fit, number, REACH);
    if (knot < 0)
        return TSM_NO_MEMORY;
    if (!tsm_patch_can_change(patch, knot))
        return TSM_AT_SEAM;
    if (patch->is_ring && patch->spans <= TSM_LEAST_RING_SPANS)
        return TSM_REFUSED;
    tsm_sdm_prepare(patch, fit);
    tsm_sdm_accept_as_is(patch);
    if (patch->is_ring && patch->spans == TSM_LEAST_RING_SPANS + 1)
        limit_error_growth(patch);
    double t = patch->knots[knot], most_turning = tsm_sdm_most_turning(tsm_sdm_turning(patch));
    tsm_patch_remove(patch, knot);
    for (int i = knot - 1; i <= knot; i++)
        if (tsm_patch_can_move(patch, i))
            patch->knots[i] += CLOSING_IN * (t - patch->knots[i]);
    return tsm_sdm_converge(patch, fit, TSM_QUICK, most_turning) ? TSM_ADJUSTED : TSM_REFUSED;
}

/* Tries each candidate once. The knots beside a removed one wait for the next pass, when their cost
 * is known again. */
static tsm_status remove_pass(tsm_lsq *fit, tsm_patch *patch, candidates *list, bool *any)
{
    tsm_status status = list_candidates(fit, list) ? TSM_OK : TSM_ERROR_MEMORY;
    *any = false;
    for (size_t i = 0; i < list->count && status == TSM_OK; i++) {
        tsm_lsq_span *spans = fit->spans.at, *span = &spans[list->at[i].span];
        if (span->is_waiting)
            continue;
        tsm_adjustment outcome = remove_knot(fit, patch, list->at[i].span);
        span->is_needed = outcome == TSM_REFUSED;
        if (outcome == TSM_ADJUSTED) {
            spans[span->previous].is_needed = spans[span->next].is_needed = false;
            *any = spans[span->previous].is_waiting = spans[span->next].is_waiting = true;
        }
        status = outcome == TSM_NO_MEMORY ? TSM_ERROR_MEMORY : tsm_progress_poll(fit->progress);
    }
    return status;
}

tsm_status tsm_sdm_remove_knots(tsm_lsq *fit, tsm_patch *patch)
{
    candidates list = {0};
    tsm_status status = TSM_OK;
    for (bool any = true; any && status == TSM_OK;)
        status = remove_pass(fit, patch, &list, &any);
    free(list.at);
    return status == TSM_OK && !tsm_sdm_renumber(fit, 0) ? TSM_ERROR_MEMORY : status;
}
