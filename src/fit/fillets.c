/* The parameter is arc length. Each corner has a knot, and one more at the same distance to either
 * side, and every control point is on the line. So the curve is straight between the corners, and
 * symmetric about each, which lets one arc stand for it. Point i of the matching is corner i, and
 * has knot 3 i - 1. A ring starts in the middle of a segment. */
#include "fit/fillets.h"

#include "base/search.h"

/* A corner's rounding takes at most this share of a segment, or of half of one that has two
 * corners. It cuts the corner by at most this share of the reach. */
#define LONGEST_SHARE 0.9
#define DEEPEST_CUT 0.5

/* What is left of a rounding after a fault, and the least, in rounding errors and in reaches. */
#define SHRINKING 0.6
#define LEAST_IN_NOISE 1e3
#define LEAST_IN_REACHES 1e-6

static size_t corner_count(const tsm_curve *curve)
{
    return curve->matching.count - 2;
}

static double *knot_of(const tsm_curve *curve, size_t corner)
{
    return curve->spline.knots.at + 3 * corner + 2;
}

static void set_rounding(tsm_curve *curve, size_t corner, double length)
{
    for (int i = -1; i <= 1; i++)
        knot_of(curve, corner)[i] = curve->matching.at[corner].t + i * length;
}

static tsm_point point_of(const tsm_zone *zone, const tsm_curve *curve, const tsm_match *match)
{
    return tsm_sub(tsm_zone_point(zone, match->position), curve->spline.origin);
}

static double reach_at(const tsm_zone *zone, uint32_t vertex)
{
    return tsm_min(tsm_zone_reach(zone, vertex - 1), tsm_zone_reach(zone, vertex));
}

/* The curve passes a corner at a sixth of its rounding's length times the change of direction. */
static double first_rounding(const tsm_zone *zone, const tsm_curve *curve, size_t corner)
{
    const tsm_match *m = curve->matching.at + corner;
    double before = m[0].t - m[-1].t, after = m[1].t - m[0].t;
    tsm_point at = point_of(zone, curve, m);
    double change = tsm_distance(tsm_scale(tsm_sub(at, point_of(zone, curve, m - 1)), 1 / before),
                                 tsm_scale(tsm_sub(point_of(zone, curve, m + 1), at), 1 / after));
    double length =
        6 * DEEPEST_CUT * reach_at(zone, (uint32_t)m->position) / (change + DBL_EPSILON);
    double room =
        tsm_min(corner > 1 ? before / 2 : before, corner < corner_count(curve) ? after / 2 : after);
    return tsm_min(tsm_max(length, LEAST_IN_NOISE * zone->noise), LONGEST_SHARE * room);
}

static bool place_knots(const tsm_zone *zone, tsm_stretch stretch, tsm_curve *curve)
{
    tsm_spline *spline = &curve->spline;
    size_t corners = stretch.to - stretch.from - !stretch.periodic, spans = 3 * corners + 1;
    if (!TSM_RESERVE(spline->knots, spans + 7) || !TSM_RESERVE(spline->controls, spans + 3) ||
        !TSM_RESERVE(curve->notes, spans) || !TSM_RESERVE(curve->matching, corners + 2))
        return false;
    spline->knots.count = spans + 7;
    spline->controls.count = spans + 3;
    curve->notes.count = spans;
    curve->matching.count = corners + 2;
    tsm_match *m = curve->matching.at;
    double seam = stretch.periodic ? 0.5 : 0;
    m[0] = (tsm_match){0, stretch.from + seam};
    spline->origin = tsm_zone_point(zone, m[0].position);
    spline->periodic = stretch.periodic;
    for (size_t i = 1; i <= corners + 1; i++) {
        m[i].position = i <= corners ? (double)(stretch.from + i) : stretch.to + seam;
        double length =
            tsm_distance(point_of(zone, curve, m + i - 1), point_of(zone, curve, m + i));
        m[i].t = m[i - 1].t + tsm_max(length, LEAST_IN_NOISE * zone->noise);
    }
    spline->knots.at[3] = 0;
    spline->knots.at[spans + 3] = m[corners + 1].t;
    for (size_t i = 1; i <= corners; i++)
        set_rounding(curve, i, first_rounding(zone, curve, i));
    return true;
}

static bool is_not_after(const void *match, const void *t)
{
    return ((const tsm_match *)match)->t <= *(const double *)t;
}

/* The point of the matching that starts the segment which holds t. */
static size_t segment_at(const tsm_curve *curve, double t)
{
    size_t passed = TSM_COUNT_BEFORE(curve->matching, is_not_after, &t);
    return (size_t)tsm_clamp((double)passed - 1, 0, (double)corner_count(curve));
}

/* Puts the two control points beside a cut on its tangent. */
static void follow_cut(const tsm_zone *zone, tsm_curve *curve, int end)
{
    tsm_spline *spline = &curve->spline;
    size_t last = spline->controls.count - 1;
    const tsm_match *match = curve->matching.at + (end ? curve->matching.count - 1 : 0);
    if (!tsm_zone_is_cut(zone, end) || match->position != (end ? zone->segments : 0))
        return;
    for (size_t step = 1; step <= 2; step++) {
        size_t i = end ? last - step : step;
        const double *k = spline->knots.at + i + 1;
        spline->controls.at[i] = tsm_add_scaled(point_of(zone, curve, match), zone->tangents[end],
                                                fabs((k[0] + k[1] + k[2]) / 3 - match->t));
    }
}

/* Sets the outer knots, the control points and the notes from the inner knots. */
static void complete(const tsm_zone *zone, tsm_curve *curve)
{
    tsm_spline *spline = &curve->spline;
    size_t spans = curve->notes.count;
    double *knots = spline->knots.at + 3, end = knots[spans];
    tsm_spline_extend_knots(spline);
    for (size_t i = 0; i < spans + 3; i++) {
        const double *k = spline->knots.at + (spline->periodic ? i % spans : i) + 2;
        double t = k[0] + ((k[-1] - k[0]) + (k[1] - k[0])) / 3;
        t += t < 0 ? end : 0;
        const tsm_match *m = curve->matching.at + segment_at(curve, t);
        spline->controls.at[i] = tsm_lerp(point_of(zone, curve, m), point_of(zone, curve, m + 1),
                                          (t - m[0].t) / (m[1].t - m[0].t));
    }
    follow_cut(zone, curve, 0);
    follow_cut(zone, curve, 1);
    for (size_t i = 0; i < spans; i++) {
        double reach = tsm_zone_reach(zone, (uint32_t)curve->matching.at[(i + 1) / 3].position);
        double slack = tsm_min(knots[i + 1] - knots[i], reach) / 4;
        curve->notes.at[i] = (tsm_span_note){tsm_max(slack, 8 * zone->noise), true};
    }
}

static size_t nearest_corner(const tsm_curve *curve, double t)
{
    size_t before = segment_at(curve, t);
    if (before == 0 || before == corner_count(curve))
        return before ? before : 1;
    return before + (t - knot_of(curve, before)[1] > knot_of(curve, before + 1)[-1] - t);
}

static bool is_on_corner(const tsm_curve *curve, double t)
{
    const double *knot = knot_of(curve, nearest_corner(curve, t));
    return t > knot[-1] && t < knot[1];
}

/* Shrinks the corner's rounding. If that is too small already, the segment to give up is the one of
 * the two that is still the input. */
static bool shrink(const tsm_zone *zone, tsm_curve *curve, size_t corner, tsm_numbers *stuck)
{
    uint32_t vertex = (uint32_t)curve->matching.at[corner].position;
    double length = SHRINKING * (knot_of(curve, corner)[1] - knot_of(curve, corner)[0]);
    if (length < tsm_max(LEAST_IN_NOISE * zone->noise, LEAST_IN_REACHES * reach_at(zone, vertex)))
        return TSM_PUSH(*stuck, vertex + (tsm_is_moved(zone, vertex) ? -0.5 : 0.5));
    set_rounding(curve, corner, length);
    return true;
}

bool tsm_fillets_fit(const tsm_zone *zone, tsm_stretch stretch, tsm_faults faults, tsm_curve *curve,
                     tsm_numbers *stuck)
{
    if (curve->matching.count == 0 && !place_knots(zone, stretch, curve))
        return false;
    if (faults.count && corner_count(curve) == 0)
        return TSM_PUSH(*stuck, stretch.from + 0.5);
    /* A straight part seldom has a fault but for touching a corner that has one. */
    bool has_corner_fault = false;
    for (size_t i = 0; i < faults.count; i++)
        has_corner_fault |= is_on_corner(curve, faults.at[i].t);
    for (size_t i = 0, done = 0; i < faults.count; i++) {
        if (has_corner_fault && !is_on_corner(curve, faults.at[i].t))
            continue;
        size_t corner = nearest_corner(curve, faults.at[i].t);
        if (corner > done && !shrink(zone, curve, done = corner, stuck))
            return false;
    }
    complete(zone, curve);
    return true;
}
