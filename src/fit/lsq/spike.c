#include "fit/lsq/spike.h"

/* A bend looks like a spike where the curve slows to less than LEAST_SPEED of its speed nearby:
 * that ratio is about twice the tip's radius over the cape's width. It is accepted when its radius
 * reaches ROUND_ENOUGH allowances, or ROUND_IN_WIDTHS of the input's width CAPE_DEPTH allowances
 * back, or when the span is down to FINEST_CAPE allowances. */
#define LEAST_SPEED 0.45
#define ROUND_ENOUGH 0.3
#define ROUND_IN_WIDTHS 0.3
#define CAPE_DEPTH 1.5
#define FINEST_CAPE 0.25

/* A velocity goal aims this much past the speed that would do, since the rest of the fit resists
 * it. */
#define OVERSHOOT 1.3
#define STOPPED 0.15 /* of the speed nearby */

/* In rounding errors: a tighter bend cannot be written without kinks. */
#define LEAST_RADIUS 500

enum { SPEED_PROBES = 6 };

/* The fastest that the control polygon moves around the span, per unit of u. */
static double nearby_speed2(const tsm_lsq_span *spans, const tsm_span_context *context)
{
    double fastest = 0;
    for (int i = 0; i < 3; i++) {
        const tsm_lsq_span *owner = context->owner[i];
        double time = spans[owner->previous].length + owner->length + context->owner[i + 1]->length;
        fastest =
            tsm_max(fastest, tsm_length2(tsm_sub(context->controls[i + 1], context->controls[i])) /
                                 (time * time));
    }
    return 9 * fastest * context->owner[1]->length * context->owner[1]->length;
}

/* The radius that a tip at u should have. On a narrow cape it is less, or the tip would be a knob.
 * Between straight sides it is whatever the pins give: more knots would only sharpen it. */
static double round_enough(const tsm_lsq *fit, const tsm_span_context *context, double u)
{
    const tsm_lsq_span *span = context->owner[1];
    const tsm_target *target = &fit->target;
    double t = span->t + u * span->length, end = tsm_target_end(target);
    uint32_t ahead = tsm_target_find(target, span->sample, t), behind = ahead;
    double allowance = target->samples.at[ahead].allowance, radius = 0;
    if (!tsm_span_is_pinned(context) && span->length > FINEST_CAPE * allowance) {
        double on = t + CAPE_DEPTH * allowance, back = t - CAPE_DEPTH * allowance;
        if (target->periodic && on > end) {
            on -= end;
            ahead = 0;
        }
        if (target->periodic && back < 0) {
            back += end;
            behind = (uint32_t)target->samples.count - 2;
        }
        double width = tsm_distance(tsm_target_point(target, &ahead, tsm_min(on, end)),
                                    tsm_target_point(target, &behind, tsm_max(back, 0)));
        radius = tsm_min(ROUND_ENOUGH * allowance, ROUND_IN_WIDTHS * width);
    }
    return tsm_max(radius, LEAST_RADIUS * fit->zone->noise);
}

/* The slowest point is sought on a polygon through the velocities. */
double tsm_lsq_spikiness(const tsm_lsq *fit, const tsm_span_context *context,
                         const tsm_cubic *cubic, double *where)
{
    double limit2 = LEAST_SPEED * LEAST_SPEED * nearby_speed2(fit->spans.at, context);
    double slowest2 = limit2;
    tsm_point before = cubic->c[1], still = {0, 0};
    /* The velocity is a quadratic, and stays in the triangle of its Bezier points. */
    tsm_point middle = tsm_add(before, cubic->c[2]), end = tsm_cubic_velocity(cubic, 1);
    tsm_point mean = tsm_add(tsm_add(before, middle), end);
    double least =
        tsm_min(tsm_dot(middle, mean), tsm_min(tsm_dot(before, mean), tsm_dot(end, mean)));
    if (least > 0 && least * least >= limit2 * tsm_length2(mean))
        return 0;
    for (int i = 1; i <= SPEED_PROBES; i++) {
        tsm_point after = tsm_cubic_velocity(cubic, (double)i / SPEED_PROBES);
        double speed2 = tsm_segment_distance2(still, before, after);
        if (speed2 < slowest2) {
            slowest2 = speed2;
            *where = (i - 1 + tsm_segment_foot(still, before, after)) / SPEED_PROBES;
        }
        before = after;
    }
    if (slowest2 == limit2 || slowest2 >= round_enough(fit, context, *where) *
                                              tsm_length(tsm_cubic_acceleration(cubic, *where)))
        return 0;
    return TSM_SPIKE - slowest2 / limit2;
}

/* Twice the area that the target sweeps to the left within `reach` of t. */
static double target_turn(const tsm_target *target, uint32_t near, double t, double reach)
{
    const tsm_sample *s = target->samples.at;
    double from = tsm_max(t - reach, 0), to = tsm_min(t + reach, tsm_target_end(target)), area = 0;
    uint32_t first = tsm_target_find(target, near, from), last = tsm_target_find(target, first, to);
    tsm_point base = tsm_sample_point(&s[first], from);
    for (uint32_t i = first + 1; i <= last; i++) {
        tsm_point next = i < last ? s[i + 1].at : tsm_sample_point(&s[last], to);
        area += tsm_cross(tsm_sub(s[i].at, base), tsm_sub(next, base));
    }
    return area;
}

/* At a tip the velocity is across the acceleration. Where the curve all but stops, its own way
 * round is chance, and the wrong one would make a loop; then the target decides. */
tsm_velocity_goal tsm_lsq_rounding_goal(const tsm_lsq *fit, tsm_lsq_span *span)
{
    tsm_span_context context = tsm_span_context_of(fit->spans.at, span);
    tsm_cubic cubic = tsm_span_cubic(&context);
    tsm_point velocity = tsm_cubic_velocity(&cubic, span->worst_u);
    tsm_point inward = tsm_cubic_acceleration(&cubic, span->worst_u);
    double nearby2 = nearby_speed2(fit->spans.at, &context),
           bend = tsm_max(tsm_length(inward), DBL_MIN);
    double t = span->t + span->worst_u * span->length, turn = tsm_cross(velocity, inward);
    uint32_t sample = tsm_target_find(&fit->target, span->sample, t);
    if (tsm_length2(velocity) < STOPPED * STOPPED * nearby2)
        turn = target_turn(&fit->target, sample, t, span->length / 2);
    double radius = round_enough(fit, &context, span->worst_u);
    double speed = OVERSHOOT * sqrt(tsm_min(LEAST_SPEED * LEAST_SPEED * nearby2, radius * bend));
    tsm_point across = {inward.y / bend, -inward.x / bend};
    return (tsm_velocity_goal){span->worst_u, tsm_scale(across, copysign(speed, turn))};
}
