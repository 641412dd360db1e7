#include "lonlat/unproject.h"

enum { MOST_ROUNDS = 4 };

/* In rounding errors: how near to the input a point is that is on it. */
#define ON_INPUT 64

/* In degrees of longitude. Many readers would take a wider chord the other way round the globe. */
#define WIDEST_CHORD 90

typedef struct {
    const tsm_zone *zone;
    const tsm_trace *trace;
    bool *is_bent;      /* for each of its chords: it is written with a vertex at each crossing */
    tsm_trace *redrawn; /* each mark's t is the number of the trace's chord that it comes from */
    bool has_changes;
} unprojection;

static bool is_on_input(const unprojection *u, size_t point)
{
    uint32_t segment = (uint32_t)u->trace->marks.at[point].position;
    double near = ON_INPUT * u->zone->noise;
    return tsm_segment_distance2(u->trace->points.at[point], tsm_zone_vertex(u->zone, segment),
                                 tsm_zone_vertex(u->zone, segment + 1)) <= near * near;
}

static double source_position(const unprojection *u, size_t point)
{
    return tsm_projection_source_position(u->zone->projection, u->zone->edge,
                                          u->trace->marks.at[point].position);
}

/* The point where the chord from `first` ends: a later one while it runs along one segment of the
 * input, whose bends at the strips' borders the curve has had to follow. */
static size_t find_end(const unprojection *u, size_t first)
{
    size_t end = first + 1;
    uint32_t segment = (uint32_t)u->trace->marks.at[first].position;
    if (u->is_bent[first] || !tsm_zone_is_strip_crossing(u->zone, segment + 1) ||
        !is_on_input(u, first) || !is_on_input(u, end))
        return end;
    double limit = floor(source_position(u, first)) + 1;
    while (end + 1 < u->trace->points.count && !u->is_bent[end] &&
           !u->trace->marks.at[end].is_kept && source_position(u, end + 1) <= limit &&
           is_on_input(u, end + 1))
        end++;
    return end;
}

/* The position for a point near a chord, as the certifier would match it: between the input's
 * vertices, by their feet on the chord. */
static double match_point(const unprojection *u, size_t first, size_t end, tsm_point point)
{
    tsm_point a = u->trace->points.at[first], b = u->trace->points.at[end];
    double from = u->trace->marks.at[first].position, to = u->trace->marks.at[end].position;
    double wanted = tsm_segment_foot(point, a, b), low = 0, high = 1;
    for (uint32_t vertex = (uint32_t)from + 1; vertex < to; vertex++) {
        double foot = tsm_max(low, tsm_segment_foot(tsm_zone_vertex(u->zone, vertex), a, b));
        *(foot < wanted ? &low : &high) = foot;
        *(foot < wanted ? &from : &to) = vertex;
    }
    return tsm_min(from + (to - from) * (wanted - low) / tsm_max(high - low, DBL_MIN), to);
}

/* Appends a part of the chord, from a to b, with a point at each strip crossing. Unless the chord
 * is bent, those points are on the line that is straight in longitude and latitude. */
static bool redraw_part(unprojection *u, size_t first, size_t end, tsm_point a, tsm_point b,
                        tsm_mark mark)
{
    const tsm_projection *projection = u->zone->projection;
    tsm_strip_crossings crossings = tsm_strip_crossings_between(projection, a.y, b.y);
    if (!u->is_bent[first] && (crossings.left > 0 || end > first + 1))
        mark.leash = TSM_UNCERTIFIED;
    u->has_changes |= mark.leash < 0;
    bool ok = tsm_trace_add(u->redrawn, a, mark);
    while (ok && tsm_strip_crossings_next(&crossings)) {
        tsm_point at = tsm_strip_crossings_on_projected_line(&crossings, a, b);
        mark.is_strip_crossing = !u->is_bent[first];
        if (mark.is_strip_crossing)
            at = tsm_strip_crossings_on_lonlat_line(&crossings,
                                                    tsm_projection_inverse(projection, a),
                                                    tsm_projection_inverse(projection, b));
        mark.position = tsm_max(mark.position, match_point(u, first, end, at));
        ok = tsm_trace_add(u->redrawn, at, mark);
    }
    return ok;
}

/* Appends the chord between two points of the trace, in several parts if it is too wide. */
static bool redraw_chord(unprojection *u, size_t first, size_t end)
{
    tsm_point a = u->trace->points.at[first], b = u->trace->points.at[end];
    tsm_mark mark = u->trace->marks.at[first];
    mark.t = (double)first;
    mark.is_strip_crossing =
        mark.is_kept && tsm_zone_is_strip_crossing(u->zone, (uint32_t)mark.position);
    double width = fabs(b.x - a.x) * u->zone->projection->globe.degrees;
    if (width <= WIDEST_CHORD || source_position(u, end) <= floor(source_position(u, first)) + 1)
        return redraw_part(u, first, end, a, b, mark);
    int parts = (int)tsm_min(ceil(width / WIDEST_CHORD), 4);
    bool ok = true;
    for (int i = 0; ok && i < parts; i++) {
        tsm_point from = tsm_lerp(a, b, (double)i / parts);
        if (i > 0)
            mark.position = tsm_max(u->redrawn->marks.at[u->redrawn->marks.count - 1].position,
                                    match_point(u, first, end, from));
        ok = redraw_part(u, first, end, from, i + 1 < parts ? tsm_lerp(a, b, (i + 1.0) / parts) : b,
                         mark);
    }
    return ok;
}

/* Draws the whole line as it would be written, on the projection. */
static bool redraw(unprojection *u)
{
    size_t last = u->trace->points.count - 1;
    tsm_trace_clear(u->redrawn);
    for (size_t first = 0, end; first < last; first = end) {
        end = u->trace->marks.at[first].is_kept ? first + 1 : find_end(u, first);
        if (!redraw_chord(u, first, end))
            return false;
    }
    tsm_mark mark = u->trace->marks.at[last];
    mark.t = (double)last;
    return tsm_trace_add(u->redrawn, u->trace->points.at[last], mark);
}

/* Marks as bent the chords that the faulty ones came from. */
static void bend_at_faults(const unprojection *u, const tsm_fault_list *faults)
{
    for (size_t i = 0; i < faults->count; i++) {
        const tsm_mark *mark = &u->redrawn->marks.at[faults->at[i].chord], *next = mark;
        while (next->t == mark->t)
            next++;
        memset(u->is_bent + (size_t)mark->t, true, (size_t)(next->t - mark->t));
    }
}

/* Turns a point into longitude and latitude. A vertex of the input, and a point on a parallel
 * through one, get their latitude bit for bit. */
static tsm_point unproject_point(const tsm_zone *zone, tsm_point point, double position)
{
    const tsm_projection *projection = zone->projection;
    for (uint32_t vertex = (uint32_t)position; vertex <= (uint32_t)position + 1; vertex++) {
        if (point.y != tsm_zone_vertex(zone, vertex).y || tsm_zone_is_strip_crossing(zone, vertex))
            continue;
        uint32_t own = vertex == zone->segments ? vertex : tsm_zone_wrap(zone, vertex);
        size_t source = (size_t)projection->sources[projection->graph.starts[zone->edge] + own];
        return (tsm_point){point.x, tsm_graph_points(projection->source, zone->edge)[source].y};
    }
    return tsm_projection_inverse(projection, point);
}

/* Turns the points into longitude and latitude, and drops those that are only strip crossings. */
static void unproject_trace(const tsm_zone *zone, tsm_trace *trace)
{
    size_t count = 0;
    for (size_t i = 0; i < trace->points.count; i++) {
        tsm_mark mark = trace->marks.at[i];
        if (mark.is_strip_crossing && count > 0) {
            tsm_mark *whole = &trace->marks.at[count - 1];
            whole->leash = (float)tsm_max(whole->leash, mark.leash);
            whole->is_off_band |= mark.is_off_band;
            continue;
        }
        trace->points.at[count] = unproject_point(zone, trace->points.at[i], mark.position);
        trace->marks.at[count++] = mark;
    }
    trace->points.count = trace->marks.count = count;
    if (zone->is_ring)
        trace->points.at[count - 1] = trace->points.at[0];
}

/* Redraws and certifies, bending more chords each round, until the line passes. With every chord
 * bent, the line is the one that has been certified. */
static tsm_status straighten(unprojection *u, tsm_fault_list *faults, tsm_progress *progress)
{
    for (int round = 0;; round++) {
        if (round == MOST_ROUNDS)
            memset(u->is_bent, true, u->trace->points.count);
        if (!redraw(u))
            return TSM_ERROR_MEMORY;
        if (round == MOST_ROUNDS || !u->has_changes)
            return TSM_OK;
        tsm_status status = tsm_certify(u->zone, u->redrawn, INFINITY, faults, progress);
        if (status != TSM_OK || faults->count == 0)
            return status;
        bend_at_faults(u, faults);
    }
}

tsm_status tsm_unproject(const tsm_zone *zone, tsm_trace *trace, tsm_progress *progress)
{
    tsm_trace certified = *trace;
    *trace = (tsm_trace){0};
    tsm_fault_list faults = {0};
    unprojection u = {.zone = zone,
                      .trace = &certified,
                      .is_bent = tsm_alloc_zeroed(certified.points.count, sizeof *u.is_bent),
                      .redrawn = trace};
    tsm_status status = u.is_bent ? straighten(&u, &faults, progress) : TSM_ERROR_MEMORY;
    if (status == TSM_OK)
        unproject_trace(zone, trace);
    free(u.is_bent);
    free(faults.at);
    tsm_trace_free(&certified);
    return status;
}
