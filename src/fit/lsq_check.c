/* Whether a span is good enough to send to the certifier. This only samples; the margins below make
 * it rare for the certifier to disagree. */
#include "fit/lsq_state.h"

/* The share of the tolerance that the curve may use. The written line may use what is left, up to
 * MOST_SLACK. */
#define FIT_SHARE 0.94
#define MOST_SLACK 0.06

/* Caution takes the slack no lower than this share of the span: some tens of chords at most. */
#define LEAST_SLACK 1e-4

/* Everything else must be this many leashes from the curve. Two curves that move straight towards
 * each other then keep a ninth of their gap. */
#define BERTH (TSM_ZONE_HORIZON - 1)

/* A bend looks like a spike where the curve slows to less than LEAST_SPEED of its pace nearby: that
 * ratio is about twice the tip's radius over the cape's width. It is let be when its radius reaches
 * ROUND_ENOUGH rooms, or ROUND_IN_WIDTHS of the input's width CAPE_DEPTH rooms back, or when the
 * span is down to FINEST_CAPE rooms. */
#define LEAST_SPEED 0.45
#define ROUND_ENOUGH 0.3
#define ROUND_IN_WIDTHS 0.3
#define CAPE_DEPTH 1.5
#define FINEST_CAPE 0.25

/* A push aims this much past the speed that would do, since the rest of the fit resists it. */
#define OVERPUSH 1.3
#define STOPPED 0.15 /* of the pace nearby */

/* In rounding errors: a tighter bend cannot be written without kinks. */
#define LEAST_RADIUS 500

enum { EVEN_PROBES = 4, SPEED_PROBES = 6 };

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

static bool keeps_its_berth(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    for (probe p = probe_start(&fit->guide, span); probe_next(&p);) {
        tsm_point at = tsm_cubic_at(cubic, p.u);
        double leash = tsm_distance(at, p.target);
        if (is_near_others(fit, &p, leash) && !disc_is_clear(fit, &p, at, BERTH * leash)) {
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
    double tolerance = fit->zone->tolerance, longest = 0, worst = 0, where = 0.5;
    double slack = MOST_SLACK * tolerance;
    bool is_crowded = false;
    for (probe p = probe_start(&fit->guide, span); probe_next(&p);) {
        double leash = tsm_distance(tsm_cubic_at(cubic, p.u), p.target);
        double ratio = leash / p.station->room;
        where = ratio > worst ? p.u : where;
        worst = tsm_max(ratio, worst);
        longest = tsm_max(longest, leash);
        is_crowded |= is_near_others(fit, &p, leash);
        slack = tsm_min(slack, slack_from_others(p.station, leash, (BERTH - 1) * leash));
    }
    span->slack = tsm_min(slack, tolerance - longest);
    span->worst = where;
    bool fails =
        longest > FIT_SHARE * tolerance || (is_crowded && !keeps_its_berth(fit, span, cubic));
    return fails ? worst : 0;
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
    double floor = tight > 0 ? 0 : tsm_guide_floor(zone, tsm_min(s->offset, s[1].offset));
    double inward = offset - floor - error;
    if (inward < error)
        inward = tsm_zone_loose_side(zone) * tsm_zone_offset(zone, point) - floor;
    spare = tsm_min(spare, tight > 0 ? tsm_max(inward, tight - leash) : inward);
    double margin = (BERTH - 1) * error;
    if (spare < (1 - FIT_SHARE) * 2 * error ||
        (is_near_others(fit, p, leash) && !disc_is_clear(fit, p, at, leash + margin)))
        return -1;
    return tsm_min(spare, slack_from_others(s, leash, margin));
}

/* The same for a guide that is offset. */
static double judge_offset(const tsm_lsq *fit, tsm_span *span, const tsm_cubic *cubic)
{
    double worst = 0;
    span->slack = MOST_SLACK * (fit->zone->left + fit->zone->right) / 2;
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

/* The fastest that the control polygon moves around the span, per unit of u. */
static double nearby_pace2(const tsm_span *spans, const tsm_frame *frame)
{
    double fastest = 0;
    for (int i = 0; i < 3; i++) {
        const tsm_span *owner = frame->owner[i];
        double time = spans[owner->previous].length + owner->length + frame->owner[i + 1]->length;
        fastest =
            tsm_max(fastest, tsm_length2(tsm_sub(frame->controls[i + 1], frame->controls[i])) /
                                 (time * time));
    }
    return 9 * fastest * frame->owner[1]->length * frame->owner[1]->length;
}

/* The radius that a tip at u should have. On a narrow cape it is less, or the tip would be a knob.
 * Between straight sides it is whatever the pins give: more knots would only sharpen it. */
static double round_enough(const tsm_lsq *fit, const tsm_frame *frame, double u)
{
    const tsm_span *span = frame->owner[1];
    const tsm_guide *guide = &fit->guide;
    double t = span->t + u * span->length, end = tsm_guide_end(guide);
    uint32_t ahead = tsm_guide_find(guide, span->station, t), behind = ahead;
    double room = guide->stations.at[ahead].room, radius = 0;
    if (!tsm_frame_is_pinned(frame) && span->length > FINEST_CAPE * room) {
        double on = t + CAPE_DEPTH * room, back = t - CAPE_DEPTH * room;
        if (guide->periodic && on > end) {
            on -= end;
            ahead = 0;
        }
        if (guide->periodic && back < 0) {
            back += end;
            behind = (uint32_t)guide->stations.count - 2;
        }
        double width = tsm_distance(tsm_guide_point(guide, &ahead, tsm_min(on, end)),
                                    tsm_guide_point(guide, &behind, tsm_max(back, 0)));
        radius = tsm_min(ROUND_ENOUGH * room, ROUND_IN_WIDTHS * width);
    }
    return tsm_max(radius, LEAST_RADIUS * fit->zone->noise);
}

/* From 1 to TSM_SPIKE if the span has a spike, else 0. The slowest point is sought on a polygon
 * through the velocities. */
static double spikiness(const tsm_lsq *fit, const tsm_frame *frame, const tsm_cubic *cubic,
                        double *where)
{
    double limit2 = LEAST_SPEED * LEAST_SPEED * nearby_pace2(fit->spans.at, frame);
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
    if (slowest2 == limit2 || slowest2 >= round_enough(fit, frame, *where) *
                                              tsm_length(tsm_cubic_acceleration(cubic, *where)))
        return 0;
    return TSM_SPIKE - slowest2 / limit2;
}

/* Twice the area that the guide sweeps to the left within `reach` of t. */
static double guide_turn(const tsm_guide *guide, uint32_t near, double t, double reach)
{
    const tsm_station *s = guide->stations.at;
    double from = tsm_max(t - reach, 0), to = tsm_min(t + reach, tsm_guide_end(guide)), area = 0;
    uint32_t first = tsm_guide_find(guide, near, from), last = tsm_guide_find(guide, first, to);
    tsm_point base = tsm_station_point(&s[first], from);
    for (uint32_t i = first + 1; i <= last; i++) {
        tsm_point next = i < last ? s[i + 1].at : tsm_station_point(&s[last], to);
        area += tsm_cross(tsm_sub(s[i].at, base), tsm_sub(next, base));
    }
    return area;
}

/* At a tip the velocity is across the acceleration. Where the curve all but stops, its own way
 * round is chance, and the wrong one would make a loop; then the guide decides. */
tsm_push tsm_lsq_rounding(const tsm_lsq *fit, tsm_span *span)
{
    tsm_frame frame = tsm_frame_of(fit->spans.at, span);
    tsm_bezier bezier = tsm_blend_apply(&frame.blend, frame.controls);
    tsm_cubic cubic = tsm_cubic_of(&bezier);
    tsm_point velocity = tsm_cubic_velocity(&cubic, span->worst);
    tsm_point inward = tsm_cubic_acceleration(&cubic, span->worst);
    double pace2 = nearby_pace2(fit->spans.at, &frame), bend = tsm_max(tsm_length(inward), DBL_MIN);
    double t = span->t + span->worst * span->length, turn = tsm_cross(velocity, inward);
    uint32_t station = tsm_guide_find(&fit->guide, span->station, t);
    if (tsm_length2(velocity) < STOPPED * STOPPED * pace2)
        turn = guide_turn(&fit->guide, station, t, span->length / 2);
    double radius = round_enough(fit, &frame, span->worst);
    double speed = OVERPUSH * sqrt(tsm_min(LEAST_SPEED * LEAST_SPEED * pace2, radius * bend));
    tsm_point across = {inward.y / bend, -inward.x / bend};
    return (tsm_push){span->worst, tsm_scale(across, copysign(speed, turn))};
}

void tsm_lsq_check(const tsm_lsq *fit, tsm_span *span)
{
    tsm_frame frame = tsm_frame_of(fit->spans.at, span);
    tsm_bezier bezier = tsm_blend_apply(&frame.blend, frame.controls);
    tsm_cubic cubic = tsm_cubic_of(&bezier);
    double error = tsm_zone_loose_side(fit->zone) ? judge_offset(fit, span, &cubic)
                                                  : judge_centred(fit, span, &cubic);
    double slack = 0.9 * span->slack;
    slack = tsm_min(slack, tsm_max(span->caution * slack, LEAST_SLACK * span->length));
    span->slack = tsm_max(slack, 8 * fit->zone->noise);
    span->excess = error > 0 ? TSM_SPIKE + error : spikiness(fit, &frame, &cubic, &span->worst);
}
