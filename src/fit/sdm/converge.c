#include "fit/sdm/converge.h"

#include "fit/sdm/measure.h"
#include "fit/sdm/solve.h"

/* The limit near other edges. It is over 1, since an allowance holds in every direction. */
#define LIMIT_IN_ALLOWANCES 1.2

/* Along a segment of the input the limit falls with the distance from its ends, over this many
 * allowances to this share. So a long straight border does not bow. */
#define STRAIGHT_ALLOWANCES 12
#define STRAIGHT_SHARE 0.25

/* A bend that is tighter than ROUND_ALLOWANCES keeps TIGHT_SHARE of its radius, and any other keeps
 * that many allowances and WIDE_SHARE of its radius; but WIDE_ALLOWANCES are always enough. */
#define ROUND_ALLOWANCES 0.35
#define TIGHT_SHARE 0.85
#define WIDE_SHARE 0.4
#define WIDE_ALLOWANCES 10

#define MORE_TURNING 1.02
#define SPARE_TURNING 0.03 /* radians */

/* At the start: how much more a point weighs at its limit, and a bend against the points of its
 * span.
 */
#define WEIGHT_AT_LIMIT 3
#define BEND_WEIGHT 0.3

/* A weight is multiplied by the square of its ratio over AIM, held between the two others. While
 * a point is over its limit, ratios are taken against the worst, and all points gain on the
 * fairing. */
#define GROWTH 1.5
#define AIM 0.8
#define LEAST_REWEIGHING 0.8
#define MOST_REWEIGHING 1.6

/* After a failed check, the points there count as this far over their limit. */
#define PENALTY 1.2

/* On a coarser patch, moving the knots gains nothing over sliding the curve. */
#define FINE_ENOUGH_FOR_KNOTS 0.05

/* Too much turning doubles the fairing, up to this. */
#define MOST_FAIRING 4

enum { MOST_STEPS = 100 };

/* It gives up when, at the rate of the last `memory` steps, it would need more than `patience`; but
 * not on a ratio below `always_below`. */
static const struct {
    int steps, memory;
    double patience, always_below;
} efforts[] = {[TSM_QUICK] = {16, 2, 8, 1.2}, [TSM_THOROUGH] = {MOST_STEPS, 25, 60, 8}};

/* The share of its limit that a sample keeps in the middle of a long segment of the input. */
static double share_on_straight(const tsm_zone *zone, const tsm_sample *s)
{
    uint32_t vertex = (uint32_t)s->position;
    double share = s->position - vertex;
    if (share == 0)
        return 1;
    double length = tsm_distance(tsm_zone_vertex(zone, vertex), tsm_zone_vertex(zone, vertex + 1));
    double depth = tsm_min(share, 1 - share) * length / (STRAIGHT_ALLOWANCES * s->allowance);
    return tsm_max(STRAIGHT_SHARE, 1 - depth * depth);
}

double tsm_sdm_limit(const tsm_lsq *fit, const tsm_sample *sample)
{
    const tsm_sample *before = sample - (sample > fit->target.samples.at);
    double allowance = tsm_min(sample->allowance, before->allowance);
    double limit = tsm_zone_loose_side(fit->zone)
                       ? fit->tolerance_share * fit->tolerance_share * allowance
                       : tsm_min(fit->tolerance_share * tsm_min(sample->reach, before->reach),
                                 LIMIT_IN_ALLOWANCES * allowance);
    return limit * share_on_straight(fit->zone, sample);
}

/* A span takes the least of its neighbours' radii too, since a bend may slide into it. */
void tsm_sdm_limit_bends(tsm_lsq *fit)
{
    tsm_lsq_span *spans = fit->spans.at, *end = spans + fit->spans.count;
    for (tsm_lsq_span *span = spans; span < end; span++)
        span->least_radius = FLT_MAX;
    for (tsm_lsq_span *span = spans; span < end; span++) {
        if (span->length == 0)
            continue;
        tsm_span_context context = tsm_span_context_of(spans, span);
        tsm_cubic cubic = tsm_span_cubic(&context);
        double u, radius = tsm_sdm_sharpest(&cubic, &u);
        double allowance = fit->target.samples.at[span->sample].allowance;
        double least = tsm_max(tsm_min(TIGHT_SHARE * radius, ROUND_ALLOWANCES * allowance),
                               tsm_min(WIDE_SHARE * radius, WIDE_ALLOWANCES * allowance));
        for (int i = 0; i < 3; i++)
            context.owner[i]->least_radius =
                (float)tsm_min(context.owner[i]->least_radius, least / fit->zone->tolerance);
    }
}

void tsm_sdm_prepare(tsm_patch *patch, const tsm_lsq *fit)
{
    double sum = 0, per_span = (double)patch->points.count / patch->spans;
    for (size_t i = 0; i < patch->points.count; i++) {
        tsm_data_point *point = &patch->points.at[i];
        double limit = tsm_sdm_limit(fit, &fit->target.samples.at[patch->sample + i]);
        point->per_limit = 1 / limit;
        point->weight = point->per_limit * point->per_limit;
        sum += limit;
    }
    for (int i = 0; i < patch->spans; i++)
        patch->bends[i].weight = BEND_WEIGHT * per_span;
    patch->fineness = sum / (per_span * (patch->knots[patch->spans] - patch->knots[0]));
    patch->fairing = patch->excess = 1;
    tsm_sdm_measure(patch);
}

void tsm_sdm_narrow(tsm_data_point *point, double factor)
{
    point->per_limit *= factor;
    point->ratio *= factor;
    point->weight *= factor * factor;
}

void tsm_sdm_accept_as_is(tsm_patch *patch)
{
    const double margin = 1.001;
    for (tsm_data_point *point = patch->points.at; point < patch->points.at + patch->points.count;
         point++) {
        if (margin * point->ratio > 1)
            tsm_sdm_narrow(point, 1 / (margin * point->ratio));
        double square = point->ratio * point->ratio;
        point->weight *= 1 + WEIGHT_AT_LIMIT * square * square;
    }
    for (tsm_sharpest_bend *bend = patch->bends; bend < patch->bends + patch->spans; bend++)
        bend->least_radius /= tsm_max(1, margin * bend->ratio);
}

double tsm_sdm_most_turning(double turning)
{
    return MORE_TURNING * turning + SPARE_TURNING;
}

static double reweighing(double ratio)
{
    double factor = tsm_clamp(ratio * (1 / AIM), LEAST_REWEIGHING, MOST_REWEIGHING);
    return factor * factor;
}

/* Lawson's update: more weight on the points and bends that are near or over their limits. */
static void reweigh(tsm_patch *patch)
{
    double per_excess = 1 / patch->excess, growth = patch->excess > 1 ? GROWTH : 1;
    for (tsm_data_point *point = patch->points.at; point < patch->points.at + patch->points.count;
         point++)
        point->weight *= growth * reweighing(point->ratio * per_excess);
    for (tsm_sharpest_bend *bend = patch->bends; bend < patch->bends + patch->spans; bend++)
        bend->weight *= reweighing(bend->ratio);
}

/* Narrows the limits of the two points on either side of t, where a check failed. */
static void penalize_at(tsm_patch *patch, double t)
{
    tsm_data_point *point = patch->points.at;
    while (point + 2 < patch->points.at + patch->points.count && point[1].t < t)
        point++;
    double factor = PENALTY / tsm_max(tsm_max(point[0].ratio, point[1].ratio), 0.2);
    tsm_sdm_narrow(&point[0], factor);
    tsm_sdm_narrow(&point[1], factor);
}

/* Whether all points and bends are within their limits, and the points in order: rounding may have
 * put two at one t. */
static bool is_within_limits(const tsm_patch *patch)
{
    for (int i = 0; i < patch->spans; i++)
        if (!(patch->bends[i].ratio <= 1))
            return false;
    const tsm_data_point *points = patch->points.at;
    for (size_t i = 1; i < patch->points.count; i++)
        if (!(points[i].ratio <= 1 && points[i].t > points[i - 1].t))
            return false;
    return true;
}

/* Commits the patch if it passes the remaining checks. If not, the next step will press harder on
 * the cause. */
static bool try_in_fit(tsm_patch *patch, tsm_lsq *fit, double most_turning)
{
    if (tsm_sdm_turning(patch) > most_turning) {
        patch->fairing *= 2;
        return false;
    }
    double fault;
    if (tsm_sdm_holds_between(patch, fit, &fault) && tsm_patch_commit(patch, fit, &fault))
        return true;
    penalize_at(patch, fault);
    return false;
}

/* Whether the worst ratio falls too slowly to reach 1 in time. */
static bool is_stalled(const double *worst, int step, tsm_effort effort)
{
    int memory = efforts[effort].memory;
    return step >= memory &&
           worst[step] - efforts[effort].always_below >
               efforts[effort].patience * tsm_max(0, worst[step - memory] - worst[step]) / memory;
}

bool tsm_sdm_converge(tsm_patch *patch, tsm_lsq *fit, tsm_effort effort, double most_turning)
{
    tsm_scope scope =
        patch->fineness < FINE_ENOUGH_FOR_KNOTS || effort == TSM_THOROUGH ? TSM_KNOTS : TSM_BENDS;
    double worst[MOST_STEPS];
    for (int step = 0; step < efforts[effort].steps; step++) {
        if (!tsm_sdm_step(patch, step ? scope : TSM_POINTS))
            return false;
        tsm_sdm_find_feet(patch);
        worst[step] = tsm_sdm_measure(patch);
        patch->excess = tsm_max(1, worst[step]);
        if (worst[step] <= 1 && is_within_limits(patch) && try_in_fit(patch, fit, most_turning))
            return true;
        bool is_long = patch->points.count > 1024;
        if (is_stalled(worst, step, effort) ||
            (effort == TSM_QUICK && patch->fairing > MOST_FAIRING) ||
            (is_long && tsm_progress_poll(fit->progress) != TSM_OK))
            return false;
        reweigh(patch);
    }
    return false;
}
