#include "certify/tests.h"
#include "geom/predicates.h"

/* The matching must cover the whole edge, and junctions must stay where they are. */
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

/* Flags the chords on both sides of each vertex that turns too far. */
static void flag_kinks(const tsm_zone *zone, const tsm_trace *trace, double max_angle, bool *flags)
{
    size_t chords = trace->points.count - 1;
    const tsm_point *p = trace->points.at;
    const tsm_mark *marks = trace->marks.at;
    double cosine = cos(max_angle), sine = sin(max_angle);
    for (size_t after = zone->is_ring ? 0 : 1; after < chords; after++) {
        size_t before = (after ? after : chords) - 1;
        if ((marks[before].leash >= 0 && marks[after].leash >= 0) || marks[before].is_kept ||
            marks[after].is_kept)
            continue;
        tsm_point in = tsm_sub(p[after], p[before]), out = tsm_sub(p[after + 1], p[after]);
        if (!(fabs(tsm_cross(in, out)) * cosine < tsm_dot(in, out) * sine))
            flags[before] = flags[after] = true;
    }
}

static tsm_status judge_chords(const tsm_zone *zone, tsm_trace *trace, const bool *flags,
                               tsm_numbers *faults, tsm_watch *watch)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0; i + 1 < trace->points.count && status == TSM_OK; i++) {
        tsm_mark *mark = &trace->marks.at[i];
        if (mark->leash >= 0 && !flags[i])
            continue;
        double fault = (mark[0].position + mark[1].position) / 2;
        double leash = flags[i] ? -1 : tsm_certify_leash(zone, trace, i, &fault);
        /* Rounded up, so that it stays a bound. */
        double share = leash > 0 ? tsm_min(leash / zone->tolerance * (1 + FLT_EPSILON), 1) : 0;
        mark->leash = leash < 0 ? TSM_UNJUDGED : (float)share;
        if (leash < 0 && !TSM_PUSH(*faults, fault))
            return TSM_ERROR_MEMORY;
        status = tsm_watch_step(watch, i);
    }
    return status;
}

tsm_status tsm_certify(const tsm_zone *zone, tsm_trace *trace, double max_angle,
                       tsm_numbers *faults, tsm_watch *watch)
{
    size_t chords = trace->points.count - 1, faults_before = faults->count;
    bool is_closed = tsm_same(zone->points[0], zone->points[zone->segments]);
    bool *flags = tsm_alloc_zeroed(chords, sizeof *flags);
    if (!flags)
        return TSM_ERROR_MEMORY;
    flag_kinks(zone, trace, max_angle, flags);
    tsm_status status = tsm_certify_simple(trace, is_closed, flags, watch);
    if (status == TSM_OK)
        status = judge_chords(zone, trace, flags, faults, watch);
    /* Only a simple ring has an orientation. These two faults are in no one place. */
    if (status == TSM_OK && faults->count == faults_before &&
        (!covers_edge(zone, trace) ||
         (is_closed && tsm_ring_orient(trace->points.at, chords) !=
                           tsm_ring_orient(zone->points, zone->segments)))) {
        memset(flags, true, chords);
        status = judge_chords(zone, trace, flags, faults, watch);
    }
    free(flags);
    return status;
}
