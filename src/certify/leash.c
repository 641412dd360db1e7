/* The leash of one chord. Its ends are matched with the input by their positions, and each input
 * vertex between them with its foot on the chord, never going back. That cuts the chord into
 * matched segments. In each the leash is the length of a vector that changes linearly, so it is
 * longest at an end. Where the chord is curved, a matched segment is taken as straight and
 * thickened by its sagitta, and cut in two while that fails. */
#include "certify/checks.h"
#include "certify/primitive.h"

#define ROUNDING (16 * DBL_EPSILON)

enum { MOST_CUTS = 300 }; /* in one matched segment */

typedef struct {
    const tsm_zone *zone;
    tsm_primitive primitive;
    double longest;      /* leash so far, as a share of the reach */
    double place, fault; /* where the last part failed, in shares of it and of the chord */
    int cuts_left;
} chord_check;

/* A matched segment, with its shares of the chord, and whether it starts or ends on a junction. */
typedef struct {
    tsm_matched_segment matched;
    double from, to;
    bool leaves, arrives;
} matched_part;

/* Finds the segment of another edge that the matched segment does not clear; of several, the first
 * by its coordinates. False if there is none. The discs about Q through P all lie within the
 * longest leash of the chord's part. */
static bool find_intruder(const tsm_zone *zone, const tsm_matched_segment *matched, double leash,
                          tsm_point intruder[2])
{
    bool is_found = false;
    const tsm_point *points = zone->index->points;
    tsm_point from = tsm_add(matched->origin, matched->q[0]);
    tsm_point to = tsm_add(matched->origin, matched->q[1]);
    tsm_box box = tsm_box_of(from, to);
    double reach =
        (1 + ROUNDING) * (leash + matched->sagitta + zone->min_clearance) + 4 * zone->noise;
    tsm_nearby nearby;
    tsm_zone_search(zone, &nearby, false, box, reach);
    /* From a junction the leash grows from nothing, and a curved Q(u) is within 4 u sagittas of the
     * straight one. That moves each disc, and widens it, by as much. */
    if (matched->junction)
        tsm_search_in_cone(&nearby.search, *matched->junction, to, reach + 8 * matched->sagitta);
    else
        tsm_search_along(&nearby.search, from, to);
    for (const tsm_leaf *leaf; (leaf = tsm_nearby_next(&nearby));) {
        for (uint32_t i = leaf->first; i < leaf->end; i++) {
            if (tsm_box_distance2(box, tsm_box_of(points[i], points[i + 1])) > nearby.search.reach2)
                continue;
            tsm_point other[2];
            tsm_sort_ends(points + i, other);
            if (is_found && tsm_compare_segments(other, intruder) >= 0)
                continue;
            double gap = tsm_zone_gap(zone, matched->segment, leaf->line, i);
            if (gap > 0 ? tsm_matched_segment_keeps_gap(matched, other, gap)
                        : tsm_matched_segment_clears(matched, other[0], other[1]))
                continue;
            memcpy(intruder, other, sizeof other);
            is_found = true;
        }
    }
    return is_found;
}

/* About where, from 0 to 1, the matched segment is worst off against the segment. */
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

/* Whether the part stays clear of all other edges. If not, the check's `place` says about where it
 * fails. */
static bool clears_others(chord_check *check, const matched_part *part, double leash)
{
    const tsm_zone *zone = check->zone;
    tsm_matched_segment s = part->matched;
    if (part->leaves)
        s.junction = zone->points;
    if (part->arrives) {
        s.junction = zone->points + zone->segments;
        for (int i = 0; i < 2; i++) {
            s.p[i] = part->matched.p[1 - i];
            s.q[i] = part->matched.q[1 - i];
        }
    }
    tsm_point intruder[2];
    if (!find_intruder(zone, &s, leash, intruder))
        return true;
    check->place = worst_place(&part->matched, intruder);
    return false;
}

/* Whether a curved part is all on the loose side. A curved part leaves each end within 4 sagittas
 * of the straight line's direction, over its length. So it lies in the rhombus that has that line
 * as a diagonal, and its other corners where those directions meet. The input cannot get into the
 * rhombus without touching a side. */
static bool hull_is_on_loose_side(const chord_check *check, const matched_part *part,
                                  const tsm_point ends[2])
{
    const tsm_matched_segment *s = &part->matched;
    tsm_point along = tsm_sub(s->q[1], s->q[0]), across = {-along.y, along.x};
    double sine = 4 * s->sagitta / tsm_max(tsm_length(along), DBL_MIN);
    if (sine > 0.5)
        return false;
    tsm_point from = part->from == 0 ? ends[0] : tsm_add(s->origin, s->q[0]);
    tsm_point to = part->to == 1 ? ends[1] : tsm_add(s->origin, s->q[1]);
    for (int side = -1; side <= 1; side += 2) {
        tsm_point corner = tsm_add_scaled(tsm_lerp(from, to, 0.5), across, 0.6 * side * sine);
        if (!tsm_certify_is_on_loose_side(check->zone, (tsm_point[]){from, corner}) ||
            !tsm_certify_is_on_loose_side(check->zone, (tsm_point[]){corner, to}))
            return false;
    }
    return true;
}

/* Whether the part is on the loose side wherever its leash exceeds the tight limit. A straight
 * chord that must be all on one side has been tested as a whole. */
static bool keeps_sides(const chord_check *check, const matched_part *part, const tsm_point ends[2],
                        double leash)
{
    double tight = tsm_zone_tight_limit(check->zone);
    if (leash <= tight || !tsm_zone_loose_side(check->zone))
        return true;
    if (check->primitive.kind == TSM_STRAIGHT)
        return tight <= 0 || tsm_matched_segment_keeps_sides(check->zone, &part->matched);
    if (part->from < part->to)
        return hull_is_on_loose_side(check, part, ends);
    tsm_point still = tsm_add(part->matched.origin, part->matched.q[0]);
    return tsm_zone_loose_side(check->zone) * tsm_zone_offset(check->zone, still) >= 0;
}

/* Whether the part stays within the range of longitude and latitude. A curved part strays from the
 * straight one by 4 sagittas at most, times the way from either end. */
static bool keeps_range(const chord_check *check, const matched_part *part, const tsm_point ends[2])
{
    const tsm_matched_segment *s = &part->matched;
    double from =
        tsm_box_depth(check->zone->range, part->from == 0 ? ends[0] : tsm_add(s->origin, s->q[0]));
    double to =
        tsm_box_depth(check->zone->range, part->to == 1 ? ends[1] : tsm_add(s->origin, s->q[1]));
    return tsm_min(from, to) >= 0 && tsm_max(from, to) >= 4 * s->sagitta;
}

/* Whether the part is in the zone, whole or cut into smaller ones. Raises the check's longest
 * leash, or sets its fault. */
static bool check_part(chord_check *check, matched_part *part, const tsm_point ends[2])
{
    const tsm_zone *zone = check->zone;
    tsm_matched_segment *s = &part->matched;
    s->sagitta = tsm_primitive_sagitta(&check->primitive, part->to - part->from);
    double before = tsm_length2(tsm_sub(s->p[0], s->q[0]));
    double after = tsm_length2(tsm_sub(s->p[1], s->q[1]));
    double at_ends = sqrt(tsm_max(before, after)) + ROUNDING * s->extent,
           leash = at_ends + s->sagitta;
    double reach = tsm_zone_reach(zone, s->segment);
    if (!(at_ends <= reach)) {
        check->fault = before > after ? part->from : part->to;
        return false;
    }
    check->place = 0.5;
    bool is_crowded = 2 * leash >= zone->clearance[s->segment];
    bool has_two_cones = is_crowded && part->leaves && part->arrives;
    if (leash <= reach && !has_two_cones && (!zone->projection || keeps_range(check, part, ends)) &&
        (!is_crowded || clears_others(check, part, leash)) &&
        keeps_sides(check, part, ends, leash)) {
        check->longest = tsm_max(check->longest, leash / reach);
        return true;
    }
    check->fault = part->from + check->place * (part->to - part->from);
    /* Cut the part, and match the cut with its foot on the input. That helps a thick part, and one
     * whose leash there lies mostly along the line. */
    double place = s->sagitta > 0 || has_two_cones ? 0.5 : tsm_clamp(check->place, 0.01, 0.99);
    matched_part first = *part, second = *part;
    first.to = second.from = part->from + place * (part->to - part->from);
    tsm_point q = first.matched.q[1] = second.matched.q[0] =
        tsm_primitive_point(&check->primitive, first.to);
    tsm_point steady = tsm_lerp(s->p[0], s->p[1], place);
    tsm_point foot = tsm_lerp(s->p[0], s->p[1], tsm_segment_foot(q, s->p[0], s->p[1]));
    bool lags = tsm_distance(q, foot) < tsm_distance(q, steady) / 2 - ROUNDING * s->extent;
    bool is_thick = s->sagitta > 2 * check->primitive.error + 1e-4 * at_ends;
    if (!has_two_cones && (!(lags || is_thick) || --check->cuts_left < 0))
        return false;
    first.matched.p[1] = second.matched.p[0] = lags ? foot : steady;
    first.arrives = second.leaves = false;
    return check_part(check, &first, ends) && check_part(check, &second, ends);
}

bool tsm_certify_is_unmoved(const tsm_zone *zone, const tsm_trace *trace, size_t chord)
{
    uint32_t first = (uint32_t)trace->marks.at[chord].position;
    if (zone->projection && !trace->marks.at[chord].is_kept &&
        (tsm_zone_is_strip_crossing(zone, first) || tsm_zone_is_strip_crossing(zone, first + 1)))
        return false; /* a strip crossing that is written is rounded off the input */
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
    chord_check check;
    check.zone = zone;
    check.longest = 0;
    tsm_primitive_load(&check.primitive, trace, chord);
    if (!isfinite(check.primitive.bend) ||
        (check.primitive.kind == TSM_STRAIGHT && tsm_zone_tight_limit(zone) <= 0 &&
         !tsm_certify_is_on_loose_side(zone, ends)))
        return -1;
    matched_part part = {.matched = {.origin = ends[0]}};
    double unproject_extent = tsm_zone_unproject_error(zone) / ROUNDING;
    tsm_matched_segment *s = &part.matched;
    for (uint32_t vertex = (uint32_t)from;; vertex++) {
        bool is_last = vertex + 1 >= to;
        tsm_point a = tsm_sub(tsm_zone_vertex(zone, vertex), ends[0]);
        tsm_point b = tsm_sub(tsm_zone_vertex(zone, vertex + 1), ends[0]);
        part.from = part.to;
        part.to = is_last ? 1 : tsm_max(part.from, tsm_primitive_foot(&check.primitive, b));
        part.leaves =
            !zone->is_ring && from == 0 && vertex == 0 && tsm_same(ends[0], zone->points[0]);
        part.arrives = !zone->is_ring && to == zone->segments && is_last &&
                       tsm_same(ends[1], zone->points[zone->segments]);
        s->segment = tsm_zone_wrap(zone, vertex);
        s->p[0] = tsm_lerp(a, b, tsm_max(from - vertex, 0));
        s->p[1] = tsm_lerp(a, b, tsm_min(to - vertex, 1));
        s->q[0] = s->q[1];
        s->q[1] = tsm_primitive_point(&check.primitive, part.to);
        s->extent = tsm_magnitude(a) + tsm_magnitude(b) + tsm_magnitude(check.primitive.along) +
                    unproject_extent;
        check.cuts_left = MOST_CUTS;
        if (!check_part(&check, &part, ends)) {
            *fault = check.fault;
            return -1;
        }
        if (is_last)
            return check.longest;
    }
}

/* Whether the primitive between two shares is more than `distance` from the edge. It is halved
 * while its sagitta is what fails. */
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
