/* Whether a span is good enough to send to the certifier. This only samples; the margins below make
 * it rare for the certifier to disagree. */
#include "fit/lsq_spike.h"
#include "fit/offset.h"

/* The written line may use what the curve leaves of the tolerance, up to this share. */
#define MOST_SLACK 0.06

/* Caution takes the slack no lower than this share of the span: some tens of chords at most. */
#define LEAST_SLACK 1e-4

/* Everything else must be this many leashes from the curve. Two curves that move straight towards
 * each other then keep a ninth of their gap. */
#define BERTH (TSM_ZONE_HORIZON - 1)
#define STEERED_BERTH 1.06

enum { EVEN_PROBES = 4 };

/* A walk over a span's probes: the guide's vertices, and evenly spaced points. */
typedef struct {
    const tsm_span *span;
    const tsm_station *station, *last;
    double per_length;
    int even;
    double u;
    tsm_point target;
} probe;

static probe probe_start(const tsm_guide *guide, const tsm_span *span)
{
    return (probe){.span = span,
                   .station = &guide->stations.at[span->station],
                   .last = &guide->stations.at[guide->stations.count - 1],
                   .per_length = 1 / span->length};
}

static inline bool probe_next(probe *p)
{
    if (p->even > EVEN_PROBES)
        return false;
    p->u = (double)p->even / EVEN_PROBES;
    double t = p->span->t + p->u * p->span->length;
    if (p->station[1].t < t && p->station + 1 < p->last) {
        p->station++;
        p->u = (p->station->t - p->span->t) * p->per_length;
        p->target = p->station->at;
    } else {
        p->even++;
        p->target = tsm_station_point(p->station, t);
    }
    return true;
}

static bool is_near_others(const tsm_lsq *fit, const probe *p, double leash)
{
    return leash * TSM_ZONE_HORIZON > p->station->clearance && leash > 16 * fit->zone->noise;
}

static bool disc_is_clear(const tsm_lsq *fit, const probe *p, tsm_point at, double radius)
{
    at = tsm_add(at, fit->guide.origin);
    return tsm_zone_clears_others(fit->zone, (uint32_t)p->station->position, at, at, radius);
}

/* A curve that is given its direction from a junction may need nearly all of its cone. */
static double berth_at(const tsm_guide *guide, const tsm_station *s)
{
    const tsm_station *first = guide->stations.at, *last = first + guide->stations.count - 1;
    bool is_steered = (s->position < first->position + 1 && tsm_guide_is_steered(guide, 0)) ||
                      (s->position >= last->position - 1 && tsm_guide_is_steered(guide, 1));
    return is_steered ? STEERED_BERTH : BERTH;
}

static bool keeps_its_berth(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    for (probe p = probe_start(&fit->guide, span); probe_next(&p);) {
        tsm_point at = tsm_cubic_at(cubic, p.u);
        double leash = tsm_distance(at, p.target);
        if (is_near_others(fit, &p, leash) &&
            !disc_is_clear(fit, &p, at, berth_at(&fit->guide, p.station) * leash)) {
            span->worst = p.u;
            return false;
        }
    }
    return true;
}

/* Straying both lengthens the leash and shortens the distance to the neighbours. */
static double slack_from_others(const tsm_station *s, double leash, double margin)
{
    return tsm_max(tsm_max(s->clearance / 2 - leash, margin / 2), 0.01 * s->room);
}

/* Sets the span's worst and slack. Returns 0 if it is in the zone, else its largest error in rooms.
 */
static double judge_centred(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    double tolerance = fit->guide.stations.at[span->station].reach;
    double longest = 0, worst = 0, where = 0.5;
    double slack = MOST_SLACK * tolerance;
    bool is_crowded = false;
    for (probe p = probe_start(&fit->guide, span); probe_next(&p);) {
        double leash = tsm_distance(tsm_cubic_at(cubic, p.u), p.target);
        double ratio = leash / p.station->room;
        where = ratio > worst ? p.u : where;
        worst = tsm_max(ratio, worst);
        longest = tsm_max(longest, leash);
        tolerance = tsm_min(tolerance, p.station->reach);
        is_crowded |= is_near_others(fit, &p, leash);
        slack = tsm_min(slack, slack_from_others(p.station, leash, (BERTH - 1) * leash));
    }
    span->slack = tsm_min(slack, tolerance - longest);
    span->worst = where;
    bool fails =
        longest > fit->share * tolerance || (is_crowded && !keeps_its_berth(fit, span, cubic));
    return fails ? worst : 0;
}

/* How much longer the leash could be; negative if too little. A neighbour just behind the input
 * leaves no margin in step with the error, but there the disc only advances by the error's square.
 */
static double margin_to_others(const tsm_lsq *fit, const probe *p, tsm_point at, double leash,
                               double error)
{
    double margin = (BERTH - 1) * error;
    if (!is_near_others(fit, p, leash) || disc_is_clear(fit, p, at, leash + margin))
        return margin;
    margin *= error / p->station->room;
    return error < p->station->room && disc_is_clear(fit, p, at, leash + margin) ? margin : -1;
}

/* How much farther the curve could go from a point of an offset guide; negative if it is too far.
 * Margins are shares of the room and of the error, as the leash is never short here. */
static double spare_at_offset(const tsm_lsq *fit, const probe *p, tsm_point at, double error)
{
    const tsm_zone *zone = fit->zone;
    const tsm_station *s = p->station;
    double t = p->span->t + p->u * p->span->length, share = (t - s->t) / (s[1].t - s->t);
    double position = s->position + share * (s[1].position - s->position);
    double offset = s->offset + share * (s[1].offset - s->offset);
    tsm_point point = tsm_add(at, fit->guide.origin);
    double leash = tsm_distance(point, tsm_zone_point(zone, position));
    double tight = tsm_zone_tight_limit(zone), spare = zone->tolerance - leash;
    if (error <= 16 * zone->noise)
        return tsm_min(spare, 0.1 * s->room);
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

/* The same for a guide that is offset. */
static double judge_offset(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    double worst = 0;
    const tsm_station *first = &fit->guide.stations.at[span->station];
    span->slack = MOST_SLACK * tsm_max(fit->zone->width / 2, first->room);
    for (probe p = probe_start(&fit->guide, span); probe_next(&p);) {
        tsm_point at = tsm_cubic_at(cubic, p.u);
        double error = tsm_distance(at, p.target), ratio = error / p.station->room + DBL_EPSILON;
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
