/* The first knots of a fit: round the corners of long straight runs, and on the main bends. */
#include "fit/target.h"

/* A run stays straight, and its corner is rounded, if it is LONG_RUN allowances long; or if two
 * runs of LONG_PAIR allowances meet at a corner that is about square (a turn of 77 degrees or
 * more). */
#define LONG_RUN 6
#define LONG_PAIR 4.2
#define SQUARE_CORNER 1.25 /* the distance between the unit directions */

/* A slight corner between like runs is taken for part of a coarsely drawn curve. But a run this
 * many times as long as the next is meant to be straight, even where it leads smoothly into a bend.
 */
#define STANDS_OUT 8

/* The share of the allowance by which such a corner is cut. */
#define CORNER_CUT 0.85

/* A knot goes on a vertex that is this many allowances from the chord between the knots beside it.
 */
#define MAIN_BEND 2

/* For the short spans in which an end turns from its given tangent onto a straight run, in
 * allowances: a span's length times the sine of the turn, and its greatest length. The curve then
 * leaves the run by a fifth of the first. */
#define STEERING_CUT 1.5
#define LONGEST_STEERING 4

/* The most of the target that the two spans at a cut may take. */
#define CUT_SPANS_SHARE 0.45

enum { LEAST_RING_SPANS = 4 };

static tsm_point segment_direction(const tsm_sample *s)
{
    tsm_point along = tsm_sub(s[1].at, s[0].at);
    return tsm_scale(along, 1 / tsm_max(tsm_length(along), DBL_MIN));
}

/* How far before and after a corner its rounding begins. With knots that far, h, on both sides and
 * control points on the line, the curve passes the corner at h |change of direction| / 6. Zero if
 * the corner is so slight that a gentle curve along the whole run can take it. */
static double rounding_length(const tsm_sample *before, const tsm_sample *after)
{
    double allowance = tsm_min(before->allowance, after->allowance);
    double longer = tsm_max(before->run_length, after->run_length);
    double shorter = tsm_min(before->run_length, after->run_length);
    if (longer < LONG_PAIR * allowance)
        return 0;
    /* The input has no corner at a strip crossing, so the curve keeps to the line. */
    if (after->is_strip_crossing && !after->in_tip)
        return tsm_min(allowance, shorter / 3);
    if (before->in_tip || after->in_tip)
        return longer < LONG_RUN * allowance ? 0 : allowance;
    double change = tsm_distance(segment_direction(before), segment_direction(after));
    double h = 6 * CORNER_CUT * allowance / tsm_max(change, DBL_MIN);
    bool is_pair = shorter >= LONG_PAIR * allowance;
    bool stands_out = h <= longer / 2 || longer >= STANDS_OUT * shorter;
    if (!(is_pair && change >= SQUARE_CORNER) && !(longer >= LONG_RUN * allowance && stands_out))
        return 0;
    return tsm_min(h, (is_pair ? shorter : longer) / 3);
}

/* The vertex between the samples that is farthest, in allowances, from a steady passage along the
 * chord; or `first` if none is far. A long range is sampled first, and cut well away from its ends,
 * which keeps the whole search near linear. */
static uint32_t find_main_bend(const tsm_sample *s, uint32_t first, uint32_t last)
{
    tsm_point velocity = tsm_scale(tsm_sub(s[last].at, s[first].at), 1 / (s[last].t - s[first].t));
    uint32_t margin = (last - first) / 64 * 8, best = first;
    double worst = MAIN_BEND * MAIN_BEND;
    for (uint32_t step = 1 + (last - first) / 64; best == first && step > 0; step /= 8) {
        for (uint32_t i = first + 1 + margin; i < last - margin; i += step) {
            tsm_point off =
                tsm_sub(tsm_add_scaled(s[first].at, velocity, s[i].t - s[first].t), s[i].at);
            double ratio = tsm_length2(off) / (s[i].allowance * s[i].allowance);
            best = ratio > worst ? i : best;
            worst = tsm_max(ratio, worst);
        }
    }
    return best;
}

/* Adds a knot at each main bend after sample `first`, and one at `last`. */
static bool add_bends(const tsm_sample *s, uint32_t first, uint32_t last, tsm_numbers *knots)
{
    uint32_t bend = find_main_bend(s, first, last);
    if (bend == first)
        return TSM_PUSH(*knots, s[last].t);
    return add_bends(s, first, bend, knots) && add_bends(s, bend, last, knots);
}

/* Adds the knots after sample `first`, up to and with `last`, where the corners are rounded over
 * `leave` and `arrive`. No corner between the two needs rounding. */
static bool add_between(const tsm_sample *s, uint32_t first, uint32_t last, double leave,
                        double arrive, tsm_numbers *knots)
{
    if (leave > 0 && leave <= s[first].run_length / 3 && !TSM_PUSH(*knots, s[first].t + leave))
        return false;
    size_t before = knots->count;
    if (!add_bends(s, first, last, knots))
        return false;
    if (knots->count > before + 1 && knots->at[before] <= knots->at[before - 1])
        knots->at[before - 1] = (knots->at[before - 2] + knots->at[before]) / 2;
    if (arrive > 0 && arrive <= s[last - 1].run_length / 3 &&
        s[last].t - arrive > knots->at[knots->count - 2]) {
        knots->at[knots->count - 1] -= arrive;
        return TSM_PUSH(*knots, s[last].t);
    }
    return true;
}

/* Adds a knot in the middle of the longest span. */
static bool halve_longest(tsm_numbers *knots)
{
    if (!TSM_PUSH(*knots, 0))
        return false;
    double *t = knots->at;
    size_t longest = 0;
    for (size_t i = 1; i + 2 < knots->count; i++)
        if (t[i + 1] - t[i] > t[longest + 1] - t[longest])
            longest = i;
    memmove(t + longest + 1, t + longest, (knots->count - 1 - longest) * sizeof *t);
    t[longest + 1] = (t[longest] + t[longest + 2]) / 2;
    return true;
}

/* Adds two short spans at an end that has to turn from its tangent onto a long straight run. */
static bool add_steering(const tsm_target *target, int end, tsm_numbers *knots)
{
    const tsm_sample *s = target->samples.at + (end ? target->samples.count - 2 : 0);
    double sine = fabs(tsm_cross(target->tangents[end], segment_direction(s)));
    double outer = end ? knots->at[knots->count - 1] - knots->at[knots->count - 2] : knots->at[1];
    double h = tsm_min(STEERING_CUT / tsm_max(sine, DBL_MIN), LONGEST_STEERING) * s->allowance;
    h = tsm_min(h, tsm_min(outer, s->run_length) / 3);
    if (sine < 1e-9 || s->run_length < LONG_RUN * s->allowance)
        return true;
    if (!TSM_RESERVE(*knots, knots->count + 2))
        return false;
    double *t = knots->at + (end ? knots->count - 1 : 1);
    memmove(t + 2, t, (end ? 1 : knots->count - 1) * sizeof *t);
    t[0] = end ? t[2] - 2 * h : h;
    t[1] = t[0] + h;
    knots->count += 2;
    return true;
}

/* Halves the longest spans until those at a cut are short beside the whole. The control points that
 * the cut sets are then clear of what is done at the other end. */
static bool divide_for_cuts(const tsm_target *target, tsm_numbers *knots)
{
    double length = tsm_target_end(target), most = CUT_SPANS_SHARE * length;
    bool ok = true;
    while (ok && ((target->is_cut[0] && (knots->count < 3 || knots->at[2] > most)) ||
                  (target->is_cut[1] &&
                   (knots->count < 3 || length - knots->at[knots->count - 3] > most))))
        ok = halve_longest(knots);
    return ok;
}

bool tsm_target_first_knots(const tsm_target *target, tsm_numbers *knots)
{
    const tsm_sample *s = target->samples.at;
    uint32_t last = (uint32_t)target->samples.count - 1, corner = 0;
    double at_seam = target->periodic ? rounding_length(&s[last - 1], s) : 0, leave = at_seam;
    bool ok = TSM_PUSH(*knots, 0);
    for (uint32_t i = 1; ok && i <= last; i++) {
        double arrive = i == last         ? at_seam
                        : s[i].starts_run ? rounding_length(&s[i - 1], &s[i])
                                          : 0;
        if (arrive > 0 || i == last) {
            ok = add_between(s, corner, i, leave, arrive, knots);
            corner = i;
            leave = arrive;
        }
    }
    while (ok && target->periodic && knots->count <= LEAST_RING_SPANS)
        ok = halve_longest(knots);
    return ok && add_steering(target, 0, knots) && add_steering(target, 1, knots) &&
           divide_for_cuts(target, knots);
}
