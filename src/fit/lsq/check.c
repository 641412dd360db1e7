/* Whether a span is good enough to send to the certifier. This only samples; the margins below make
 * it rare for the certifier to disagree. */
#include "fit/lsq/spike.h"
#include "fit/margin.h"

/* Everything else must be this many leashes from the curve; see clearance_factor_at(). */
#define CLEARANCE_FACTOR (1 + TSM_MARGIN_PER_ERROR)
#define STEERED_CLEARANCE_FACTOR 1.06

enum { EVEN_PROBES = 4 };

/* A walk over a span's probes: the target's vertices, and evenly spaced points. */
typedef struct {
    const tsm_lsq_span *span;
    const tsm_sample *sample, *last;
    double per_length;
    int even;
    double u;
    tsm_point target;
} probe;

static probe probe_start(const tsm_target *target, const tsm_lsq_span *span)
{
    return (probe){.span = span,
                   .sample = &target->samples.at[span->sample],
                   .last = &target->samples.at[target->samples.count - 1],
                   .per_length = 1 / span->length};
}

/* Moves to the next probe. False after the last. */
static inline bool probe_next(probe *p)
{
    if (p->even > EVEN_PROBES)
        return false;
    p->u = (double)p->even / EVEN_PROBES;
    double t = p->span->t + p->u * p->span->length;
    if (p->sample[1].t < t && p->sample + 1 < p->last) {
        p->sample++;
        p->u = (p->sample->t - p->span->t) * p->per_length;
        p->target = p->sample->at;
    } else {
        p->even++;
        p->target = tsm_sample_point(p->sample, t);
    }
    return true;
}

/* Whether another edge may be so near that a leash this long needs a search. */
static bool is_near_others(const tsm_lsq *fit, const probe *p, double leash)
{
    return leash * TSM_ZONE_HORIZON > p->sample->clearance && leash > 16 * fit->zone->noise;
}

static bool disc_is_clear(const tsm_lsq *fit, const probe *p, tsm_point at, double radius)
{
    return tsm_disc_is_clear(fit->zone, &fit->target, p->sample, at, radius);
}

/* How many leashes from the curve everything else must be. It is less beside a junction that gives
 * the curve its direction, where the curve may need nearly all the angle between its neighbours. */
static double clearance_factor_at(const tsm_target *target, const tsm_sample *s)
{
    const tsm_sample *first = target->samples.at, *last = first + target->samples.count - 1;
    bool is_steered = (s->position < first->position + 1 && tsm_target_is_steered(target, 0)) ||
                      (s->position >= last->position - 1 && tsm_target_is_steered(target, 1));
    return is_steered ? STEERED_CLEARANCE_FACTOR : CLEARANCE_FACTOR;
}

/* Whether every probe is far enough from the other edges. If not, sets the span's worst_u. */
static bool keeps_clear_of_others(const tsm_lsq *fit, tsm_lsq_span *span, const tsm_cubic *cubic)
{
    for (probe p = probe_start(&fit->target, span); probe_next(&p);) {
        tsm_point at = tsm_cubic_at(cubic, p.u);
        double leash = tsm_distance(at, p.target);
        if (is_near_others(fit, &p, leash) &&
            !disc_is_clear(fit, &p, at, clearance_factor_at(&fit->target, p.sample) * leash)) {
            span->worst_u = p.u;
            return false;
        }
    }
    return true;
}

/* The slack that the neighbours leave at a sample, kept above a least value. */
static double slack_at(const tsm_sample *s, double leash, double margin)
{
    return tsm_max(tsm_slack_from_others(s, leash, margin),
                   TSM_LEAST_SLACK_IN_ALLOWANCES * s->allowance);
}

/* Checks a span whose target is the input itself, and sets its worst_u and slack. Returns 0 if it
 * is in the zone, else its largest error in allowances. */
static double check_against_input(const tsm_lsq *fit, tsm_lsq_span *span, const tsm_cubic *cubic)
{
    double tolerance = fit->target.samples.at[span->sample].reach;
    double longest = 0, worst = 0, where = 0.5;
    double slack =
        (fit->zone->source->shifts ? TSM_MOST_SLACK_IF_MOVED : TSM_MOST_SLACK) * tolerance;
    bool is_crowded = false;
    for (probe p = probe_start(&fit->target, span); probe_next(&p);) {
        double leash = tsm_distance(tsm_cubic_at(cubic, p.u), p.target);
        double ratio = leash / p.sample->allowance;
        where = ratio > worst ? p.u : where;
        worst = tsm_max(ratio, worst);
        longest = tsm_max(longest, leash);
        tolerance = tsm_min(tolerance, p.sample->reach);
        is_crowded |= is_near_others(fit, &p, leash);
        slack = tsm_min(slack, slack_at(p.sample, leash, TSM_MARGIN_PER_ERROR * leash));
    }
    span->slack = tsm_min(slack, tolerance - longest);
    span->worst_u = where;
    bool fails = longest > fit->tolerance_share * tolerance ||
                 (is_crowded && !keeps_clear_of_others(fit, span, cubic));
    return fails ? worst : 0;
}

/* A margin by which the other edges are farther from the point than its leash, or -1 if they are
 * too near. It is in proportion to the error if possible. A neighbour just behind the input does
 * not leave that much, but the disc only advances on it by the error's square, so that is tried
 * next. */
static double margin_to_others(const tsm_lsq *fit, const probe *p, tsm_point at, double leash,
                               double error)
{
    double margin = TSM_MARGIN_PER_ERROR * error;
    if (!is_near_others(fit, p, leash) || disc_is_clear(fit, p, at, leash + margin))
        return margin;
    margin *= error / p->sample->allowance;
    return error < p->sample->allowance && disc_is_clear(fit, p, at, leash + margin) ? margin : -1;
}

/* How much farther the curve could go from a point of an offset target; negative if it is too far.
 * Margins are shares of the allowance and of the error, as the leash is never short here. */
static double spare_at_offset(const tsm_lsq *fit, const probe *p, tsm_point at, double error)
{
    const tsm_zone *zone = fit->zone;
    const tsm_sample *s = p->sample;
    double t = p->span->t + p->u * p->span->length, share = (t - s->t) / (s[1].t - s->t);
    double position = s->position + share * (s[1].position - s->position);
    double leash = tsm_leash_to(zone, &fit->target, at, position);
    double spare = zone->tolerance - leash;
    if (error <= 16 * zone->noise)
        return tsm_min(spare, 0.1 * s->allowance);
    double headroom = tsm_least_headroom(zone, s, share, error);
    if (headroom < error)
        headroom = tsm_measured_headroom(zone, &fit->target, s, at);
    spare = tsm_min(spare, tsm_margin_to_tight_side(zone, headroom, leash));
    if (spare < (1 - fit->tolerance_share) * 2 * error)
        return -1;
    double margin = margin_to_others(fit, p, at, leash, error);
    return margin < 0 ? -1 : tsm_min(spare, slack_at(s, leash, margin));
}

/* Like check_against_input(), for a target that is an offset line. */
static double check_against_offset(const tsm_lsq *fit, tsm_lsq_span *span, const tsm_cubic *cubic)
{
    double worst = 0;
    const tsm_sample *first = &fit->target.samples.at[span->sample];
    span->slack = tsm_most_slack_at_offset(fit->zone, first);
    for (probe p = probe_start(&fit->target, span); probe_next(&p);) {
        tsm_point at = tsm_cubic_at(cubic, p.u);
        double error = tsm_distance(at, p.target),
               ratio = error / p.sample->allowance + DBL_EPSILON;
        if (ratio <= worst)
            continue;
        double spare = spare_at_offset(fit, &p, at, error);
        span->slack = tsm_min(span->slack, spare);
        if (spare < 0) {
            worst = ratio;
            span->worst_u = p.u;
        }
    }
    return worst;
}

void tsm_lsq_check(const tsm_lsq *fit, tsm_lsq_span *span)
{
    tsm_span_context context = tsm_span_context_of(fit->spans.at, span);
    tsm_cubic cubic = tsm_span_cubic(&context);
    double error = tsm_zone_loose_side(fit->zone) ? check_against_offset(fit, span, &cubic)
                                                  : check_against_input(fit, span, &cubic);
    double slack = 0.9 * span->slack;
    slack =
        tsm_min(slack, tsm_max(span->slack_scale * slack, TSM_LEAST_SLACK_IN_SPANS * span->length));
    span->slack = tsm_max(slack, 8 * fit->zone->noise);
    span->excess =
        error > 0 ? TSM_SPIKE + error : tsm_lsq_spikiness(fit, &context, &cubic, &span->worst_u);
}
