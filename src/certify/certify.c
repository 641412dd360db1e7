#include "certify/certify.h"

#include "certify/checks.h"
#include "geom/predicates.h"

/* Whether the trace is matched with the whole edge. Junctions must stay where they are. */
static bool covers_edge(const tsm_zone *zone, const tsm_trace *trace)
{
    size_t last = trace->points.count - 1;
    const tsm_point *p = trace->points.at;
    double from = trace->marks.at[0].position, to = trace->marks.at[last].position;
    if (zone->is_ring)
        return to - zone->segments == from && tsm_same(p[0], p[last]);
    return from == 0 && to == zone->segments && tsm_same(p[0], zone->points[0]) &&
           tsm_same(p[last], zone->points[zone->segments]);
}

static tsm_point tangent(const tsm_trace *trace, size_t chord, double share)
{
    tsm_primitive primitive;
    tsm_primitive_load(&primitive, trace, chord);
    return primitive.kind == TSM_STRAIGHT ? primitive.along
                                          : tsm_primitive_tangent(&primitive, share);
}

/* Flags a chord at a cut that turns from the tangent there by more than half the angle. The other
 * half is for the edge that goes on. */
static void flag_kink_at_cut(const tsm_zone *zone, const tsm_trace *trace, double max_angle,
                             int end, bool *flags)
{
    size_t chord = end ? trace->points.count - 2 : 0;
    if (tsm_zone_is_cut(zone, end) && !trace->marks.at[chord].is_kept)
        flags[chord] |= !(tsm_angle(tsm_scale(tangent(trace, chord, end), end ? -1 : 1),
                                    zone->tangents[end]) < max_angle / 2);
}

/* Flags the chords on both sides of each vertex that turns too far. */
static void flag_kinks(const tsm_zone *zone, const tsm_trace *trace, double max_angle,
                       const bool *is_new, bool *flags)
{
    size_t chords = trace->points.count - 1;
    const tsm_mark *marks = trace->marks.at;
    double cosine = cos(max_angle), sine = sin(max_angle);
    for (size_t after = zone->is_ring ? 0 : 1; after < chords; after++) {
        size_t before = (after ? after : chords) - 1;
        if (!(is_new[before] || is_new[after]) || marks[before].is_kept || marks[after].is_kept)
            continue;
        tsm_point in = tangent(trace, before, 1), out = tangent(trace, after, 0);
        if (!(fabs(tsm_cross(in, out)) * cosine < tsm_dot(in, out) * sine))
            flags[before] = flags[after] = true;
    }
    flag_kink_at_cut(zone, trace, max_angle, 0, flags);
    flag_kink_at_cut(zone, trace, max_angle, 1, flags);
}

/* Whether the chord may come nearer to the input than a negative limit allows. */
static bool is_off_band(const tsm_zone *zone, const tsm_trace *trace, size_t chord)
{
    const tsm_point *p = trace->points.at + chord;
    return !tsm_certify_keeps_away(zone, trace, chord,
                                   tsm_zone_near_limit(zone, tsm_box_of(p[0], p[1])));
}

/* Notes which chords are new, and gives each of them its leash or a fault. */
static tsm_status check_leashes(const tsm_zone *zone, tsm_trace *trace, bool *is_new,
                                tsm_fault_list *faults, tsm_progress *progress)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0; i + 1 < trace->points.count && status == TSM_OK; i++) {
        tsm_mark *mark = &trace->marks.at[i];
        is_new[i] = mark->leash < 0;
        if (!is_new[i])
            continue;
        double fault, leash = tsm_certify_leash(zone, trace, i, &fault);
        mark->is_off_band = zone->given_near > 0 && is_off_band(zone, trace, i);
        if (leash >= 0) /* raised so that the float stays a bound */
            mark->leash = (float)tsm_min(leash * (1 + FLT_EPSILON), 1);
        else if (!TSM_PUSH(*faults, ((tsm_fault){(uint32_t)i, fault})))
            return TSM_ERROR_MEMORY;
        status = tsm_progress_step(progress, i);
    }
    return status;
}

/* Adds a fault for each flagged chord that has none yet. False when memory is short. */
static bool fault_flagged(tsm_trace *trace, const bool *flags, tsm_fault_list *faults)
{
    for (size_t i = 0; i + 1 < trace->points.count; i++) {
        tsm_mark *mark = &trace->marks.at[i];
        if (!flags[i] || mark->leash < 0)
            continue;
        mark->leash = TSM_UNCERTIFIED;
        if (!TSM_PUSH(*faults, ((tsm_fault){(uint32_t)i, 0.5})))
            return false;
    }
    return true;
}

/* 1 if the ring runs anticlockwise, and -1 if clockwise. The polyline that stands for a thin curved
 * ring need not be simple, so its area decides. */
static int orientation(const tsm_trace *line, bool stands_for_curves)
{
    const tsm_point *p = line->points.at;
    if (!stands_for_curves)
        return tsm_ring_orient(p, line->points.count - 1);
    return tsm_compare_numbers(tsm_ring_twice_area(p, line->points.count), 0);
}

/* Whether the line covers its edge and, if it is closed, runs the same way round. Only a simple
 * ring has an orientation, so this comes last. */
static bool is_sound_as_a_whole(const tsm_zone *zone, const tsm_trace *line, bool stands_for_curves)
{
    return covers_edge(zone, line) && tsm_certify_encloses(zone, line) &&
           (!tsm_zone_is_closed(zone) ||
            orientation(line, stands_for_curves) == tsm_ring_orient(zone->points, zone->segments));
}

static bool has_curves(const tsm_trace *trace)
{
    for (size_t i = 0; i + 1 < trace->points.count; i++)
        if (tsm_chord_is_curved(trace, i))
            return true;
    return false;
}

/* Runs the checks that look at more than one chord at a time, and flags those that fail. */
static tsm_status flag_line(const tsm_zone *zone, const tsm_trace *trace, const bool *is_new,
                            bool has_faults, bool *flags, tsm_progress *progress)
{
    size_t chords = trace->points.count - 1;
    tsm_pieces pieces = {0};
    bool is_curved = has_curves(trace);
    tsm_status status = TSM_ERROR_MEMORY;
    if (!is_curved || tsm_pieces_cut(&pieces, trace, flags))
        status = tsm_certify_self(zone, trace, is_curved ? &pieces : NULL, is_new, flags, progress);
    if (status == TSM_OK && !has_faults && !memchr(flags, true, chords) &&
        !is_sound_as_a_whole(zone, is_curved ? &pieces.polyline : trace, is_curved))
        memset(flags, true, chords);
    tsm_pieces_free(&pieces);
    return status;
}

/* That is all there is to check of a line that may cross itself. */
static void flag_unless_covered(const tsm_zone *zone, const tsm_trace *trace, bool has_faults,
                                bool *flags)
{
    if (!has_faults && !covers_edge(zone, trace))
        memset(flags, true, trace->points.count - 1);
}

static int compare_faults(const void *a, const void *b)
{
    return tsm_compare_numbers(((const tsm_fault *)a)->chord, ((const tsm_fault *)b)->chord);
}

tsm_status tsm_certify(const tsm_zone *zone, tsm_trace *trace, double max_angle,
                       tsm_fault_list *faults, tsm_progress *progress)
{
    size_t chords = trace->points.count - 1;
    bool *flags = tsm_alloc_zeroed(2 * chords, sizeof *flags);
    if (!flags)
        return TSM_ERROR_MEMORY;
    bool *is_new = flags + chords;
    faults->count = 0;
    tsm_status status = check_leashes(zone, trace, is_new, faults, progress);
    if (status == TSM_OK && max_angle < M_PI)
        flag_kinks(zone, trace, max_angle, is_new, flags);
    if (status == TSM_OK && zone->source->may_cross)
        flag_unless_covered(zone, trace, faults->count > 0, flags);
    else if (status == TSM_OK)
        status = flag_line(zone, trace, is_new, faults->count > 0, flags, progress);
    if (status == TSM_OK && !fault_flagged(trace, flags, faults))
        status = TSM_ERROR_MEMORY;
    TSM_SORT(*faults, compare_faults);
    free(flags);
    return status;
}

bool tsm_certify_trial(const tsm_zone *zone, const tsm_trace *trial, double share)
{
    double near = -tsm_zone_tight_limit(zone), fault;
    for (size_t i = 0; i + 1 < trial->points.count; i++) {
        double leash = tsm_certify_leash(zone, trial, i, &fault);
        if (leash < 0 || leash > share)
            return false;
    }
    const tsm_point *first = trial->points.at, *last = first + trial->points.count - 1;
    if (near <= 0 || !tsm_zone_clears_own(zone, *first, *first, near) ||
        !tsm_zone_clears_own(zone, *last, *last, near))
        return true;
    for (size_t i = 0; i + 1 < trial->points.count; i++)
        if (!tsm_certify_keeps_away(zone, trial, i, near))
            return false;
    return true;
}
