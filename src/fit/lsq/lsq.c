#include "fit/lsq/lsq.h"

#include "fit/lsq/state.h"
#include "fit/margin.h"

/* The share of the tolerance that the curve may use. */
#define FIT_SHARE 0.94

/* Control points on each side of a new knot that are solved for again. */
enum { RESOLVED_CONTROLS = 2 };

/* A span is cut where it fails worst, but no nearer to an end than this share. */
#define LEAST_CUT 0.33

/* How much longer than a failing span its neighbour may be. */
#define MOST_JUMP 1.6

/* How often the fit tries to round a spike before it splits the span. */
enum { MOST_ROUNDINGS = 2 };

/* The fit gives up on a span this short, in allowances or in rounding errors, and on all failing
 * spans once it has this many for each sample. */
#define SHORTEST_IN_ALLOWANCES 1e-5
#define SHORTEST_IN_NOISE 1e3
enum { MOST_SPANS_PER_SAMPLE = 200 };

void *tsm_lsq_start(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress)
{
    tsm_lsq *fit = tsm_alloc_zeroed(1, sizeof *fit);
    if (!fit)
        return NULL;
    fit->zone = zone;
    fit->progress = progress;
    fit->stretch = stretch;
    fit->tolerance_share = FIT_SHARE;
    return fit;
}

void tsm_lsq_free(void *fitter)
{
    tsm_lsq *fit = fitter;
    free(fit->target.samples.at);
    free(fit->spans.at);
    free(fit->unsolved.at);
    free(fit->queued.at);
    free(fit->failed.at);
    free(fit->window.at);
    tsm_banded_free(&fit->system);
    free(fit);
}

/* Lists the span's control point to be solved for, once. */
static bool mark_unsolved(tsm_lsq *fit, uint32_t span)
{
    tsm_lsq_span *s = &fit->spans.at[span];
    if (s->is_unsolved || s->is_end)
        return true;
    s->is_unsolved = true;
    return TSM_PUSH(fit->unsolved, span);
}

static bool mark_unsolved_around(tsm_lsq *fit, uint32_t knot)
{
    const tsm_lsq_span *spans = fit->spans.at;
    bool ok = mark_unsolved(fit, knot);
    uint32_t back = knot, on = knot;
    for (int i = 0; i < RESOLVED_CONTROLS; i++) {
        back = spans[back].is_end ? back : spans[back].previous;
        on = spans[on].is_end ? on : spans[on].next;
        ok = ok && mark_unsolved(fit, back) && mark_unsolved(fit, on);
    }
    return ok;
}

bool tsm_lsq_set_knots(tsm_lsq *fit, const tsm_numbers *knots)
{
    const tsm_target *target = &fit->target;
    uint32_t real = (uint32_t)knots->count - 1, count = real + (target->periodic ? 0 : 3);
    if (!TSM_RESERVE(fit->spans, 2 * (size_t)count))
        return false;
    fit->spans.count = count;
    bool ok = true;
    for (uint32_t i = 0, sample = 0; ok && i < count; i++) {
        double t = knots->at[i < real ? i : real];
        sample = tsm_target_find(target, sample, t);
        fit->spans.at[i] = (tsm_lsq_span){.t = t,
                                          .length = i < real ? knots->at[i + 1] - t : 0,
                                          .previous = (i ? i : count) - 1,
                                          .next = i + 1 < count ? i + 1 : 0,
                                          .sample = sample,
                                          .row = TSM_NO_ROW,
                                          .is_end = i > real,
                                          .slack_scale = 1};
        if (i > real)
            fit->spans.at[i].control = target->samples.at[i == real + 1 ? sample + 1 : 0].at;
        ok = mark_unsolved(fit, i);
    }
    return ok;
}

/* Whether the run is to go on. It is asked between steps that pass over a whole long edge. */
static bool may_continue(tsm_lsq *fit)
{
    return fit->target.samples.count < 4096 || tsm_progress_poll(fit->progress) == TSM_OK;
}

/* Builds the target and puts the first knots on it. */
static tsm_status make_first_spans(tsm_lsq *fit)
{
    tsm_numbers knots = {0};
    tsm_status status = tsm_target_build(&fit->target, fit->zone, fit->stretch, fit->progress);
    if (status == TSM_OK && !(may_continue(fit) && tsm_target_first_knots(&fit->target, &knots) &&
                              may_continue(fit) && tsm_lsq_set_knots(fit, &knots)))
        status = TSM_ERROR_MEMORY;
    free(knots.at);
    return status;
}

/* Marks the span as stuck, and reports the position on the edge where it fails. */
static bool give_up(tsm_lsq *fit, tsm_lsq_span *span, tsm_numbers *stuck)
{
    double t = span->t + span->worst_u * span->length;
    const tsm_sample *s = &fit->target.samples.at[tsm_target_find(&fit->target, span->sample, t)];
    span->is_stuck = true;
    span->excess = 0;
    return TSM_PUSH(*stuck, (s[0].position + s[1].position) / 2);
}

/* Adds a knot near the span's worst place, or gives up if the span is too short for one. */
static bool split(tsm_lsq *fit, uint32_t number, tsm_numbers *stuck)
{
    uint32_t added = (uint32_t)fit->spans.count;
    if (!TSM_RESERVE(fit->spans, added + 1))
        return false;
    tsm_lsq_span *spans = fit->spans.at, *span = &spans[number];
    double shortest =
        tsm_max(SHORTEST_IN_ALLOWANCES * fit->target.samples.at[span->sample].allowance,
                SHORTEST_IN_NOISE * fit->zone->noise);
    if (span->length < shortest || added / MOST_SPANS_PER_SAMPLE > fit->target.samples.count)
        return give_up(fit, span, stuck);

    double t = span->t + span->length * tsm_clamp(span->worst_u, LEAST_CUT, 1 - LEAST_CUT);
    span->is_integrated = false;
    span->roundings = 0;
    spans[fit->spans.count++] =
        (tsm_lsq_span){.t = t,
                       .length = span->t + span->length - t,
                       .previous = number,
                       .next = span->next,
                       .sample = tsm_target_find(&fit->target, span->sample, t),
                       .row = TSM_NO_ROW,
                       .slack_scale = span->slack_scale};
    spans[span->next].previous = added;
    span->next = added;
    span->length = t - span->t;

    return mark_unsolved_around(fit, added);
}

/* Checks the queued spans, and lists those that fail. */
static tsm_status check_queued(tsm_lsq *fit)
{
    tsm_status status = TSM_OK;
    fit->failed.count = 0;
    for (size_t i = 0; i < fit->queued.count && status == TSM_OK; i++) {
        tsm_lsq_span *span = &fit->spans.at[fit->queued.at[i]];
        span->is_queued = false;
        span->is_changed = true;
        if (!span->is_stuck)
            tsm_lsq_check(fit, span);
        if (span->excess > 0 && !TSM_PUSH(fit->failed, fit->queued.at[i]))
            return TSM_ERROR_MEMORY;
        status = tsm_progress_step(fit->progress, i);
    }
    fit->queued.count = 0;
    return status;
}

/* Splits a failing span, unless it was split since its check. If a neighbour is much longer, that
 * is split instead: where lengths jump, the turning bunches up in the short spans and looks like a
 * corner. */
static bool refine(tsm_lsq *fit, uint32_t number, tsm_numbers *stuck)
{
    tsm_lsq_span *spans = fit->spans.at, *span = &spans[number];
    if (!span->is_integrated)
        return true;
    bool ahead = spans[span->next].length > spans[span->previous].length;
    uint32_t longer = ahead ? span->next : span->previous;
    if (spans[longer].length <= MOST_JUMP * span->length || spans[longer].is_stuck)
        return split(fit, number, stuck);
    spans[longer].worst_u = ahead ? 0 : 1;
    return tsm_lsq_queue(fit, number) &&
           (!spans[longer].is_integrated || split(fit, longer, stuck));
}

/* Rounds a spike with a velocity goal, and refines any other failing span. Rounding comes first
 * since a finer curve follows the input deeper into the cape. Beside a pinned control point it
 * would only make a hook. */
static bool repair(tsm_lsq *fit, uint32_t number, tsm_numbers *stuck)
{
    tsm_lsq_span *span = &fit->spans.at[number];
    tsm_span_context context = tsm_span_context_of(fit->spans.at, span);
    if (!span->is_integrated || span->excess > TSM_SPIKE || span->roundings >= MOST_ROUNDINGS ||
        tsm_span_is_pinned(&context))
        return refine(fit, number, stuck);
    span->goal = tsm_lsq_rounding_goal(fit, span);
    span->roundings++;
    return mark_unsolved_around(fit, number) && mark_unsolved_around(fit, span->next);
}

/* Repairs the failed spans. One knot often repairs the spans beside it too, so a span waits while a
 * neighbour fails worse. The worst of all never waits. */
static bool repair_failed(tsm_lsq *fit, tsm_numbers *stuck)
{
    size_t chosen = 0;
    for (size_t i = 0; i < fit->failed.count; i++) {
        uint32_t number = fit->failed.at[i];
        const tsm_lsq_span *spans = fit->spans.at, *span = &spans[number];
        if (span->excess >= tsm_max(spans[span->previous].excess, spans[span->next].excess))
            fit->failed.at[chosen++] = number;
        else if (!tsm_lsq_queue(fit, number))
            return false;
    }
    for (size_t i = 0; i < chosen; i++)
        if (!repair(fit, fit->failed.at[i], stuck))
            return false;
    return true;
}

/* The check does not see other parts of the same edge, so the certifier may reject a span that
 * passed. Less allowance brings the curve closer, through its weight, its fairing and its pins. A
 * velocity goal may have been the cause, so those nearby are dropped. */
void tsm_lsq_tighten(tsm_lsq *fit, tsm_lsq_span *span)
{
    tsm_sample *s = &fit->target.samples.at[span->sample];
    const tsm_sample *last = &fit->target.samples.at[fit->target.samples.count - 1];
    double least = tsm_max(span->length / 50, TSM_LEAST_ALLOWANCE * fit->zone->tolerance);
    for (; s < last && s->t < span->t + span->length; s++)
        s->allowance = tsm_min(s->allowance, tsm_max(s->allowance * TSM_TIGHTENING, least));
    span->slack_scale *= TSM_TIGHTENING;
    span->roundings = fit->spans.at[span->previous].roundings =
        fit->spans.at[span->next].roundings = 0;
}

/* Cuts each span that holds a fault, once. */
static bool split_at_faults(tsm_lsq *fit, tsm_faults faults, tsm_numbers *stuck)
{
    uint32_t number = 0;
    fit->failed.count = 0;
    for (size_t i = 0; i < faults.count; i++) {
        double t = faults.at[i].t;
        number = tsm_lsq_find(fit, number, t);
        if (fit->failed.count && fit->failed.at[fit->failed.count - 1] == number)
            continue;
        tsm_lsq_span *span = &fit->spans.at[number];
        span->worst_u = tsm_clamp((t - span->t) / span->length, 0, 1);
        tsm_lsq_tighten(fit, span);
        if (!TSM_PUSH(fit->failed, number))
            return false;
    }
    for (size_t i = 0; i < fit->failed.count; i++)
        if (!refine(fit, fit->failed.at[i], stuck))
            return false;
    return true;
}

/* The matching is the target's own: each sample's t goes with its position. */
static bool export_matching(const tsm_target *target, tsm_curve *curve)
{
    if (!TSM_RESERVE(curve->matching, target->samples.count))
        return false;
    for (size_t i = curve->matching.count; i < target->samples.count; i++)
        curve->matching.at[i] =
            (tsm_match){target->samples.at[i].t, target->samples.at[i].position};
    curve->matching.count = target->samples.count;
    return true;
}

/* Copies the cycle of spans into the curve's knots, controls and notes. */
static bool export_spline(tsm_lsq *fit, tsm_curve *curve)
{
    tsm_spline *spline = &curve->spline;
    tsm_lsq_span *spans = fit->spans.at;
    size_t count = fit->spans.count - (fit->target.periodic ? 0 : 3);
    if (!TSM_RESERVE(spline->knots, count + 7) || !TSM_RESERVE(spline->controls, count + 3) ||
        !TSM_RESERVE(curve->notes, count))
        return false;
    spline->origin = fit->target.origin;
    spline->periodic = fit->target.periodic;
    spline->knots.count = count + 7;
    spline->controls.count = count + 3;
    curve->notes.count = count;

    double *knots = spline->knots.at + 3, end = tsm_target_end(&fit->target);
    spline->controls.at[0] = spans[spans[0].previous].control;
    tsm_lsq_span *span = spans;
    for (size_t i = 0; i < count + 2; i++, span = &spans[span->next]) {
        spline->controls.at[i + 1] = span->control;
        if (i < count) {
            knots[i] = span->t;
            curve->notes.at[i] = (tsm_span_note){span->slack, span->is_changed};
            span->is_changed = false;
        }
    }
    knots[count] = end;
    tsm_spline_extend_knots(spline);
    return true;
}

tsm_status tsm_lsq_export(tsm_lsq *fit, tsm_curve *curve)
{
    return export_matching(&fit->target, curve) && export_spline(fit, curve) ? TSM_OK
                                                                             : TSM_ERROR_MEMORY;
}

tsm_status tsm_lsq_refine(tsm_lsq *fit, tsm_faults faults, tsm_numbers *stuck)
{
    tsm_status status = TSM_OK;
    if (fit->spans.count == 0)
        status = make_first_spans(fit);
    else if (!split_at_faults(fit, faults, stuck))
        status = TSM_ERROR_MEMORY;
    while (status == TSM_OK && (fit->unsolved.count || fit->queued.count)) {
        status = tsm_lsq_solve(fit);
        if (status == TSM_OK)
            status = check_queued(fit);
        if (status == TSM_OK && !repair_failed(fit, stuck))
            status = TSM_ERROR_MEMORY;
    }
    return status;
}

tsm_status tsm_lsq_fit(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck)
{
    tsm_status status = tsm_lsq_refine(fitter, faults, stuck);
    return status == TSM_OK ? tsm_lsq_export(fitter, curve) : status;
}
