#include "fit/local/track.h"

#include "base/search.h"
#include "fit/margin.h"

/* Probes are no farther apart than this share of their range. A segment that is longer than its
 * allowance has some too, since a curve round a coarse polygon is farthest out between the
 * vertices. */
enum { EVEN_PROBES = 10, MOST_PER_SEGMENT = 4 };

enum { NEWTON_STEPS = 2, WORK_PER_POLL = 4096 };

/* What a place's distance from the guess counts, against its distance from the point. */
#define GUESS_WEIGHT 0.1

tsm_status tsm_track_build(tsm_track *track, tsm_stretch stretch)
{
    tsm_status status = tsm_target_build(&track->target, track->zone, stretch, track->progress);
    if (status != TSM_OK)
        return status;
    size_t count = track->target.samples.count;
    track->tightening = tsm_alloc(count, sizeof *track->tightening);
    if (!track->tightening ||
        !TSM_RESERVE(track->probes, MOST_PER_SEGMENT * (count + 2) + EVEN_PROBES))
        return TSM_ERROR_MEMORY;
    tsm_sample *s = track->target.samples.at;
    for (size_t i = 0; i < count; i++) {
        track->tightening[i] = (tsm_tightening){1, 0};
        if (i > 0)
            s[i].t =
                s[i - 1].t + tsm_max(tsm_distance(s[i - 1].at, s[i].at), 128 * track->zone->noise);
    }
    track->length = tsm_target_end(&track->target);
    return TSM_OK;
}

void tsm_track_free(tsm_track *track)
{
    free(track->target.samples.at);
    free(track->tightening);
    free(track->probes.at);
}

tsm_status tsm_track_poll(tsm_track *track)
{
    if (++track->work < WORK_PER_POLL)
        return TSM_OK;
    track->work = 0;
    return tsm_progress_poll(track->progress);
}

static bool starts_by(const void *sample, const void *t)
{
    return ((const tsm_sample *)sample)->t <= *(const double *)t;
}

/* The segment that holds t. */
static tsm_track_segment segment_at(const tsm_track *track, double t)
{
    int lap = track->target.periodic ? (int)(t / track->length) : 0;
    tsm_sample *s = track->target.samples.at;
    t -= lap * track->length;
    s += tsm_count_before(s + 1, track->target.samples.count - 2, sizeof *s, starts_by, &t);
    return (tsm_track_segment){s, lap};
}

static double segment_start(const tsm_track *track, tsm_track_segment segment)
{
    return segment.sample->t + segment.lap * track->length;
}

static double segment_length(tsm_track_segment segment)
{
    return segment.sample[1].t - segment.sample->t;
}

static tsm_tightening *tightening_of(const tsm_track *track, tsm_track_segment segment)
{
    return &track->tightening[segment.sample - track->target.samples.at];
}

/* Moves to the next segment if there is one that starts before `to`. */
static bool next_segment(const tsm_track *track, tsm_track_segment *segment, double to)
{
    tsm_track_segment next = {segment->sample + 1, segment->lap};
    if (next.sample + 1 == track->target.samples.at + track->target.samples.count) {
        if (!track->target.periodic)
            return false;
        next = (tsm_track_segment){track->target.samples.at, segment->lap + 1};
    }
    if (segment_start(track, next) >= to)
        return false;
    *segment = next;
    return true;
}

const tsm_sample *tsm_track_sample(const tsm_track *track, double t)
{
    return segment_at(track, t).sample;
}

double tsm_track_position(const tsm_track *track, tsm_track_segment segment, double share)
{
    const tsm_sample *s = segment.sample;
    double position =
        share < 1 ? s->position + share * (s[1].position - s->position) : s[1].position;
    return position + (double)segment.lap * track->zone->segments;
}

double tsm_track_foot(const tsm_track *track, tsm_point point, double guess, double from, double to)
{
    double best = guess, least = INFINITY;
    tsm_track_segment segment = segment_at(track, from);
    do {
        const tsm_sample *s = segment.sample;
        double start = segment_start(track, segment), length = segment_length(segment);
        double t = tsm_clamp(start + length * tsm_segment_foot(point, s->at, s[1].at), from, to);
        double off = GUESS_WEIGHT * (t - guess);
        double cost =
            tsm_length2(tsm_sub(tsm_lerp(s->at, s[1].at, (t - start) / length), point)) + off * off;
        if (cost < least) {
            least = cost;
            best = t;
        }
    } while (next_segment(track, &segment, to));
    return best;
}

static void add_probe(tsm_track *track, tsm_track_segment segment, double t)
{
    double share = tsm_clamp((t - segment_start(track, segment)) / segment_length(segment), 0, 1);
    track->probes.at[track->probes.count++] = (tsm_probe){
        segment, share, tsm_lerp(segment.sample->at, segment.sample[1].at, share), t, 0};
}

void tsm_track_place_probes(tsm_track *track, double from, double to)
{
    tsm_track_segment segment = segment_at(track, from);
    double per_step = EVEN_PROBES / tsm_max(to - from, track->zone->noise);
    track->probes.count = 0;
    do {
        double start = tsm_max(segment_start(track, segment), from),
               allowance = segment.sample->allowance;
        double length =
            tsm_min(segment_start(track, segment) + segment_length(segment), to) - start;
        int parts = length > 3 * allowance ? MOST_PER_SEGMENT : length > allowance ? 2 : 1;
        parts = (int)tsm_max(parts, ceil(length * per_step));
        for (int i = 0; i < parts; i++)
            add_probe(track, segment, start + length * i / parts);
    } while (next_segment(track, &segment, to));
    add_probe(track, segment, to);
}

/* Each foot is sought from where the one before suggests, by Newton's method. The curvature term is
 * left out on the inside of a bend, where it could throw the foot far off. */
void tsm_track_match(tsm_track *track, const tsm_cubic *cubic)
{
    tsm_probe *p = track->probes.at, *last = p + track->probes.count - 1;
    for (p++; p < last; p++) {
        double before = p[-1].u, rest = tsm_max(last->t - p[-1].t, DBL_MIN);
        double u = before + (1 - before) * tsm_clamp((p->t - p[-1].t) / rest, 0, 1);
        for (int step = 0; step < NEWTON_STEPS; step++) {
            tsm_point off = tsm_sub(tsm_cubic_at(cubic, u), p->at);
            tsm_point velocity = tsm_cubic_velocity(cubic, u);
            double slope = tsm_length2(velocity) +
                           tsm_max(tsm_dot(off, tsm_cubic_acceleration(cubic, u)), DBL_MIN);
            u = tsm_clamp(u - tsm_dot(off, velocity) / slope, before, 1);
        }
        p->u = u;
    }
    last->u = 1;
    track->work += track->probes.count;
}

double tsm_track_error(const tsm_track *track, const tsm_cubic *cubic)
{
    double most2 = 0;
    for (const tsm_probe *p = track->probes.at; p < track->probes.at + track->probes.count; p++)
        most2 = tsm_max(most2, tsm_length2(tsm_sub(tsm_cubic_at(cubic, p->u), p->at)));
    return sqrt(most2);
}

/* The distance from the point to the place on the input that the probe stands for. */
static double leash_at(const tsm_track *track, const tsm_probe *probe, tsm_point at)
{
    if (!tsm_zone_loose_side(track->zone))
        return tsm_distance(at, probe->at);
    double position = tsm_track_position(track, probe->segment, probe->share);
    return tsm_leash_to(track->zone, &track->target, at, position);
}

/* Where the sides have different limits: how far the point is from the tight one. The search is
 * skipped if an estimate gives `enough`. */
static double spare_to_tight_side(const tsm_track *track, const tsm_probe *probe, tsm_point at,
                                  double leash, double enough)
{
    const tsm_zone *zone = track->zone;
    const tsm_sample *s = probe->segment.sample;
    double headroom = tsm_least_headroom(zone, s, probe->share, tsm_distance(at, probe->at));
    double spare = tsm_margin_to_tight_side(zone, headroom, leash);
    return spare >= enough ? spare
                           : tsm_max(spare, tsm_measured_headroom(zone, &track->target, s, at));
}

/* Whether a point that is matched with the probe is in the zone, with a margin to the neighbours.
 * Beside an offset target, a neighbour just behind the input leaves no margin in proportion to the
 * error, so there the margin goes with its square. */
static bool is_in_zone(const tsm_track *track, const tsm_probe *probe, tsm_point at)
{
    const tsm_zone *zone = track->zone;
    const tsm_sample *s = probe->segment.sample;
    double error = tsm_distance(at, probe->at), margin = TSM_MARGIN_PER_ERROR * error;
    if (error <= 32 * zone->noise)
        return true;
    double leash = leash_at(track, probe, at);
    if (!(leash <= s->reach) ||
        (tightening_of(track, probe->segment)->fit_number && error > s->allowance))
        return false;
    if (tsm_zone_loose_side(zone)) {
        if (spare_to_tight_side(track, probe, at, leash, 0) < 0)
            return false;
        margin *= tsm_min(error / s->allowance, 1);
    }
    return 2 * leash + margin <= s->clearance ||
           tsm_disc_is_clear(zone, &track->target, s, at, leash + margin);
}

/* A point uses a share of the zone if it would be on the border with its error divided by that. The
 * first pass spares most cubics the queries. */
bool tsm_track_admits(const tsm_track *track, const tsm_cubic *cubic, double share)
{
    const tsm_probe *first = track->probes.at, *end = first + track->probes.count;
    double reaches = (tsm_zone_loose_side(track->zone) ? 2 : 1) * share;
    for (const tsm_probe *p = first; p < end; p++) {
        double most = reaches * p->segment.sample->reach;
        if (tsm_length2(tsm_sub(tsm_cubic_at(cubic, p->u), p->at)) > most * most)
            return false;
    }
    for (const tsm_probe *p = first; p < end; p++)
        if (!is_in_zone(track, p, tsm_lerp(p->at, tsm_cubic_at(cubic, p->u), 1 / share)))
            return false;
    return true;
}

bool tsm_track_holds(tsm_track *track, const tsm_bezier *bezier, double from, double to,
                     double share)
{
    tsm_cubic cubic = tsm_cubic_of(bezier);
    tsm_track_place_probes(track, from, to);
    tsm_track_match(track, &cubic);
    return tsm_track_admits(track, &cubic, share);
}

double tsm_track_slack(const tsm_track *track, const tsm_probe *probe, tsm_point at)
{
    const tsm_zone *zone = track->zone;
    const tsm_sample *s = probe->segment.sample;
    double error = tsm_distance(at, probe->at), leash = leash_at(track, probe, at);
    double slack = TSM_MOST_SLACK * s->reach, margin = TSM_MARGIN_PER_ERROR * error;
    if (tsm_zone_loose_side(zone)) {
        slack = tsm_most_slack_at_offset(zone, s);
        slack = tsm_min(slack, spare_to_tight_side(track, probe, at, leash, slack));
        margin *= tsm_min(error / s->allowance, 1);
    }
    slack = tsm_min(slack, s->reach - leash);
    slack = tsm_min(slack, tsm_slack_from_others(s, leash, margin));
    return tsm_max(slack, TSM_LEAST_SLACK_IN_ALLOWANCES * s->allowance) *
           tightening_of(track, probe->segment)->share;
}

double tsm_track_tighten(tsm_track *track, double from, double to)
{
    double least = 1;
    tsm_track_segment segment = segment_at(track, from);
    do {
        tsm_tightening *tightening = tightening_of(track, segment);
        if (tightening->fit_number < track->fit_number) {
            *tightening =
                (tsm_tightening){tightening->share * (float)TSM_TIGHTENING, track->fit_number};
            segment.sample->allowance *= (float)TSM_TIGHTENING;
        }
        least = tsm_min(least, tightening->share);
    } while (next_segment(track, &segment, to));
    return least;
}

double tsm_track_share_left(const tsm_track *track, double t)
{
    return tightening_of(track, segment_at(track, t))->share;
}

bool tsm_track_is_tightened(const tsm_track *track, double from, double to)
{
    tsm_track_segment segment = segment_at(track, from);
    while (tightening_of(track, segment)->fit_number < track->fit_number)
        if (!next_segment(track, &segment, to))
            return false;
    return true;
}
