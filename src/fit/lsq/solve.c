/* Minimises, over the unsolved control points,
 *
 *     integral of ( |C - target|^2 + scale^4 |C''|^2 ) / allowance^2 dt
 *
 * and a term for each velocity goal. The second part fairs the curve at lengths below `scale`.
 */
#include "fit/lsq/state.h"

/* Plain least squares answers a sharp bend with waves that die away by only half from one span to
 * the next; a scale in step with the span damps them. It is capped in allowances, because stiff
 * long spans would squeeze all the turning into the short ones, and by a ring's length, which keeps
 * a round island's radius within (2 pi FAIR_IN_RING)^4, or 0.6%. */
#define FAIR_IN_SPANS 0.38
#define FAIR_IN_ALLOWANCES 1.25
#define FAIR_IN_RING 0.045

/* The weight of a velocity goal, against that of the whole span. */
#define GOAL_WEIGHT 2

/* A control point is pinned to the target on a straight run that is PIN_SPANS times the two spans
 * beside it and PIN_ALLOWANCES allowances long, or PIN_ALWAYS times those spans. Such a spline
 * diminishes variation (Schoenberg): it cannot overshoot a corner, it is exactly straight along the
 * run, and it closes in on the target as knots are added, however narrow the zone. */
#define PIN_SPANS 0.75
#define PIN_ALWAYS 2
#define PIN_ALLOWANCES 4

/* So is the one at the end of a run this long, which would else bulge past the run's line. */
#define PIN_END_ALLOWANCES 8

/* An end leaves along its tangent at this speed at least, and gives the tangent up once its span is
 * shorter than this share of the allowance. */
#define LEAST_STEERED_SPEED 0.5
#define LEAST_STEERED_ALLOWANCES 0.02

/* Control points this many knots apart or fewer share a span. */
enum { COUPLING = 3 };

/* Adds the target's point at u to the span's integrals. */
static void add_quadrature_point(tsm_lsq_span *span, double u, double weight, tsm_point at)
{
    double v = 1 - u;
    const double b[4] = {v * v * v, u * v * v, u * u * v, u * u * u};
    for (int k = 0; k < 4; k++) {
        span->moments[k] += weight * b[0] * b[k];
        span->linear[k] = tsm_add_scaled(span->linear[k], at, weight * b[k]);
    }
    for (int k = 1; k < 4; k++)
        span->moments[3 + k] += weight * b[3] * b[k];
}

/* Gauss-Legendre rules on 0..1; the shorter a segment is against its span, the fewer points. */
static const struct {
    int count;
    double at[4], weight[4];
} rules[] = {
    {1, {0.5}, {1}},
    {2, {0.21132486540518713, 0.7886751345948129}, {0.5, 0.5}},
    {4,
     {0.06943184420297371, 0.33000947820757187, 0.6699905217924281, 0.9305681557970262},
     {0.17392742256872692, 0.3260725774312731, 0.3260725774312731, 0.17392742256872692}},
};

void tsm_lsq_integrate(const tsm_target *target, tsm_lsq_span *span)
{
    tsm_lsq_span sums = {.t = 0};
    const tsm_sample *s = &target->samples.at[span->sample];
    const tsm_sample *last = &target->samples.at[target->samples.count - 1];
    tsm_point anchor = s->at;
    double per_length = 1 / span->length;
    for (double from = 0; from < 1 && s < last; s++) {
        double start = (s->t - span->t) * per_length, end = (s[1].t - span->t) * per_length;
        double width = tsm_min(end, 1) - from;
        tsm_point base = tsm_sub(s->at, anchor);
        tsm_point velocity = tsm_scale(tsm_sub(s[1].at, s->at), 1 / tsm_max(end - start, DBL_MIN));
        double weight = width * span->length / (s->allowance * s->allowance);
        int rule = (width > 0.12) + (width > 0.45);
        for (int i = 0; i < rules[rule].count; i++) {
            double u = from + width * rules[rule].at[i];
            add_quadrature_point(&sums, u, weight * rules[rule].weight[i],
                                 tsm_add_scaled(base, velocity, u - start));
        }
        from = end;
    }
    memcpy(span->moments, sums.moments, sizeof span->moments);
    for (int k = 0; k < 4; k++)
        span->linear[k] = tsm_scale(sums.linear[k], k == 1 || k == 2 ? 3 : 1);
    span->is_integrated = true;
}

/* The span's energy in terms of its Bezier points b: b^T form b - 2 pull . b, and a constant. */
static void bezier_energy(const tsm_lsq *fit, const tsm_lsq_span *span, double quadratic[4][4],
                          tsm_point linear[4])
{
    static const double binomial[4] = {1, 3, 3, 1};
    static const double bending[4][4] = {
        {12, -18, 0, 6}, {-18, 36, -18, 0}, {0, -18, 36, -18}, {6, 0, -18, 12}};
    const double *m = span->moments;
    double weight = m[0] + m[6] + 6 * (m[1] + m[5]) + 15 * (m[2] + m[4]) + 20 * m[3];
    double scale2 = FAIR_IN_ALLOWANCES * FAIR_IN_ALLOWANCES * span->length / weight;
    double ring_scale = FAIR_IN_RING * tsm_target_end(&fit->target);
    if (fit->target.periodic)
        scale2 = tsm_min(scale2, ring_scale * ring_scale);
    scale2 = tsm_min(scale2 / (span->length * span->length), FAIR_IN_SPANS * FAIR_IN_SPANS);
    double fairing = weight * scale2 * scale2;
    for (int i = 0; i < 4; i++) {
        linear[i] = span->linear[i];
        for (int j = 0; j < 4; j++)
            quadratic[i][j] = binomial[i] * binomial[j] * m[i + j] + fairing * bending[i][j];
    }
    if (!span->roundings)
        return;
    double u = span->goal.u, v = 1 - u, strength = GOAL_WEIGHT * span->roundings * weight;
    const double slope[4] = {-3 * v * v, 3 * v * (v - 2 * u), 3 * u * (2 * v - u), 3 * u * u};
    for (int i = 0; i < 4; i++) {
        linear[i] = tsm_add_scaled(linear[i], span->goal.velocity, strength * slope[i]);
        for (int j = 0; j < 4; j++)
            quadratic[i][j] += strength * slope[i] * slope[j];
    }
}

/* The transpose of tsm_blend_apply: from forces on Bezier points to forces on control points. */
static inline void spread(const tsm_blend *b, double f0, double f1, double f2, double f3,
                          double out[4])
{
    double before = f0 * (1 - b->start), first = f1 + f0 * b->start;
    double after = f3 * b->end, second = f2 + f3 * (1 - b->end);
    out[0] = before * (1 - b->before);
    out[1] = before * b->before + first * (1 - b->first) + second * (1 - b->second);
    out[2] = first * b->first + second * b->second + after * (1 - b->after);
    out[3] = after * b->after;
}

/* Adds the span's energy to the normal equations. The unknowns are the control points' moves. So
 * fixed points need no terms of their own, and rounding errors scale with the span, not with the
 * edge. */
static void add_span(tsm_lsq *fit, tsm_lsq_span *span)
{
    if (!span->is_integrated)
        tsm_lsq_integrate(&fit->target, span);
    tsm_span_context context = tsm_span_context_of(fit->spans.at, span);
    for (int i = 0; i < 4; i++)
        context.controls[i] = tsm_sub(context.controls[i], fit->target.samples.at[span->sample].at);
    tsm_bezier now = tsm_blend_apply(&context.blend, context.controls);
    double quadratic[4][4], half[4][4], full[4], x[4], y[4];
    tsm_point force[4];
    bezier_energy(fit, span, quadratic, force);
    for (int i = 0; i < 4; i++) {
        for (int j = 0; j < 4; j++)
            force[i] = tsm_add_scaled(force[i], now.p[j], -quadratic[i][j]);
        spread(&context.blend, quadratic[i][0], quadratic[i][1], quadratic[i][2], quadratic[i][3],
               half[i]);
    }
    spread(&context.blend, force[0].x, force[1].x, force[2].x, force[3].x, x);
    spread(&context.blend, force[0].y, force[1].y, force[2].y, force[3].y, y);
    for (int i = 0; i < 4; i++) {
        uint32_t row = context.owner[i]->row;
        if (row == TSM_NO_ROW)
            continue;
        fit->system.right.at[row] = tsm_add(fit->system.right.at[row], (tsm_point){x[i], y[i]});
        spread(&context.blend, half[0][i], half[1][i], half[2][i], half[3][i], full);
        for (int j = 0; j < 4; j++)
            if (context.owner[j]->row <= row)
                *tsm_banded_entry(&fit->system, row, context.owner[j]->row) += full[j];
    }
}

/* Puts the control point beside an end on that end's tangent, at the speed of the target. False if
 * there is none, or if refining has shown that the curve cannot leave that way. */
static bool place_on_tangent(const tsm_lsq *fit, tsm_lsq_span *span)
{
    const tsm_target *target = &fit->target;
    const tsm_lsq_span *before = &fit->spans.at[span->previous];
    int end = !before->is_end;
    if ((end && span->length > 0) || !tsm_target_is_steered(target, end))
        return false;
    const tsm_lsq_span *outer = end ? before : span;
    const tsm_sample *s = &target->samples.at[end ? target->samples.count - 1 : 0];
    uint32_t near = outer->sample;
    tsm_point middle = tsm_target_point(target, &near, outer->t + outer->length / 2);
    double speed = tsm_max(tsm_distance(middle, s->at) / (outer->length / 2), LEAST_STEERED_SPEED);
    span->control = tsm_add_scaled(s->at, target->tangents[end], speed * outer->length / 3);
    return outer->length >= LEAST_STEERED_ALLOWANCES * s->allowance;
}

/* Puts each of the two control points beside a cut on its tangent, as far along as the mean of its
 * three knots. False for any other. */
static bool place_at_cut(const tsm_lsq *fit, tsm_lsq_span *span)
{
    const tsm_target *target = &fit->target;
    const tsm_lsq_span *spans = fit->spans.at, *before = &spans[span->previous];
    double t = span->t + (span->length - before->length) / 3;
    if (target->is_cut[0] && (before->is_end || spans[before->previous].is_end))
        span->control = tsm_add_scaled(target->samples.at[0].at, target->tangents[0], t);
    else if (target->is_cut[1] && spans[span->next].length == 0)
        span->control = tsm_add_scaled(target->samples.at[target->samples.count - 1].at,
                                       target->tangents[1], tsm_target_end(target) - t);
    else
        return false;
    return true;
}

/* Puts the control point on the target, at the mean of its three knots. True if it is to stay. */
static bool place_control(const tsm_lsq *fit, tsm_lsq_span *span)
{
    const tsm_target *target = &fit->target;
    const tsm_lsq_span *before = &fit->spans.at[span->previous];
    double t = span->t + (span->length - before->length) / 3;
    uint32_t near = span->sample;
    if (t < 0) {
        t += tsm_target_end(target);
        near = before->sample;
    }
    const tsm_sample *s = &target->samples.at[tsm_target_find(target, near, t)];
    span->control = tsm_sample_point(s, t);
    double beside = span->length + before->length;
    const tsm_sample *after = &target->samples.at[span->sample];
    if (after->t == span->t && span->sample > 0 &&
        tsm_max(after->run_length, after[-1].run_length) >=
            tsm_max(PIN_END_ALLOWANCES * after->allowance, PIN_SPANS * beside))
        return true;
    return s->run_length >=
           tsm_clamp(PIN_ALLOWANCES * s->allowance, PIN_SPANS * beside, PIN_ALWAYS * beside);
}

/* The nearest unsolved control point that shares a span with this one, or TSM_NO_ROW. */
static uint32_t unsolved_neighbour(const tsm_lsq_span *spans, uint32_t at, bool forward)
{
    for (int step = 0; step < COUPLING; step++) {
        at = forward ? spans[at].next : spans[at].previous;
        if (spans[at].is_unsolved || spans[at].is_end)
            return spans[at].is_unsolved ? at : TSM_NO_ROW;
    }
    return TSM_NO_ROW;
}

/* Lists, in order, the control points that must be solved together with `seed`. */
static bool gather_window(tsm_lsq *fit, uint32_t seed, bool *is_cycle)
{
    const tsm_lsq_span *spans = fit->spans.at;
    uint32_t first = seed, last = seed, other;
    while ((other = unsolved_neighbour(spans, last, true)) != TSM_NO_ROW && other != seed)
        last = other;
    *is_cycle = other == seed;
    if (*is_cycle)
        last = spans[seed].previous;
    while (!*is_cycle && (other = unsolved_neighbour(spans, first, false)) != TSM_NO_ROW)
        first = other;
    fit->window.count = 0;
    for (uint32_t at = first; TSM_PUSH(fit->window, at); at = spans[at].next)
        if (at == last)
            return true;
    return false;
}

/* Numbering a cycle from both ends at once (0, n - 1, 1, n - 2, ...) keeps its matrix banded, at
 * twice the width. */
static uint32_t row_of(size_t i, size_t count, bool is_cycle)
{
    return (uint32_t)(!is_cycle ? i : 2 * i < count ? 2 * i : 2 * (count - i) - 1);
}

/* Solves for `seed` and the control points coupled with it, and queues the spans that they move. */
static tsm_status solve_window(tsm_lsq *fit, uint32_t seed)
{
    tsm_lsq_span *spans = fit->spans.at;
    bool is_cycle;
    if (!gather_window(fit, seed, &is_cycle) ||
        !tsm_banded_reset(&fit->system, fit->window.count, is_cycle ? 2 * COUPLING : COUPLING))
        return TSM_ERROR_MEMORY;
    size_t count = fit->window.count;
    for (size_t i = 0; i < count; i++) {
        tsm_lsq_span *span = &spans[fit->window.at[i]];
        span->is_pinned =
            place_at_cut(fit, span) || place_on_tangent(fit, span) || place_control(fit, span);
        span->row = span->is_pinned ? TSM_NO_ROW : row_of(i, count, is_cycle);
        span->is_unsolved = false;
    }
    uint32_t at = spans[spans[fit->window.at[0]].previous].previous;
    for (size_t i = 0; i < count + (is_cycle ? 0 : COUPLING); i++, at = spans[at].next) {
        if (spans[at].length > 0)
            add_span(fit, &spans[at]);
        if (!tsm_lsq_queue(fit, at))
            return TSM_ERROR_MEMORY;
        tsm_status status = tsm_progress_step(fit->progress, i);
        if (status != TSM_OK)
            return status;
    }
    tsm_banded_solve(&fit->system);
    for (size_t i = 0; i < count; i++) {
        tsm_lsq_span *span = &spans[fit->window.at[i]];
        if (span->row != TSM_NO_ROW)
            span->control = tsm_add(span->control, fit->system.right.at[span->row]);
        span->row = TSM_NO_ROW;
    }
    return TSM_OK;
}

tsm_status tsm_lsq_solve(tsm_lsq *fit)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0; i < fit->unsolved.count && status == TSM_OK; i++) {
        if (fit->spans.at[fit->unsolved.at[i]].is_unsolved)
            status = solve_window(fit, fit->unsolved.at[i]);
        if (status == TSM_OK)
            status = tsm_progress_step(fit->progress, i);
    }
    fit->unsolved.count = 0;
    return status;
}
