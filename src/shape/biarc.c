/* Each step is the longest biarc, found by doubling and bisection, that joins two points of the
 * spline with its tangents there, stays near it, and is in the zone (Held and Eibl, "Biarc
 * Approximation of Polygons Within Asymmetric Tolerance Bands", as told in Kaaser's thesis).
 *
 * If the ends' tangents make angles a and b with the chord, the chords of the two arcs differ by
 * (a - b) / 2 wherever the joint is. It is put where they are of one length, which gives nearly the
 * spline's area. If one arc would then bend against a spline that has no inflection, the joint is
 * moved until that arc is straight.
 */
#include "shape/form.h"

/* A biarc may stray this many slacks from the spline where the zone lets it. Within SURE_SLACKS it
 * is taken without asking, and any fault is the spline's. */
#define MOST_SLACKS 12
#define SURE_SLACKS 0.5

/* Left and right together, it may turn this many times as far as the spline, and so many radians
 * more. */
#define MOST_TURNING 1.5
#define EXTRA_TURN 0.005

/* An arc that turns less than this, in radians, or rises by so few rounding errors, is a line. Its
 * radius would be noise, and GDAL and PostGIS would each make their own guess. */
#define FLAT_TURN 2e-6
#define FLAT_RISE 16

/* So is one whose chord times its rise is less than this, in any unit: PostGIS takes an arc for
 * straight under half of it. That also keeps its ends too far apart to be taken for a circle's. In
 * degrees it would rule out nearly every arc of a map, and does not apply. */
#define FLAT_AREA 1e-8

/* A step whose square is within this factor of that need not have the spline's form: shorter ones
 * could not be written as arcs. */
#define TINY_STEPS 1e6

/* Under a half turn, so that an arc's three points are well spread and it is never a circle. */
#define MOST_TURN 2.6

/* If one end's angle is under this share of the mean, that joint would all but lie on the other. */
#define LEAST_SHARE 0.02

/* The search ends within this share of a step that fails. */
#define NEAR_ENOUGH 0.93

/* Each of the chords that stand for an arc too small to be written turns this share of a kink. */
#define CHORD_TURN (0.8 * TSM_ARC_KINK)

enum { PROBES_PER_SPAN = 4, LEAST_PROBES = 8, MOST_TRIES = 60 };

/* One arc of a biarc, relative to the spline's origin. */
typedef struct {
    tsm_point start, middle, end;
    tsm_point tangent; /* at the start, of length 1 */
    double lean, curvature;
    bool is_flat;
    bool has_kinks; /* it is too small to be an arc, and turns too far to be a line */
} biarc_arc;

typedef struct {
    biarc_arc arcs[2];
    int count;
    double t[3];    /* where the spline passes the first middle, the joint, and the second middle */
    double turning; /* to the left and to the right together */
    tsm_curve_point end;
} biarc;

static tsm_point rotation(double angle)
{
    return (tsm_point){cos(angle), sin(angle)};
}

/* The arc from start to end. `lean` is the angle from the chord to the tangent at the start: minus
 * half of the turn. */
static biarc_arc arc_between(tsm_point start, tsm_point end, double lean, const tsm_zone *zone)
{
    tsm_point chord = tsm_sub(end, start), left = {-chord.y, chord.x};
    double length = tsm_max(tsm_length(chord), DBL_MIN), rise = tan(lean / 2) / 2;
    double height = fabs(rise) * length;
    bool is_flat = fabs(2 * lean) < FLAT_TURN || height < FLAT_RISE * zone->noise ||
                   (!zone->projection && height * length < FLAT_AREA);
    return (biarc_arc){start,   tsm_add_scaled(tsm_lerp(start, end, 0.5), left, rise),
                       end,     tsm_rotate(tsm_scale(chord, 1 / length), rotation(lean)),
                       lean,    -2 * sin(lean) / length,
                       is_flat, is_flat && fabs(lean) > TSM_ARC_KINK / 2};
}

static bool biarc_has_kinks(const biarc *b)
{
    return b->arcs[0].has_kinks || b->arcs[b->count - 1].has_kinks;
}

static bool is_tiny(const tsm_zone *zone, double length)
{
    return !zone->projection && length * length < TINY_STEPS * FLAT_AREA;
}

/* Makes the biarc between two points of the spline, with its tangents there. One arc will do if the
 * ends are symmetric. False if an arc would turn too far. */
static bool biarc_join(biarc *b, const tsm_curve_point *from, const tsm_curve_point *to,
                       const tsm_zone *zone)
{
    tsm_point chord = tsm_sub(to->at, from->at);
    double first = tsm_turn(chord, from->velocity), last = tsm_turn(chord, to->velocity);
    double bend = (first - last) / 2;
    b->end = *to;
    b->count = fabs(first + last) < FLAT_TURN && fabs(first - last) < MOST_TURN ? 1 : 2;
    for (int i = 0; i < 3; i++)
        b->t[i] = from->t + (to->t - from->t) * (i + 1) / (2 * b->count);
    if (b->count == 1) {
        b->arcs[0] = arc_between(from->at, to->at, bend, zone);
        b->turning = 2 * fabs(bend);
        return true;
    }
    /* The angle of the first chord to the whole, and its share of the whole's length. */
    double lean = bend / 2, length = 0.5 / cos(lean);
    double lesser = tsm_min(fabs(first), fabs(last));
    if (first * last < 0 && lesser < fabs(lean) && lesser > LEAST_SHARE * fabs(bend) &&
        !is_tiny(zone, tsm_length(chord))) {
        lean = fabs(first) < fabs(last) ? first : bend + last;
        length = sin(bend - lean) / sin(bend);
    }
    tsm_point joint = tsm_add_scaled(from->at, tsm_rotate(chord, rotation(lean)), length);
    double leans[2] = {first - lean, lean - bend - last};
    b->arcs[0] = arc_between(from->at, joint, leans[0], zone);
    b->arcs[1] = arc_between(joint, to->at, leans[1], zone);
    b->turning = 2 * (fabs(leans[0]) + fabs(leans[1]));
    return 2 * tsm_max(fabs(leans[0]), fabs(leans[1])) < MOST_TURN;
}

/* The distance to the left of the whole circle, in a form that holds for a line too. */
static double circle_offset(const biarc_arc *b, tsm_point p)
{
    tsm_point w = tsm_sub(p, b->start);
    double f = 2 * tsm_cross(b->tangent, w) - b->curvature * tsm_length2(w);
    return f / (1 + sqrt(tsm_max(0, 1 - b->curvature * f)));
}

/* How far p is ahead of the normal at sample 0 (a middle), 1 (the joint) or 2 (a middle). */
static double ahead_of(const biarc *b, int sample, tsm_point p)
{
    const biarc_arc *on = &b->arcs[sample > 0];
    return sample == 1 ? tsm_dot(tsm_sub(p, on->start), on->tangent)
                       : tsm_dot(tsm_sub(p, on->middle), tsm_sub(on->end, on->start));
}

/* The largest distance of the spline from the biarc, in slacks, by probes; infinite if the
 * biarc has another form than the spline. Also finds b->t. */
static double biarc_deviation(const tsm_walk *walk, biarc *b, const tsm_curve_point *from)
{
    size_t probes = LEAST_PROBES + PROBES_PER_SPAN * (size_t)(b->end.span - from->span);
    int passed = 0, samples = 2 * b->count - 1;
    double worst = 0, turning = 0, length = 0, area = 0;
    tsm_curve_point before = *from;
    for (size_t i = 1; i <= probes; i++) {
        double t = from->t + (b->end.t - from->t) * (double)i / (double)probes;
        tsm_curve_point probe = i < probes ? tsm_curve_point_at(before.span, t) : b->end;
        for (double ahead; passed < samples && (ahead = ahead_of(b, passed, probe.at)) > 0;
             passed++) {
            double behind = tsm_min(ahead_of(b, passed, before.at), 0);
            t = before.t + (probe.t - before.t) * behind / (behind - ahead);
            b->t[passed] = passed ? tsm_max(t, b->t[passed - 1]) : t;
        }
        double offset = circle_offset(&b->arcs[passed >= 2], probe.at);
        double step = (probe.t - before.t) * tsm_length(probe.velocity);
        worst = tsm_max(worst, fabs(offset) / probe.span->slack);
        length += step;
        area += offset * step;
        turning += fabs(tsm_turn(before.velocity, probe.velocity));
        before = probe;
    }
    bool is_alike = is_tiny(walk->shaping->zone, length) ||
                    (b->turning <= MOST_TURNING * turning + EXTRA_TURN &&
                     fabs(area) <= walk->most_shift * length);
    return passed == samples && is_alike ? worst : INFINITY;
}

/* Writes up to five points and their marks, the last being the biarc's end. Returns how many. */
static size_t biarc_points(tsm_walk *walk, const biarc *b, double start, tsm_point *points,
                           tsm_mark *marks)
{
    size_t count = 0;
    for (int i = 0; i <= 2 * b->count; i++) {
        bool is_end = i == 2 * b->count, is_middle = i % 2;
        const biarc_arc *on = &b->arcs[(i - is_end) / 2];
        if (is_middle && on->is_flat)
            continue;
        double t = i == 0 ? start : is_end ? b->end.t : b->t[i - 1];
        points[count] = tsm_add(walk->curve->spline.origin, is_end      ? on->end
                                                            : is_middle ? on->middle
                                                                        : on->start);
        marks[count] = tsm_mark_at(tsm_walk_position(walk, t), t);
        marks[count].is_middle = is_middle;
        marks[count++].is_inner = i > 0 && !is_end;
    }
    return count;
}

/* Makes the biarc up to the parameter `end`, and says whether it is near the spline and in the
 * zone. */
static bool biarc_is_good(tsm_walk *walk, biarc *b, const tsm_curve_point *from, double end)
{
    const tsm_zone *zone = walk->shaping->zone;
    tsm_curve_point to = tsm_curve_point_at(from->span, end);
    double deviation = biarc_join(b, from, &to, zone) ? biarc_deviation(walk, b, from) : INFINITY;
    if (deviation <= SURE_SLACKS || !(deviation <= MOST_SLACKS))
        return deviation <= SURE_SLACKS;
    tsm_point points[5];
    tsm_mark marks[5];
    size_t count = biarc_points(walk, b, from->t, points, marks);
    if (!zone->is_ring && marks[count - 1].position == zone->segments)
        points[count - 1] = zone->points[zone->segments];
    tsm_trace trial = {.points = {points, count, count}, .marks = {marks, count, count}};
    return walk->shaping->is_in_zone(zone, &trial);
}

/* Appends the points inside an arc that has kinks, so that it is written as chords that have none.
 * That can take thousands, so it is not done beside a segment that can be kept instead. */
static bool add_chords(tsm_walk *walk, const biarc_arc *on, double from, double to)
{
    if (!on->has_kinks || !walk->shaping->is_last_resort)
        return true;
    uint32_t corner = (uint32_t)tsm_max(round(tsm_walk_position(walk, (from + to) / 2)), 1);
    if (!tsm_is_moved(walk->shaping->zone, corner - 1) ||
        !tsm_is_moved(walk->shaping->zone, corner))
        return true;
    int count = (int)ceil(2 * fabs(on->lean) / CHORD_TURN);
    if (tsm_distance(on->start, on->end) * TSM_ARC_KINK < count * walk->shaping->zone->noise)
        return true; /* rounding would give those chords kinks too */
    for (int i = 1; i < count; i++) {
        double share = (double)i / count, t = from + share * (to - from);
        tsm_point along = tsm_rotate(tsm_sub(on->end, on->start), rotation(on->lean * (1 - share)));
        tsm_point at = tsm_add_scaled(on->start, along, sin(on->lean * share) / sin(on->lean));
        tsm_mark mark = tsm_mark_at(tsm_walk_position(walk, t), t);
        mark.is_inner = true;
        if (!tsm_trace_add(walk->shaping->trace, tsm_add(walk->curve->spline.origin, at), mark))
            return false;
    }
    return true;
}

bool tsm_step_biarc(tsm_walk *walk, tsm_curve_point *here, double stop)
{
    double rest = stop - here->t, good = 0, bad = INFINITY;
    double step = 1.5 * (here->span->end - here->span->start),
           shortest = 1e-7 * step + 64 * DBL_EPSILON * stop;
    biarc best = {.count = 0}, tried = best;
    for (int tries = 0;
         tries < MOST_TRIES && good < rest && good < NEAR_ENOUGH * bad && bad > 2 * shortest;
         tries++) {
        bool is_last = step > rest || (step > 0.8 * rest && bad > rest);
        if (biarc_is_good(walk, &tried, here, is_last ? stop : here->t + step)) {
            if (good == 0 || biarc_has_kinks(&best) || !biarc_has_kinks(&tried))
                best = tried;
            good = is_last ? rest : step;
        } else {
            bad = is_last ? rest : step;
        }
        step = isinf(bad) ? 2 * good : (good + bad) / 2;
    }
    /* Rather two biarcs of a length than a long one and a stub, which may be too small for arcs. */
    if (good < rest && rest < 1.5 * good && biarc_is_good(walk, &tried, here, here->t + rest / 2) &&
        !biarc_has_kinks(&tried))
        best = tried;
    if (good == 0) /* a cusp, which the certifier will fault */
        biarc_join(&best, here, &tried.end, walk->shaping->zone);
    tsm_point points[5];
    tsm_mark marks[5];
    size_t count = biarc_points(walk, &best, here->t, points, marks);
    *here = best.end;
    const biarc_arc *on = best.arcs;
    for (size_t i = 0; i + 1 < count; i++)
        if (!tsm_trace_add(walk->shaping->trace, points[i], marks[i]) ||
            (!marks[i].is_middle && !add_chords(walk, on++, marks[i].t, marks[i + 1].t)))
            return false;
    return true;
}
