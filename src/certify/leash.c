/* A chord's ends are matched with the input by their positions, and each input vertex between them
 * with its foot on the chord, never going back. That cuts the chord into strides. In a stride the
 * leash is the length of a vector that changes linearly, so it is longest at an end. A stride of a
 * curved chord is taken as straight and thickened by its sagitta, and cut while that fails. */
#include "certify/primitive.h"
#include "certify/tests.h"

#define ROUNDING (16 * DBL_EPSILON)

enum { MOST_CUTS = 300 }; /* in one stride */

typedef struct {
    const tsm_zone *zone;
    tsm_primitive primitive;
    double longest;      /* in reaches */
    double place, fault; /* where the last part failed, in shares of it and of the chord */
    int cuts_left;
} chord_check;

/* A stride, with its shares of the chord, and whether it starts or ends on a junction. */
typedef struct {
    tsm_matched_segment matched;
    double from, to;
    bool leaves, arrives;
} part;

/* A segment of another edge that the stride does not clear, or NULL. The discs about Q through P
 * all lie within the longest leash of the chord's part. */
static const tsm_point *find_intruder(const tsm_zone *zone, const tsm_matched_segment *matched,
                                      double leash)
{
    const tsm_point *points = zone->index->points;
    tsm_box box = tsm_box_of(tsm_add(matched->origin, matched->q[0]),
                             tsm_add(matched->origin, matched->q[1]));
    double reach =
        (1 + ROUNDING) * (leash + matched->sagitta + zone->min_clearance) + 4 * zone->noise;
    tsm_search search;
    tsm_search_start(&search, zone->index, box, reach * reach, zone->edge);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        for (uint32_t i = leaf->first; i < leaf->end; i++) {
            if (tsm_box_distance2(box, tsm_box_of(points[i], points[i + 1])) > search.reach2)
                continue;
            double gap = tsm_zone_gap(zone, matched->segment, leaf->line, i);
            if (gap > 0 ? !tsm_matched_segment_keeps_gap(matched, points + i, gap)
                        : !tsm_matched_segment_clears(matched, points[i], points[i + 1]))
                return points + i;
        }
    }
    return NULL;
}

/* About where, from 0 to 1, the stride is worst off against the segment. */
static double worst_place(const tsm_matched_segment *s, const tsm_point *segment)
{
    tsm_point a = tsm_sub(segment[0], s->origin), b = tsm_sub(segment[1], s->origin);
    const double places[] = {0.5, 0.1, 0.9, tsm_segment_foot(a, s->q[0], s->q[1]),
                             tsm_segment_foot(b, s->q[0], s->q[1])};
    double worst = 0.5, least = INFINITY;
    for (size_t i = 0; i < sizeof places / sizeof *places; i++) {
        tsm_point q = tsm_lerp(s->q[0], s->q[1], places[i]);
        double spare = sqrt(tsm_segment_distance2(q, a, b)) -
                       tsm_distance(q, tsm_lerp(s->p[0], s->p[1], places[i]));
        worst = spare < least ? places[i] : worst;
        least = tsm_min(spare, least);
    }
    return worst;
}

/* Sets the place if it does not. */
static bool clears_others(chord_check *h, const part *x, double leash)
{
    const tsm_zone *zone = h->zone;
    tsm_matched_segment s = x->matched;
    if (x->leaves)
        s.junction = zone->points;
    if (x->arrives) {
        s.junction = zone->points + zone->segments;
        for (int i = 0; i < 2; i++) {
            s.p[i] = x->matched.p[1 - i];
            s.q[i] = x->matched.q[1 - i];
        }
    }
    const tsm_point *intruder = find_intruder(zone, &s, leash);
    if (intruder)
        h->place = worst_place(&x->matched, intruder);
    return !intruder;
}

/* A curved part leaves each end within 4 sagittas of the straight line's direction, over its
 * length. So it lies in the rhombus that has that line as a diagonal, and its other corners where
 * those directions meet. The input cannot get into the rhombus without touching a side. */
static bool hull_is_on_loose_side(const chord_check *h, const part *x, const tsm_point ends[2])
{
    const tsm_matched_segment *s = &x->matched;
    tsm_point along = tsm_sub(s->q[1], s->q[0]), across = {-along.y, along.x};
    double sine = 4 * s->sagitta / tsm_max(tsm_length(along), DBL_MIN);
    if (sine > 0.5)
        return false;
    tsm_point from = x->from == 0 ? ends[0] : tsm_add(s->origin, s->q[0]);
    tsm_point to = x->to == 1 ? ends[1] : tsm_add(s->origin, s->q[1]);
    for (int side = -1; side <= 1; side += 2) {
        tsm_point corner = tsm_add_scaled(tsm_lerp(from, to, 0.5), across, 0.6 * side * sine);
        if (!tsm_certify_is_on_loose_side(h->zone, (tsm_point[]){from, corner}) ||
            !tsm_certify_is_on_loose_side(h->zone, (tsm_point[]){corner, to}))
            return false;
    }
    return true;
}

/* A straight chord that must be all on one side has been tested as a whole. */
static bool keeps_sides(const chord_check *h, const part *x, const tsm_point ends[2], double leash)
{
    double tight = tsm_zone_tight_limit(h->zone);
    if (leash <= tight || !tsm_zone_loose_side(h->zone))
        return true;
    if (h->primitive.kind == TSM_STRAIGHT)
        return tight <= 0 || tsm_matched_segment_keeps_sides(h->zone, &x->matched);
    if (x->from < x->to)
        return hull_is_on_loose_side(h, x, ends);
    tsm_point still = tsm_add(x->matched.origin, x->matched.q[0]);
    return tsm_zone_loose_side(h->zone) * tsm_zone_offset(h->zone, still) >= 0;
}

/* A curved part strays from the straight one by 4 sagittas at most, times the way from either end.
 */
static bool keeps_range(const chord_check *h, const part *x, const tsm_point ends[2])
{
    const tsm_matched_segment *s = &x->matched;
    double from =
        tsm_box_depth(h->zone->range, x->from == 0 ? ends[0] : tsm_add(s->origin, s->q[0]));
    double to = tsm_box_depth(h->zone->range, x->to == 1 ? ends[1] : tsm_add(s->origin, s->q[1]));
    return tsm_min(from, to) >= 0 && tsm_max(from, to) >= 4 * s->sagitta;
}

static bool judge_part(chord_check *h, part *x, const tsm_point ends[2])
{
    const tsm_zone *zone = h->zone;
    tsm_matched_segment *s = &x->matched;
    s->sagitta = tsm_primitive_sagitta(&h->primitive, x->to - x->from);
    double before = tsm_length2(tsm_sub(s->p[0], s->q[0]));
    double after = tsm_length2(tsm_sub(s->p[1], s->q[1]));
    double at_ends = sqrt(tsm_max(before, after)) + ROUNDING * s->extent,
           leash = at_ends + s->sagitta;
    double reach = tsm_zone_reach(zone, s->segment);
    if (!(at_ends <= reach)) {
        h->fault = before > after ? x->from : x->to;
        return false;
    }
    h->place = 0.5;
    bool is_crowded = 2 * leash >= zone->clearance[s->segment];
    bool has_two_cones = is_crowded && x->leaves && x->arrives;
    if (leash <= reach && !has_two_cones && (!zone->projection || keeps_range(h, x, ends)) &&
        (!is_crowded || clears_others(h, x, leash)) && keeps_sides(h, x, ends, leash)) {
        h->longest = tsm_max(h->longest, leash / reach);
        return true;
    }
    h->fault = x->from + h->place * (x->to - x->from);
    /* Cut the part, and match the cut with its foot on the input. That helps a thick part, and one
     * whose leash there lies mostly along the line. */
    double place = s->sagitta > 0 || has_two_cones ? 0.5 : tsm_clamp(h->place, 0.01, 0.99);
    part first = *x, second = *x;
    first.to = second.from = x->from + place * (x->to - x->from);
    tsm_point q = first.matched.q[1] = second.matched.q[0] =
        tsm_primitive_point(&h->primitive, first.to);
    tsm_point steady = tsm_lerp(s->p[0], s->p[1], place);
    tsm_point foot = tsm_lerp(s->p[0], s->p[1], tsm_segment_foot(q, s->p[0], s->p[1]));
    bool lags = tsm_distance(q, foot) < tsm_distance(q, steady) / 2 - ROUNDING * s->extent;
    bool is_thick = s->sagitta > 2 * h->primitive.error + 1e-4 * at_ends;
    if (!has_two_cones && (!(lags || is_thick) || --h->cuts_left < 0))
        return false;
    first.matched.p[1] = second.matched.p[0] = lags ? foot : steady;
    first.arrives = second.leaves = false;
    return judge_part(h, &first, ends) && judge_part(h, &second, ends);
}

bool tsm_certify_is_unmoved(const tsm_zone *zone, const tsm_trace *trace, size_t chord)
{
    uint32_t first = (uint32_t)trace->marks.at[chord].position;
    if (zone->projection && !trace->marks.at[chord].is_kept &&
        (tsm_zone_is_strip_crossing(zone, first) || tsm_zone_is_strip_crossing(zone, first + 1)))
        return false; /* a fold that is written is rounded off the input */
    const tsm_point *ends = trace->points.at + chord;
    uint32_t vertex = (uint32_t)trace->marks.at[chord].position;
    return trace->marks.at[chord].position == vertex &&
           trace->marks.at[chord + 1].position == vertex + 1 &&
           tsm_same(ends[0], tsm_zone_vertex(zone, vertex)) &&
           tsm_same(ends[1], tsm_zone_vertex(zone, vertex + 1)) &&
           !tsm_chord_is_curved(trace, chord);
}

double tsm_certify_leash(const tsm_zone *zone, const tsm_trace *trace, size_t chord, double *fault)
{
    const tsm_point *ends = trace->points.at + chord;
    double from = trace->marks.at[chord].position, to = trace->marks.at[chord + 1].position;
    *fault = 0.5;
    if (!(from >= 0 && from <= to && to <= 2.0 * zone->segments))
        return -1;
    if (tsm_certify_is_unmoved(zone, trace, chord))
        return 0;
    chord_check h;
    h.zone = zone;
    h.longest = 0;
    tsm_primitive_load(&h.primitive, trace, chord);
    if (!isfinite(h.primitive.bend) ||
        (h.primitive.kind == TSM_STRAIGHT && tsm_zone_tight_limit(zone) <= 0 &&
         !tsm_certify_is_on_loose_side(zone, ends)))
        return -1;
    part x = {.matched = {.origin = ends[0]}};
    double blur = tsm_zone_blur(zone) / ROUNDING;
    tsm_matched_segment *s = &x.matched;
    for (uint32_t vertex = (uint32_t)from;; vertex++) {
        bool is_last = vertex + 1 >= to;
        tsm_point a = tsm_sub(tsm_zone_vertex(zone, vertex), ends[0]);
        tsm_point b = tsm_sub(tsm_zone_vertex(zone, vertex + 1), ends[0]);
        x.from = x.to;
        x.to = is_last ? 1 : tsm_max(x.from, tsm_primitive_foot(&h.primitive, b));
        x.leaves = !zone->is_ring && from == 0 && vertex == 0 && tsm_same(ends[0], zone->points[0]);
        x.arrives = !zone->is_ring && to == zone->segments && is_last &&
                    tsm_same(ends[1], zone->points[zone->segments]);
        s->segment = tsm_zone_wrap(zone, vertex);
        s->p[0] = tsm_lerp(a, b, tsm_max(from - vertex, 0));
        s->p[1] = tsm_lerp(a, b, tsm_min(to - vertex, 1));
        s->q[0] = s->q[1];
        s->q[1] = tsm_primitive_point(&h.primitive, x.to);
        s->extent = tsm_magnitude(a) + tsm_magnitude(b) + tsm_magnitude(h.primitive.along) + blur;
        h.cuts_left = MOST_CUTS;
        if (!judge_part(&h, &x, ends)) {
            *fault = h.fault;
            return -1;
        }
        if (is_last)
            return h.longest;
    }
}

static bool part_keeps_away(const tsm_zone *zone, const tsm_primitive *primitive, double from,
                            double to, double distance)
{
    tsm_point a = tsm_add(primitive->origin, tsm_primitive_point(primitive, from));
    tsm_point b = tsm_add(primitive->origin, tsm_primitive_point(primitive, to));
    double sagitta = tsm_primitive_sagitta(primitive, to - from), middle = (from + to) / 2;
    if (tsm_zone_clears_own(zone, a, b, distance + sagitta))
        return true;
    return sagitta > 1e-3 * distance && to - from > 0.01 &&
           part_keeps_away(zone, primitive, from, middle, distance) &&
           part_keeps_away(zone, primitive, middle, to, distance);
}

bool tsm_certify_keeps_away(const tsm_zone *zone, const tsm_trace *trace, size_t chord,
                            double distance)
{
    tsm_primitive primitive;
    tsm_primitive_load(&primitive, trace, chord);
    return isfinite(primitive.bend) && part_keeps_away(zone, &primitive, 0, 1, distance);
}
