/* Whether a span is good enough to send to the certifier. This only samples; the margins below make
 * it rare for the certifier to disagree. */
#include "fit/lsq_state.h"
#include "fit/tune.h"

/* The share of the tolerance that the curve may use. The written line may use what is left, up to
 * MOST_SLACK. */
#define FIT_SHARE tsm_tune[10]
#define MOST_SLACK tsm_tune[11]

/* Everything else must be this many leashes from the curve. Two curves that move straight towards
 * each other then keep a ninth of their gap. */
#define BERTH (TSM_ZONE_HORIZON - 1)

/* A bend looks like a spike where the curve slows to less than LEAST_SPEED of its pace nearby: that
 * ratio is about twice the tip's radius over the cape's width. It is let be when the radius is
 * ROUND_ENOUGH rooms, or the span is down to FINEST_CAPE rooms. */
#define LEAST_SPEED tsm_tune[12]
#define ROUND_ENOUGH tsm_tune[13]
#define FINEST_CAPE tsm_tune[14]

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

static bool keeps_its_berth(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    for (probe p = probe_start(&fit->guide, span); probe_next(&p);) {
        tsm_point at = tsm_cubic_at(cubic, p.u);
        double leash = tsm_distance(at, p.target);
        if (is_near_others(fit, &p, leash) &&
            !tsm_zone_disc_is_clear(fit->zone, tsm_add(at, fit->guide.origin), BERTH * leash)) {
            span->worst = p.u;
            return false;
        }
    }
    return true;
}

/* The fastest that the control polygon moves around the span, per unit of u. */
static double nearby_pace2(const tsm_span *spans, const tsm_frame *frame)
{
    double fastest = 0;
    for (int i = 0; i < 3; i++) {
        const tsm_span *owner = frame->owner[i];
        double time = spans[owner->previous].length + owner->length + frame->owner[i + 1]->length;
        fastest = tsm_max(fastest, tsm_length2(tsm_sub(frame->controls[i + 1], frame->controls[i])) /
                                       (time * time));
    }
    return 9 * fastest * frame->owner[1]->length * frame->owner[1]->length;
}

/* Above 1 for a spike. The slowest point is sought on a polygon through the velocities. */
static double spikiness(const tsm_lsq *fit, const tsm_frame *frame, const tsm_cubic *cubic,
                        double room, double *where)
{
    double limit2 = LEAST_SPEED * LEAST_SPEED * nearby_pace2(fit->spans.at, frame);
    double slowest2 = limit2;
    tsm_point before = cubic->c[1], still = {0, 0};
    for (int i = 1; i <= EVEN_PROBES; i++) {
        tsm_point after = tsm_cubic_velocity(cubic, (double)i / EVEN_PROBES);
        double speed2 = tsm_segment_distance2(still, before, after);
        if (speed2 < slowest2) {
            slowest2 = speed2;
            *where = (i - 1 + tsm_segment_foot(still, before, after)) / EVEN_PROBES;
        }
        before = after;
    }
    if (slowest2 == limit2 ||
        slowest2 >= ROUND_ENOUGH * room * tsm_length(tsm_cubic_acceleration(cubic, *where)))
        return 0;
    return 2 - slowest2 / limit2;
}

void tsm_lsq_check(const tsm_lsq *fit, tsm_span *span)
{
    tsm_frame frame = tsm_frame_of(fit->spans.at, span);
    tsm_bezier bezier = tsm_blend_apply(&frame.blend, frame.controls);
    tsm_cubic cubic = tsm_cubic_of(&bezier);
    double tolerance = fit->zone->tolerance, longest = 0, worst = 0, where = 0.5;
    double room = tolerance, slack = MOST_SLACK * tolerance;
    bool is_crowded = false;
    for (probe p = probe_start(&fit->guide, span); probe_next(&p);) {
        const tsm_station *s = p.station;
        double leash = tsm_distance(tsm_cubic_at(&cubic, p.u), p.target), ratio = leash / s->room;
        where = ratio > worst ? p.u : where;
        worst = tsm_max(ratio, worst);
        longest = tsm_max(longest, leash);
        room = tsm_min(room, s->room);
        is_crowded |= is_near_others(fit, &p, leash);
        /* Straying both lengthens the leash and shortens the distance to the neighbours. */
        double spare = tsm_max(s->clearance / 2 - leash, (BERTH - 1) / 2 * leash);
        slack = tsm_min(slack, tsm_max(spare, tsm_tune[15] * s->room));
    }
    span->slack = 0.9 * span->caution * tsm_min(slack, tolerance - longest);
    span->worst = where;
    if (longest > FIT_SHARE * tolerance || (is_crowded && !keeps_its_berth(fit, span, &cubic)))
        span->excess = 2 + worst;
    else if (span->length > FINEST_CAPE * room)
        span->excess = spikiness(fit, &frame, &cubic, room, &span->worst);
    else
        span->excess = 0;
}
