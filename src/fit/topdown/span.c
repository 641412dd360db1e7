/* Whether one span is valid, by subdivision. A piece lies in the hull of its control points, and so
 * within some distance of its chord. If the chord is valid with that much to spare, so is the
 * piece. If not it is halved, and one that is flat and still fails counts as invalid: the test errs
 * on the safe side.
 *
 * The paper asks only that a piece miss the borders. The certifier also wants a matching, so each
 * point of subdivision is matched with its nearest on the input, between those of its neighbours.
 */
#include "fit/topdown/state.h"
#include "zone/outline.h"

/* The share of the zone's half-width that is left to the densifier. */
#define SLACK_PER_WIDTH 0.03

/* Control points that have left the medial line this far mark a place where the borders gave no
 * valid span. The leash alone decides there. */
#define LEAST_CENTRING 0.2

/* The least radius of curvature of a fair span, in half-widths of the zone. */
#define FAIR_RADIUS 0.2

/* In rounding errors: the shortest piece in which the curve may turn back. */
#define LEAST_TURN_IN_NOISE 1e3

/* Of the span. Towards a fixed end the margins shrink, and so may the pieces. */
#define LEAST_PIECE 0x1p-10

enum { SEGMENT_SAMPLES = 4, FAIRNESS_SAMPLES = 8 };

/* One span's test: its margins, and what is asked of it. */
typedef struct {
    const tsm_zone *zone;
    tsm_point origin;
    double start; /* the spline's parameter */
    double width, slack;
    bool leaves, arrives; /* at a fixed end */
    bool checks_borders;
    uint32_t skipped_border;
    tsm_curve *record; /* or NULL */
    bool failed;       /* memory ran short */
} trial;

/* A part of the span, from t[0] to t[1] of it. */
typedef struct {
    tsm_bezier bezier;
    double t[2], position[2];
} piece;

/* A point of the matching. */
typedef struct {
    double t, position;
    tsm_point at, leash; /* on the chord, and from the input to there */
} match_point;

/* ---- The matching ---- */

/* The position on the edge, between `from` and `to`, that is nearest to the point. */
static double nearest_position(const tsm_zone *zone, tsm_point point, double from, double to)
{
    double best = from, least = INFINITY;
    for (uint32_t vertex = (uint32_t)from; vertex < to; vertex++) {
        tsm_point a = tsm_zone_vertex(zone, vertex), b = tsm_zone_vertex(zone, vertex + 1);
        double share = tsm_clamp(tsm_segment_foot(point, a, b), from - vertex, to - vertex);
        double distance2 = tsm_length2(tsm_add_scaled(tsm_sub(a, point), tsm_sub(b, a), share));
        best = distance2 < least ? vertex + share : best;
        least = tsm_min(distance2, least);
    }
    return best;
}

static match_point match_at(const trial *c, const piece *p, double share, double position)
{
    tsm_point at = tsm_add(c->origin, tsm_lerp(p->bezier.p[0], p->bezier.p[3], share));
    return (match_point){p->t[0] + share * (p->t[1] - p->t[0]), position, at,
                         tsm_sub(at, tsm_zone_point(c->zone, position))};
}

static void record_match(trial *c, const match_point *k)
{
    if (c->record && !TSM_PUSH(c->record->matching, ((tsm_match){c->start + k->t, k->position})))
        c->failed = true;
}

/* ---- The tests of a chord ---- */

/* The share of the margins that applies at t. The zone narrows to nothing at a junction, and so
 * must they. */
static double taper(const trial *c, double t)
{
    return tsm_min(c->leaves ? t : 1, c->arrives ? 1 - t : 1);
}

/* Where the sides have different limits: whether the point keeps the tight one. */
static bool is_on_its_side(const trial *c, const match_point *k, double margin)
{
    const tsm_zone *zone = c->zone;
    double tight = tsm_zone_tight_limit(zone);
    if (zone->left == zone->right || taper(c, k->t) == 0 || tsm_length(k->leash) + margin < tight)
        return true;
    bool is_in_band = tight < 0 && c->checks_borders && c->skipped_border == TSM_NO_LINE;
    return tsm_zone_loose_side(zone) * tsm_zone_offset(zone, k->at) >
           (is_in_band ? -tight : 0) + margin * taper(c, k->t);
}

/* Whether the leash stays clear of other edges from a to b, where both the chord and the input move
 * at a steady speed. */
static bool segment_clears_others(const trial *c, const match_point *a, const match_point *b,
                                  double margin)
{
    const tsm_zone *zone = c->zone;
    uint32_t segment = tsm_zone_wrap(zone, (uint32_t)a->position);
    if (!zone->is_ring && a->position >= zone->segments)
        segment = zone->segments - 1;
    double longest = sqrt(tsm_max(tsm_length2(a->leash), tsm_length2(b->leash))) + margin;
    if (2 * longest < zone->clearance[segment] ||
        tsm_zone_clears_others(zone, segment, a->at, b->at, longest + margin))
        return true;
    for (int i = 1; i <= SEGMENT_SAMPLES; i++) {
        double share = (double)i / SEGMENT_SAMPLES, part = taper(c, a->t + share * (b->t - a->t));
        tsm_point at = tsm_lerp(a->at, b->at, share);
        double radius = tsm_length(tsm_lerp(a->leash, b->leash, share)) + 2 * part * margin;
        if (part > 0 && !tsm_zone_clears_others(zone, segment, at, at, radius))
            return false;
    }
    return true;
}

static bool leash_is_short(const trial *c, const match_point *k, double margin)
{
    return tsm_length(k->leash) + margin <= c->zone->tolerance;
}

/* Whether the piece's chord can be matched with the input within the zone, with `margin` to spare.
 * Each input vertex goes with its foot on the chord, never going back. */
static bool leash_holds(trial *c, const piece *p, double margin)
{
    tsm_point from = tsm_add(c->origin, p->bezier.p[0]), to = tsm_add(c->origin, p->bezier.p[3]);
    match_point before = match_at(c, p, 0, p->position[0]);
    double share = 0;
    for (uint32_t vertex = (uint32_t)p->position[0] + 1;; vertex++) {
        bool is_last = vertex >= p->position[1];
        double foot = is_last ? 1 : tsm_segment_foot(tsm_zone_vertex(c->zone, vertex), from, to);
        share = tsm_max(share, foot);
        match_point next = match_at(c, p, share, is_last ? p->position[1] : vertex);
        if (!leash_is_short(c, &before, margin) || !leash_is_short(c, &next, margin) ||
            !segment_clears_others(c, &before, &next, margin) ||
            !is_on_its_side(c, &next, c->slack))
            return false;
        record_match(c, &before);
        if (is_last)
            return true;
        before = next;
    }
}

/* A piece at a fixed end touches the borders there, and is left to the leash once it is flat. */
static bool misses_borders(const trial *c, const piece *p, double deviation)
{
    double part = tsm_min(taper(c, p->t[0]), taper(c, p->t[1]));
    if (part == 0)
        return p->t[1] - p->t[0] <= 0.25 && deviation <= c->slack * (p->t[1] - p->t[0]);
    tsm_point a = tsm_add(c->origin, p->bezier.p[0]), b = tsm_add(c->origin, p->bezier.p[3]);
    double radius = deviation + part * c->slack;
    bool needs_input = tsm_zone_tight_limit(c->zone) <= 0 &&
                       (!c->checks_borders || c->skipped_border != TSM_NO_LINE);
    return (!c->checks_borders ||
            tsm_outline_clears(c->zone->outline, c->skipped_border, a, b, radius)) &&
           (!needs_input || tsm_zone_clears_own(c->zone, a, b, radius));
}

/* ---- Subdivision ---- */

/* How far the piece is, at any parameter, from the point that moves steadily along its chord. The
 * two inner Bernstein polynomials add up to 3/4 at most. */
static double chord_deviation(const tsm_bezier *b)
{
    tsm_point first = tsm_sub(b->p[1], tsm_lerp(b->p[0], b->p[3], 1.0 / 3));
    tsm_point second = tsm_sub(b->p[2], tsm_lerp(b->p[0], b->p[3], 2.0 / 3));
    return 0.75 * sqrt(tsm_max(tsm_length2(first), tsm_length2(second)));
}

static void halve(const trial *c, const piece *whole, piece halves[2])
{
    halves[0] = halves[1] = *whole;
    tsm_bezier_split(&whole->bezier, 0.5, &halves[0].bezier, &halves[1].bezier);
    halves[0].t[1] = halves[1].t[0] = (whole->t[0] + whole->t[1]) / 2;
    tsm_point middle = tsm_add(c->origin, halves[1].bezier.p[0]);
    halves[0].position[1] = halves[1].position[0] =
        nearest_position(c->zone, middle, whole->position[0], whole->position[1]);
}

/* Tests the piece, halving it where its chord does not decide. While recording it goes on past a
 * failure. */
static bool piece_is_valid(trial *c, const piece *p, int depth)
{
    match_point start = match_at(c, p, 0, p->position[0]), end = match_at(c, p, 1, p->position[1]);
    size_t recorded = c->record ? c->record->matching.count : 0;
    double deviation = chord_deviation(&p->bezier);
    bool ends_are_near = leash_is_short(c, &start, c->slack) && leash_is_short(c, &end, c->slack);
    if (ends_are_near && deviation < c->zone->tolerance &&
        leash_holds(c, p, deviation + c->slack) && misses_borders(c, p, deviation))
        return true;
    if (c->record)
        c->record->matching.count = recorded;
    bool is_at_end = taper(c, p->t[0]) == 0 || taper(c, p->t[1]) == 0;
    bool is_flat = deviation <= c->slack * (is_at_end ? p->t[1] - p->t[0] : 0.5);
    bool is_least =
        p->t[1] - p->t[0] <= LEAST_PIECE * sqrt(tsm_max(taper(c, p->t[0]), taper(c, p->t[1])));
    if (!ends_are_near || is_least || (is_flat && depth >= 2)) {
        record_match(c, &start);
        return c->record != NULL;
    }
    piece halves[2];
    halve(c, p, halves);
    return piece_is_valid(c, &halves[0], depth + 1) && piece_is_valid(c, &halves[1], depth + 1);
}

/* The velocity is a mean of the legs of the control polygon, so it is not zero if they all point
 * one way. A turn within a piece too small for coordinates to resolve is as bad as a cusp. */
static bool has_cusp(const trial *c, const tsm_bezier *b)
{
    tsm_point chord = tsm_sub(b->p[3], b->p[0]);
    bool advances = true;
    for (int i = 0; i < 3; i++)
        advances = advances && tsm_dot(tsm_sub(b->p[i + 1], b->p[i]), chord) > 0;
    if (advances || tsm_path_length(b->p, 4) < LEAST_TURN_IN_NOISE * c->zone->noise)
        return !advances;
    tsm_bezier first, second;
    tsm_bezier_split(b, 0.5, &first, &second);
    return has_cusp(c, &first) || has_cusp(c, &second);
}

/* Whether the span neither turns back nor bends more sharply than FAIR_RADIUS allows. */
static bool is_fair(const trial *c, const tsm_bezier *bezier)
{
    tsm_cubic cubic = tsm_cubic_of(bezier);
    tsm_point before = cubic.c[1];
    for (int i = 0; i <= FAIRNESS_SAMPLES; i++) {
        double t = (double)i / FAIRNESS_SAMPLES;
        tsm_point v = tsm_cubic_velocity(&cubic, t), a = tsm_cubic_acceleration(&cubic, t);
        if (tsm_dot(v, before) <= 0 ||
            tsm_length2(v) * tsm_length(v) < FAIR_RADIUS * c->width * fabs(tsm_cross(v, a)))
            return false;
        before = v;
    }
    return true;
}

/* ---- The span ---- */

/* Sets the trial's width, slack and borders from the span's nodes. */
static void choose_margins(trial *c, const tsm_anode nodes[4])
{
    const tsm_zone *zone = c->zone;
    double slack_scale = 1, centring = 1;
    bool is_off_band = false;
    c->width = zone->tolerance;
    for (int i = 0; i < 4; i++) {
        c->width = tsm_min(c->width, nodes[i].width);
        slack_scale = tsm_min(slack_scale, nodes[i].slack_scale);
        centring = tsm_min(centring, nodes[i].centring);
        is_off_band |= nodes[i].is_off_band;
    }
    c->slack = tsm_max(SLACK_PER_WIDTH * slack_scale * c->width, 8 * zone->noise);
    /* Only a short span is excused, so that no more of a curve goes astray than has to. */
    bool is_short = tsm_distance(nodes[1].at, nodes[2].at) < 2 * zone->tolerance;
    uint32_t near = tsm_zone_loose_side(zone) > 0 ? TSM_RIGHT_BORDER : TSM_LEFT_BORDER;
    c->skipped_border = is_off_band && is_short ? near : TSM_NO_LINE;
    c->checks_borders = centring >= LEAST_CENTRING || !is_short;
}

/* Sets up the test of a span, and returns the whole span as a piece. A knot's place on the input
 * depends only on its own three nodes, so two spans agree on it. */
static piece start_trial(trial *c, const tsm_topdown *fit, size_t span)
{
    tsm_stretch stretch = fit->anodes.stretch;
    size_t spans = tsm_topdown_spans(fit);
    tsm_anode nodes[4];
    tsm_point controls[4];
    for (size_t i = 0; i < 4; i++) {
        nodes[i] = tsm_topdown_node(fit, span + i);
        controls[i] = tsm_sub(nodes[i].at, nodes[0].at);
    }
    double lengths[5];
    for (size_t i = 0; i < 5; i++)
        lengths[i] = stretch.periodic || (span + i >= 2 && span + i < spans + 2);
    *c = (trial){.zone = fit->anodes.zone,
                 .origin = nodes[0].at,
                 .start = (double)span,
                 .leaves = lengths[1] == 0,
                 .arrives = lengths[3] == 0};
    choose_margins(c, nodes);
    tsm_blend blend = tsm_blend_of(lengths);
    piece p = {tsm_blend_apply(&blend, controls), {0, 1}, {stretch.from, stretch.to}};
    for (int i = 0; i < 2; i++)
        if (taper(c, i) > 0)
            p.position[i] = nearest_position(c->zone, tsm_add(c->origin, p.bezier.p[3 * i]),
                                             nodes[i].position, nodes[i + 2].position);
    return p;
}

bool tsm_topdown_is_valid(const tsm_topdown *fit, size_t span, bool must_be_fair)
{
    trial c;
    piece p = start_trial(&c, fit, span);
    return p.position[0] <= p.position[1] && (!must_be_fair || is_fair(&c, &p.bezier)) &&
           !has_cusp(&c, &p.bezier) && piece_is_valid(&c, &p, 0);
}

bool tsm_topdown_record(const tsm_topdown *fit, size_t span, tsm_curve *curve)
{
    trial c;
    piece p = start_trial(&c, fit, span);
    p.position[1] = tsm_max(p.position[0], p.position[1]);
    c.record = curve;
    piece_is_valid(&c, &p, 0);
    return !c.failed && TSM_PUSH(curve->notes, ((tsm_span_note){c.slack, true}));
}
