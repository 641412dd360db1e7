/* Takes the noise out of the target, so that tangents mean something.
 *
 * A side of the polygon collapses into one point of itself if it is short, or if it is part of a
 * zigzag. Done again and again, that averages the vertices. A collapse must leave the polygon in
 * its share of the zone, and must add no bend and no sharp corner.
 */
#include "fit/local/state.h"

/* The cosine of the sharpest turn that a collapse may make where none was as sharp; the blunt end
 * of an inlet would become a needle. A side under SPECK allowances is too short to round anyway. */
#define SHARP (-0.5)
#define SPECK 1e-3

/* A corner that turns this many times as far as its neighbour stays where it is. */
#define OUTWEIGHS 10

/* A window holds the side and two corners each way. */
enum { WINDOW = 6, MOST_SWEEPS = 64 };

/* A steered end first tries this share of its side, and then shorter ones. */
#define FIRST_STEERING_SHARE 0.45
#define NEXT_STEERING_SHARE 0.7
enum { MOST_STEERING_TRIES = 24 };
#define LEAST_SHARE_TO_STEER 0.3

/* How a few corners in a row turn: to which side, and how sharply. */
typedef struct {
    int bend[WINDOW - 2];
    double cosine[WINDOW - 2]; /* 1 at an end of the target */
    double sharpest;
    tsm_bends bends;
} turns;

static turns turns_of(const tsm_corner *corners, int count, double noise)
{
    turns found = {.sharpest = 1};
    for (int i = 0; i + 2 < count; i++) {
        tsm_point in = tsm_sub(corners[i + 1].at, corners[i].at);
        tsm_point out = tsm_sub(corners[i + 2].at, corners[i + 1].at);
        double scale = tsm_length(in) * tsm_length(out);
        found.bend[i] = tsm_bend_of(in, out, noise);
        found.cosine[i] = scale > 0 ? tsm_dot(in, out) / scale : 1;
        found.sharpest = tsm_min(found.sharpest, found.cosine[i]);
        tsm_bends_add(&found.bends, found.bend[i]);
    }
    return found;
}

/* Whether the line between two corners uses no more than this share of the zone. */
static bool side_holds(tsm_track *track, const tsm_corner *side, double share)
{
    tsm_point a = side[0].at, b = side[1].at;
    tsm_bezier line = {{a, tsm_lerp(a, b, 1.0 / 3), tsm_lerp(a, b, 2.0 / 3), b}};
    return tsm_same(a, b) || tsm_track_holds(track, &line, side[0].t, side[1].t, share);
}

/* Whether the corner is an end of the target, where a window repeats it. */
static bool is_end(const tsm_corner *corner, const tsm_corner *beyond)
{
    return tsm_same(corner->at, beyond->at);
}

/* Chooses the point that the window's middle side would collapse into. False if the side is neither
 * short, nor beside a needless corner, nor part of a zigzag. */
static bool propose(const tsm_track *track, const tsm_corner w[WINDOW], const turns *old,
                    tsm_corner *into)
{
    const tsm_corner *a = &w[2], *b = &w[3];
    bool a_stays = is_end(a, &w[1]), b_stays = is_end(b, &w[4]);
    bool a_is_needless = !a_stays && !old->bend[1] && old->cosine[1] > 0;
    bool b_is_needless = !b_stays && !old->bend[2] && old->cosine[2] > 0;
    double middle = (a->t + b->t) / 2;
    if ((a_stays && b_stays) || !(a_is_needless || b_is_needless || old->bends.inflections >= 2 ||
                                  tsm_distance(a->at, b->at) < tsm_track_allowance(track, middle)))
        return false;
    double a_turn2 = 1 - old->cosine[1], b_turn2 = 1 - old->cosine[2];
    if (a_stays || (!b_stays && (b_is_needless || a_turn2 > OUTWEIGHS * OUTWEIGHS * b_turn2)))
        *into = *a;
    else if (b_stays || a_is_needless || b_turn2 > OUTWEIGHS * OUTWEIGHS * a_turn2)
        *into = *b;
    else {
        into->at = tsm_lerp(a->at, b->at, 0.5);
        into->t = tsm_track_foot(track, into->at, middle, a->t, b->t);
    }
    into->is_settled = false;
    return true;
}

/* Whether the window's middle side should and may collapse, and into what. */
static bool collapses(tsm_track *track, const tsm_corner w[WINDOW], tsm_corner *into)
{
    turns old = turns_of(w, WINDOW, track->zone->noise);
    if (!propose(track, w, &old, into))
        return false;
    const tsm_corner rest[WINDOW - 1] = {w[0], w[1], *into, w[4], w[5]};
    turns now = turns_of(rest, WINDOW - 1, track->zone->noise);
    bool is_speck = tsm_distance(w[2].at, w[3].at) < SPECK * tsm_track_allowance(track, into->t);
    return tsm_bends_are_among(now.bends, old.bends) &&
           (is_speck || now.sharpest >= tsm_min(SHARP, old.sharpest - 0.01)) &&
           side_holds(track, rest + 1, TSM_SHARE_FAIRED) &&
           side_holds(track, rest + 2, TSM_SHARE_FAIRED);
}

/* Tries each side but those after one that has just collapsed, so that noise is averaged evenly. A
 * ring's sides near its seam are left out. */
static tsm_status sweep(tsm_local *fit)
{
    tsm_corner *c = fit->corners.at, into;
    size_t last = fit->corners.count - 1, kept = 0;
    tsm_status status = TSM_OK;
    for (size_t i = 0; i <= last && status == TSM_OK; i++) {
        c[kept++] = c[i];
        if (i == last || c[i].is_settled || (fit->stretch.periodic && (kept < 3 || i + 3 > last)))
            continue;
        const tsm_corner window[WINDOW] = {
            c[kept > 2 ? kept - 3 : 0],     c[kept > 1 ? kept - 2 : 0],    c[i], c[i + 1],
            c[i + 2 < last ? i + 2 : last], c[i + 3 < last ? i + 3 : last]};
        c[kept - 1].is_settled = true;
        if (collapses(&fit->track, window, &into)) {
            c[kept - 1] = into;
            i++;
            for (size_t k = 1; k <= 3; k++) {
                c[kept > k ? kept - 1 - k : 0].is_settled = false;
                c[i + k < last ? i + k : last].is_settled = false;
            }
        }
        status = tsm_track_poll(&fit->track);
    }
    fit->corners.count = kept;
    return status;
}

static tsm_status sweep_until_settled(tsm_local *fit)
{
    tsm_status status = TSM_OK;
    size_t before = 0;
    for (int i = 0; i < MOST_SWEEPS && status == TSM_OK && before != fit->corners.count; i++) {
        before = fit->corners.count;
        status = sweep(fit);
    }
    return status;
}

/* Moves a ring's first corners to its end, which brings the seam within reach. */
static void turn_ring(tsm_local *fit)
{
    tsm_corner *c = fit->corners.at;
    size_t count = fit->corners.count, moved = count / 2 < WINDOW ? count / 2 : WINDOW;
    for (size_t i = 0; i < moved; i++)
        c[count + i] = (tsm_corner){c[i].at, c[i].t + fit->track.length, false};
    memmove(c, c + moved, count * sizeof *c);
}

/* Where the edge shares a tangent with another, the junction is a corner of the line that runs
 * through it, and its bend is the input's own. A new corner on the tangent takes that bend. `w`
 * holds a point behind the junction on the tangent, the junction, and the next two corners. */
static bool find_steering_corner(tsm_track *track, const tsm_corner w[4], tsm_point tangent,
                                 tsm_corner *corner)
{
    turns old = turns_of(w, 4, track->zone->noise);
    double length = tsm_distance(w[1].at, w[2].at);
    bool is_back = w[2].t < w[1].t;
    for (int i = 0; i < MOST_STEERING_TRIES && old.bend[0]; i++) {
        double share = FIRST_STEERING_SHARE * pow(NEXT_STEERING_SHARE, i);
        tsm_point at = tsm_add_scaled(w[1].at, tangent, share * length);
        *corner = (tsm_corner){at,
                               tsm_track_foot(track, at, w[1].t + share * (w[2].t - w[1].t),
                                              w[1 + is_back].t, w[2 - is_back].t),
                               false};
        const tsm_corner now[4] = {w[1], *corner, w[2], w[3]};
        const tsm_corner sides[3] = {w[1 + is_back], *corner, w[2 - is_back]};
        if (tsm_bends_are_among(turns_of(now, 4, track->zone->noise).bends, old.bends) &&
            side_holds(track, sides, TSM_SHARE_SAMPLED) &&
            side_holds(track, sides + 1, TSM_SHARE_SAMPLED))
            return true;
    }
    return false;
}

/* Adds a corner on the end's tangent, if it has one. An end that keeps having faults is left to the
 * pipeline, which tries the tangent and can go back. */
static void steer_end(tsm_local *fit, int end)
{
    tsm_track *track = &fit->track;
    tsm_corner *c = fit->corners.at, corner;
    size_t last = fit->corners.count - 1, third = last > 1 ? 2 : 1, at = end ? last : 1;
    tsm_corner w[4] = {
        [1] = c[end ? last : 0], c[end ? last - 1 : 1], c[end ? last - third : third]};
    tsm_point tangent = track->target.tangents[end];
    w[0].at = tsm_add_scaled(w[1].at, tangent, -tsm_distance(w[1].at, w[2].at));
    if (!tsm_target_is_steered(&track->target, end) ||
        tsm_track_share_left(track, w[1].t) < LEAST_SHARE_TO_STEER ||
        !find_steering_corner(track, w, tangent, &corner))
        return;
    memmove(c + at + 1, c + at, (fit->corners.count++ - at) * sizeof *c);
    c[at] = corner;
}

tsm_status tsm_local_fair(tsm_local *fit)
{
    const tsm_sample *s = fit->track.target.samples.at;
    size_t count = fit->track.target.samples.count;
    if (!TSM_RESERVE(fit->corners, count + WINDOW))
        return TSM_ERROR_MEMORY;
    tsm_corner *c = fit->corners.at;
    *c = (tsm_corner){s->at, 0, false};
    for (size_t i = 1; i < count; i++) {
        c += !tsm_same(c->at, s[i].at);
        *c = (tsm_corner){s[i].at, s[i].t, false};
    }
    fit->corners.count = (size_t)(c - fit->corners.at) + !fit->stretch.periodic;
    tsm_status status = sweep_until_settled(fit);
    if (status == TSM_OK && fit->stretch.periodic) {
        turn_ring(fit);
        return sweep_until_settled(fit);
    }
    for (int end = 0; end < 2 && status == TSM_OK; end++)
        steer_end(fit, end);
    return status;
}
