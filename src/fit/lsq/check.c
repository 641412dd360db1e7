/* Whether a span is good enough to send to the certifier. This only samples; the margins below make
 * it rare for the certifier to disagree. */
#include "fit/lsq/spike.h"
#include "fit/offset.h"

/* The written line may use what the curve leaves of the tolerance, up to this share. */
#define MOST_SLACK 0.06

/* Caution takes the slack no lower than this share of the span: some tens of chords at most. */
#define LEAST_SLACK 1e-4

/* Everything else must be this many leashes from the curve. Two curves that move straight towards
 * each other then keep a ninth of their gap. */
#define CLEARANCE_FACTOR (TSM_ZONE_HORIZON - 1)
#define STEERED_CLEARANCE_FACTOR 1.06

enum { EVEN_PROBES = 4 };

/* A walk over a span's probes: the target's vertices, and evenly spaced points. */
typedef struct {
    const tsm_span *span;
    const tsm_sample *sample, *last;
    double per_length;
    int even;
    double u;
    tsm_point target;
} probe;

static probe probe_start(const tsm_target *target, const tsm_span *span)
{
    return (probe){.span = span,
                   .sample = &target->samples.at[span->sample],
                   .last = &target->samples.at[target->samples.count - 1],
                   .per_length = 1 / span->length};
}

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

static bool is_near_others(const tsm_lsq *fit, const probe *p, double leash)
{
    return leash * TSM_ZONE_HORIZON > p->sample->clearance && leash > 16 * fit->zone->noise;
}

static bool disc_is_clear(const tsm_lsq *fit, const probe *p, tsm_point at, double radius)
{
    at = tsm_add(at, fit->target.origin);
    return tsm_zone_clears_others(fit->zone, (uint32_t)p->sample->position, at, at, radius);
}

/* A curve that is given its direction from a junction may need nearly all of its cone. */
static double clearance_factor_at(const tsm_target *target, const tsm_sample *s)
{
    const tsm_sample *first = target->samples.at, *last = first + target->samples.count - 1;
    bool is_steered = (s->position < first->position + 1 && tsm_target_is_steered(target, 0)) ||
                      (s->position >= last->position - 1 && tsm_target_is_steered(target, 1));
    return is_steered ? STEERED_CLEARANCE_FACTOR : CLEARANCE_FACTOR;
}

static bool keeps_its_clearance_factor(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    for (probe p = probe_start(&fit->target, span); probe_next(&p);) {
        tsm_point at = tsm_cubic_at(cubic, p.u);
        double leash = tsm_distance(at, p.target);
        if (is_near_others(fit, &p, leash) &&
            !disc_is_clear(fit, &p, at, clearance_factor_at(&fit->target, p.sample) * leash)) {
            span->worst = p.u;
            return false;
        }
    }
    return true;
}

/* Straying both lengthens the leash and shortens the distance to the neighbours. */
static double slack_from_others(const tsm_sample *s, double leash, double margin)
{
    return tsm_max(tsm_max(s->clearance / 2 - leash, margin / 2), 0.01 * s->allowance);
}

/* Sets the span's worst and slack. Returns 0 if it is in the zone, else its largest error in
 * allowances.
 */
static double judge_centred(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    double tolerance = fit->target.samples.at[span->sample].reach;
    double longest = 0, worst = 0, where = 0.5;
    double slack = MOST_SLACK * tolerance;
    bool is_crowded = false;
    for (probe p = probe_start(&fit->target, span); probe_next(&p);) {
        double leash = tsm_distance(tsm_cubic_at(cubic, p.u), p.target);
        double ratio = leash / p.sample->allowance;
        where = ratio > worst ? p.u : where;
        worst = tsm_max(ratio, worst);
        longest = tsm_max(longest, leash);
        tolerance = tsm_min(tolerance, p.sample->reach);
        is_crowded |= is_near_others(fit, &p, leash);
        slack = tsm_min(slack, slack_from_others(p.sample, leash, (CLEARANCE_FACTOR - 1) * leash));
    }
    span->slack = tsm_min(slack, tolerance - longest);
    span->worst = where;
    bool fails = longest > fit->share * tolerance ||
                 (is_crowded && !keeps_its_clearance_factor(fit, span, cubic));
    return fails ? worst : 0;
}

/* How much longer the leash could be; negative if too little. A neighbour just behind the input
 * leaves no margin in step with the error, but there the disc only advances by the error's square.
 */
static double margin_to_others(const tsm_lsq *fit, const probe *p, tsm_point at, double leash,
                               double error)
{
    double margin = (CLEARANCE_FACTOR - 1) * error;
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
    double offset = s->offset + share * (s[1].offset - s->offset);
    tsm_point point = tsm_add(at, fit->target.origin);
    double leash = tsm_distance(point, tsm_zone_point(zone, position));
    double tight = tsm_zone_tight_limit(zone), spare = zone->tolerance - leash;
    if (error <= 16 * zone->noise)
        return tsm_min(spare, 0.1 * s->allowance);
    double floor = tight > 0 ? 0 : tsm_offset_floor(zone, tsm_min(s->offset, s[1].offset));
    double inward = offset - floor - error;
    if (inward < error)
        inward = tsm_zone_loose_side(zone) * tsm_zone_offset(zone, point) - floor;
    spare = tsm_min(spare, tight > 0 ? tsm_max(inward, tight - leash) : inward);
    if (spare < (1 - fit->share) * 2 * error)
        return -1;
    double margin = margin_to_others(fit, p, at, leash, error);
    return margin < 0 ? -1 : tsm_min(spare, slack_from_others(s, leash, margin));
}

/* The same for a target that is offset. */
static double judge_offset(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    double worst = 0;
    const tsm_sample *first = &fit->target.samples.at[span->sample];
    span->slack = MOST_SLACK * tsm_max(fit->zone->width / 2, first->allowance);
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
            span->worst = p.u;
        }
    }
    return worst;
}

void tsm_lsq_check(const tsm_lsq *fit, tsm_span *span)
{
    tsm_frame frame = tsm_frame_of(fit->spans.at, span);
    tsm_cubic cubic = tsm_frame_cubic(&frame);
    double error = tsm_zone_loose_side(fit->zone) ? judge_offset(fit, span, &cubic)
                                                  : judge_centred(fit, span, &cubic);
    double slack = 0.9 * span->slack;
    slack = tsm_min(slack, tsm_max(span->caution * slack, LEAST_SLACK * span->length));
    span->slack = tsm_max(slack, 8 * fit->zone->noise);
    span->excess =
        error > 0 ? TSM_SPIKE + error : tsm_lsq_spikiness(fit, &frame, &cubic, &span->worst);
}
