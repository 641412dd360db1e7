/* The smooth curve that the paper starts from: the faired polygon with each corner rounded, as
 * widely as the sides and the zone allow. It has the polygon's bends exactly. Samples are at the
 * ends of each rounding, and in the middle of one that turns far. */
#include "fit/local/state.h"

#define SHRINKING 0.75
#define FAR_TURN 0.95 /* its cosine */

/* A rounding takes all of its half of a side, rather than leave this share of it. */
#define SLIVER 0.02

/* What is left of a side stays straight if it is this many tolerances long, and this share of the
 * side.
 */
#define RUN_SHARE 0.6
#define LONG_RUN 6

/* In rounding errors: a smaller rounding cannot be written without kinks. */
#define LEAST_LEG 1e3

/* A corner, and the samples where its rounding leaves one side and joins the next. */
typedef struct {
    tsm_corner before, corner, after;
    double lengths[2]; /* of the sides */
    double cosine;     /* of the turn */
    tsm_local_sample ends[2];
} rounding;

/* A corner, of any lap. */
static tsm_corner corner_at(const tsm_local *fit, size_t index)
{
    tsm_corner corner = fit->corners.at[index % fit->corners.count];
    size_t laps = index / fit->corners.count;
    corner.t += (double)laps * fit->track.length;
    return corner;
}

static tsm_point direction(tsm_point from, tsm_point to)
{
    return tsm_scale(tsm_sub(to, from), 1 / tsm_max(tsm_distance(from, to), DBL_MIN));
}

/* Puts one end of the rounding on its side, `leg` from the corner. */
static void place_end(const tsm_track *track, rounding *r, int end, double leg)
{
    const tsm_corner *near = &r->corner, *far = end ? &r->after : &r->before;
    double share = leg / r->lengths[end];
    r->ends[end].at = tsm_lerp(near->at, far->at, share);
    r->ends[end].t = tsm_track_foot(track, r->ends[end].at, near->t + share * (far->t - near->t),
                                    tsm_min(near->t, far->t), tsm_max(near->t, far->t));
}

/* Places the rounding's ends at most `longest` from the corner, and returns the longer of the two
 * legs. With legs of one length it is all but a circular arc, the roundest that a tip can be. The
 * gentler the turn, the more they may differ. */
static double shape_rounding(const tsm_track *track, rounding *r, double longest)
{
    double half_cosine = sqrt(tsm_max((1 + r->cosine) / 2, 1e-24));
    double handle_share = 4.0 / 3 * half_cosine / (1 + half_cosine);
    double shorter = tsm_min(r->lengths[0], r->lengths[1]) / 2;
    longest = tsm_min(longest, shorter * (1 + 1.5 * tsm_max(r->cosine, 0)));
    for (int end = 0; end < 2; end++) {
        double half = r->lengths[end] / 2, leg = longest < (1 - SLIVER) * half ? longest : half;
        place_end(track, r, end, leg);
        r->ends[0].handles[end] = handle_share * leg;
    }
    return tsm_min(longest, tsm_max(r->lengths[0], r->lengths[1]) / 2);
}

/* The widest rounding of the corner that stays in its share of the zone. */
static rounding round_corner(tsm_local *fit, size_t index)
{
    tsm_track *track = &fit->track;
    rounding r = {.before = corner_at(fit, index - 1),
                  .corner = corner_at(fit, index),
                  .after = corner_at(fit, index + 1)};
    tsm_point in = tsm_sub(r.corner.at, r.before.at), out = tsm_sub(r.after.at, r.corner.at);
    r.lengths[0] = tsm_max(tsm_length(in), DBL_MIN);
    r.lengths[1] = tsm_max(tsm_length(out), DBL_MIN);
    r.ends[0].tangent = direction(r.before.at, r.corner.at);
    r.ends[1].tangent = direction(r.corner.at, r.after.at);
    r.ends[0].bend = tsm_bend_of(in, out, track->zone->noise);
    r.cosine = tsm_clamp(tsm_dot(r.ends[0].tangent, r.ends[1].tangent), -1, 1);
    /* An arc passes its corner by the leg times this. */
    double depth = tsm_max(tan(acos(r.cosine) / 4), 1e-9);
    double leg = 0.97 * TSM_SHARE_SAMPLED * tsm_track_sample(track, r.corner.t)->reach / depth;
    for (;;) {
        leg = SHRINKING * shape_rounding(track, &r, leg);
        tsm_bezier arc = tsm_bezier_between(&r.ends[0], &r.ends[1], r.ends[0].handles);
        if (leg < tsm_max(LEAST_LEG * track->zone->noise,
                          0.01 * tsm_track_allowance(track, r.corner.t)) ||
            tsm_track_holds(track, &arc, r.ends[0].t, r.ends[1].t, TSM_SHARE_SAMPLED))
            return r;
    }
}

/* Places rise strictly, so that each names one sample. */
static void add_sample(tsm_local *fit, tsm_local_sample sample)
{
    if (fit->samples.count)
        sample.t = tsm_max(sample.t,
                           fit->samples.at[fit->samples.count - 1].t + 8 * fit->track.zone->noise);
    fit->samples.at[fit->samples.count++] = sample;
}

/* Goes straight on from the last sample to this one, or takes its place if they coincide. */
static void add_run_to(tsm_local *fit, tsm_local_sample sample, double side)
{
    tsm_local_sample *last = &fit->samples.at[fit->samples.count - 1];
    double length = tsm_dot(tsm_sub(sample.at, last->at), last->tangent);
    if (length <= 16 * fit->track.zone->noise) {
        sample.is_joint = last->is_joint;
        fit->samples.count--;
    } else {
        last->handles[0] = last->handles[1] = length / 3;
        last->starts_run = sample.is_joint =
            length > RUN_SHARE * side &&
            length > LONG_RUN * tsm_track_sample(&fit->track, sample.t)->reach;
        last->is_joint |= last->starts_run;
    }
    add_sample(fit, sample);
}

static void add_rounding(tsm_local *fit, const rounding *r)
{
    add_run_to(fit, r->ends[0], r->lengths[0]);
    if (r->cosine < FAR_TURN) {
        tsm_local_sample *start = &fit->samples.at[fit->samples.count - 1];
        tsm_bezier arc = tsm_bezier_between(start, &r->ends[1], start->handles), first, second;
        tsm_bezier_split(&arc, 0.5, &first, &second);
        double across = tsm_distance(first.p[2], second.p[1]) / 2;
        tsm_local_sample middle = {.at = first.p[3],
                                   .tangent = direction(first.p[2], second.p[1]),
                                   .t = r->corner.t,
                                   .handles = {across, start->handles[1] / 2},
                                   .bend = start->bend};
        start->handles[0] /= 2;
        start->handles[1] = across;
        add_sample(fit, middle);
    }
    add_sample(fit, r->ends[1]);
}

static tsm_local_sample end_sample(const tsm_corner *end, const tsm_corner *side)
{
    return (tsm_local_sample){
        .at = end->at, .tangent = direction(side[0].at, side[1].at), .t = end->t};
}

/* A ring starts where the rounding of its first corner ends, and so ends with that rounding. */
tsm_status tsm_local_sample_corners(tsm_local *fit)
{
    const tsm_corner *c = fit->corners.at;
    size_t count = fit->corners.count, last = fit->stretch.periodic ? count : count - 2;
    if (!TSM_RESERVE(fit->samples, 3 * count + 2))
        return TSM_ERROR_MEMORY;
    fit->samples.count = 0;
    tsm_local_sample start = end_sample(c, c);
    if (fit->stretch.periodic) {
        start = round_corner(fit, count).ends[1];
        start.t = tsm_max(start.t - fit->track.length, 0);
    }
    add_sample(fit, start);
    tsm_status status = TSM_OK;
    for (size_t i = 1; i <= last && status == TSM_OK; i++) {
        rounding r = round_corner(fit, i);
        add_rounding(fit, &r);
        status = tsm_track_poll(&fit->track);
    }
    if (!fit->stretch.periodic)
        add_run_to(fit, end_sample(&c[count - 1], &c[count - 2]),
                   tsm_distance(c[count - 2].at, c[count - 1].at));
    return status;
}
