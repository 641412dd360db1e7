/* Placing the samples. Where one lies depends on the input around it alone, and not on the
 * direction of its edge. */
#include "relax/straight.h"
#include "relax/touch.h"

#define SCALE_PER_LINE 0.35 /* of the length of an open edge */
#define LEAST_SCALE 100     /* in the resolution of the coordinates */
#define LEAST_LIMIT 0.95    /* of the tolerance */
#define LEAST_PARALLEL 0.02 /* of the equator; nearer to a pole nothing moves */
#define SHORTEST_PIECE 0.3  /* of the spacing */

typedef struct {
    tsm_sheet *sheet;
    atomic_bool *is_touched;
    TSM_ARRAY(uint8_t) flags;
} sampling;

static bool add_sample(sampling *s, tsm_point at, uint8_t flags)
{
    return TSM_PUSH(s->sheet->inputs, at) && TSM_PUSH(s->flags, flags);
}

/* A segment that is being sampled, from its lesser end. */
typedef struct {
    tsm_point ends[2];
    double length, spacing, tolerance;
} segment;

/* Adds the samples after the share `from` of the segment, up to and including `to`. */
static bool sample_evenly(sampling *s, const segment *g, double from, double to)
{
    double pieces = tsm_min(ceil((to - from) * g->length / g->spacing), TSM_MOST_PIECES);
    for (int i = 1; i <= pieces; i++)
        if (!add_sample(s, tsm_lerp(g->ends[0], g->ends[1], from + (to - from) * i / pieces),
                        TSM_SAMPLE_ADDED))
            return false;
    return true;
}

/* The share of the segment, from one of its ends, that is free to bend. */
static double bending_share(const tsm_sheet *sheet, const segment *g, int end, tsm_point corner,
                            double bend)
{
    double free = bend > 0 ? bend - tsm_globe_length(&sheet->how->globe, corner, g->ends[end]) : 0;
    double least = SHORTEST_PIECE * g->spacing;
    return free < least ? 0 : free > g->length - least ? 1 : free / g->length;
}

/* Whether the point is an end of the edge at a junction that moves. */
static bool is_moving_junction(const tsm_sheet *sheet, uint32_t edge, uint32_t point)
{
    const tsm_graph *graph = sheet->graph;
    const tsm_arm *arms = sheet->arms + 2 * (size_t)edge;
    return graph->edges[edge].kind == TSM_EDGE_LINE &&
           ((point == graph->starts[edge] && arms[0].moves) ||
            (point + 1 == graph->starts[edge + 1] && arms[1].moves));
}

/* Adds the samples of a segment of a held run, both its ends included. A junction that slides gets
 * a sample near it, so that only a short segment has to follow it. */
static bool sample_held(sampling *s, const segment *g, const tsm_straight_run *run, int lesser,
                        const bool slides[2])
{
    const tsm_sheet *sheet = s->sheet;
    double shares[2], slide = TSM_RUN_BEND * g->tolerance / g->length;
    for (int i = 0; i < 2; i++)
        shares[i] =
            bending_share(sheet, g, i, run->corners[i ^ lesser].at, run->corners[i ^ lesser].bend);
    double from = shares[0], to = 1 - shares[1];
    if (from >= to)
        return sample_evenly(s, g, 0, 1);
    uint8_t flags = TSM_SAMPLE_STRAIGHT | (run->is_loose ? TSM_SAMPLE_LOOSE : 0) |
                    (sheet->how->moves_junctions ? 0 : TSM_SAMPLE_FIXED);
    if (!sample_evenly(s, g, 0, from))
        return false;
    s->flags.at[s->flags.count - 1] |= flags;
    flags |= TSM_SAMPLE_ADDED;
    for (int i = 0; i < 2; i++)
        if (slides[i] && shares[i] == 0 && to - from > 3 * slide &&
            !add_sample(s, tsm_lerp(g->ends[i], g->ends[1 - i], slide), flags))
            return false;
    return add_sample(s, tsm_lerp(g->ends[0], g->ends[1], to), flags) && sample_evenly(s, g, to, 1);
}

static void reverse_samples(sampling *s, size_t first, size_t last)
{
    for (tsm_point *points = s->sheet->inputs.at; first < last; first++, last--) {
        tsm_point point = points[first];
        uint8_t flags = s->flags.at[first];
        points[first] = points[last];
        s->flags.at[first] = s->flags.at[last];
        points[last] = point;
        s->flags.at[last] = flags;
    }
}

static bool is_near_pole(const tsm_globe *globe, tsm_point place)
{
    return tsm_globe_exists(globe) &&
           90 - fabs(place.y) * globe->degrees < LEAST_PARALLEL * 180 / M_PI;
}

/* Whether the segment or one beside it is unnoded or touched. Such a segment is written as it came,
 * and the next one may be too. */
static bool is_stuck_near(const sampling *s, uint32_t edge, uint32_t point)
{
    const tsm_graph *graph = s->sheet->graph;
    uint32_t first = graph->starts[edge], last = graph->starts[edge + 1] - 2;
    bool is_ring = graph->edges[edge].kind == TSM_EDGE_RING, is_stuck = false;
    uint32_t near[] = {point > first ? point - 1
                       : is_ring     ? last
                                     : point,
                       point,
                       point < last ? point + 1
                       : is_ring    ? first
                                    : point};
    for (int i = 0; i < 3; i++)
        is_stuck |= graph->is_unnoded[near[i]] || s->is_touched[near[i]];
    return is_stuck;
}

/* Adds the samples of the segment from a point of the graph, whose own sample is the last so far.
 * Without a run, the segment stays as it is. */
static bool sample_segment(sampling *s, uint32_t edge, uint32_t point, const tsm_straight_run *run)
{
    tsm_sheet *sheet = s->sheet;
    const tsm_point *p = sheet->graph->points + point;
    const tsm_globe *globe = &sheet->how->globe;
    size_t first = s->flags.count - 1;
    if (!run || is_stuck_near(s, edge, point) || is_near_pole(globe, p[0]) ||
        is_near_pole(globe, p[1])) {
        s->flags.at[first] |= TSM_SAMPLE_FIXED | TSM_SAMPLE_LOOSE;
        return add_sample(s, p[1], TSM_SAMPLE_FIXED | TSM_SAMPLE_LOOSE);
    }
    int lesser = tsm_compare(p[0], p[1]) > 0;
    segment g = {{p[lesser], p[1 - lesser]},
                 tsm_globe_length(globe, p[0], p[1]),
                 TSM_SPACING * tsm_sheet_grain(sheet, edge),
                 tsm_sheet_tolerance(sheet, edge)};
    bool slides[2] = {is_moving_junction(sheet, edge, point + lesser),
                      is_moving_junction(sheet, edge, point + 1 - lesser)};
    uint8_t flags = s->flags.at[first];
    s->flags.at[first] = 0;
    if (!(run->is_held ? sample_held(s, &g, run, lesser, slides) : sample_evenly(s, &g, 0, 1)) ||
        (s->flags.count == first + 1 && !add_sample(s, p[1], 0)))
        return false;
    size_t last = s->flags.count - 1;
    s->flags.at[last] &= ~TSM_SAMPLE_ADDED;
    if (lesser)
        reverse_samples(s, first, last);
    s->flags.at[first] |= flags;
    sheet->inputs.at[first] = p[0];
    sheet->inputs.at[last] = p[1];
    return true;
}

/* Sets the edge's scale, and tells whether the edge can move at all. */
static bool measure_edge(tsm_sheet *sheet, uint32_t edge)
{
    const tsm_relaxing *how = sheet->how;
    const tsm_point *p = tsm_graph_points(sheet->graph, edge);
    uint32_t segments = tsm_graph_segments(sheet->graph, edge);
    double share = tsm_same(p[0], p[segments]) ? TSM_SCALE_PER_RING : SCALE_PER_LINE;
    double tolerance = tsm_sheet_tolerance(sheet, edge), most = TSM_SCALE * tolerance, length = 0;
    for (uint32_t i = 0; i < segments && share * length < most; i++)
        length += tsm_globe_length(&how->globe, p[i], p[i + 1]);
    sheet->scales[edge] = tsm_min(share * length, most);
    double resolution = TSM_RESOLUTION * tsm_magnitude(p[0]) * tsm_globe_longest_unit(&how->globe);
    return !sheet->graph->edges[edge].is_locked && sheet->scales[edge] > LEAST_SCALE * resolution &&
           tsm_min(how->limits[edge].left, how->limits[edge].right) >= LEAST_LIMIT * tolerance;
}

static bool sample_edge(sampling *s, uint32_t edge)
{
    tsm_sheet *sheet = s->sheet;
    const tsm_graph *graph = sheet->graph;
    uint32_t start = graph->starts[edge], end = graph->starts[edge + 1] - 1;
    uint32_t *samples = sheet->first_sample;
    bool moves = measure_edge(sheet, edge);
    tsm_straight_run run = {.last = start};
    samples[start] = (uint32_t)s->flags.count;
    if (!add_sample(s, graph->points[start], 0))
        return false;
    for (uint32_t point = start; point < end; point++) {
        if (moves && point == run.last)
            run = tsm_straight_run_from(sheet, edge, point);
        if (!sample_segment(s, edge, point, moves ? &run : NULL) ||
            s->flags.count >= TSM_MOST_VERTICES ||
            tsm_progress_step(sheet->progress, point) != TSM_OK)
            return false;
        samples[point + 1] = (uint32_t)s->flags.count - 1;
        for (uint32_t i = 0; i < 2; i++)
            if (run.corners[i].is_fixed && tsm_same(run.corners[i].at, graph->points[point + i]))
                s->flags.at[samples[point + i]] |= TSM_SAMPLE_FIXED;
    }
    uint8_t *first = s->flags.at + samples[start], *last = s->flags.at + samples[end];
    *first |= sheet->arms[2 * (size_t)edge].moves ? 0 : TSM_SAMPLE_FIXED;
    *last |= sheet->arms[2 * (size_t)edge + 1].moves ? 0 : TSM_SAMPLE_FIXED;
    if (graph->edges[edge].kind == TSM_EDGE_RING)
        *first |= *last;
    return true;
}

tsm_status tsm_sheet_sample_edges(tsm_sheet *sheet, tsm_error *error)
{
    const tsm_graph *graph = sheet->graph;
    size_t points = graph->starts[graph->edge_count];
    sampling s = {sheet, tsm_alloc_zeroed(points, sizeof *s.is_touched), {0}};
    sheet->scales = tsm_alloc(graph->edge_count, sizeof *sheet->scales);
    sheet->first_sample = tsm_alloc(points, sizeof *sheet->first_sample);
    tsm_status status = s.is_touched && sheet->scales && sheet->first_sample &&
                                TSM_RESERVE(sheet->inputs, points + points / 2)
                            ? tsm_sheet_find_touched(sheet, s.is_touched)
                            : TSM_ERROR_MEMORY;
    for (uint32_t edge = 0; edge < graph->edge_count && status == TSM_OK; edge++)
        if (!sample_edge(&s, edge))
            status = tsm_progress_failure(sheet->progress);
    free(s.is_touched);
    sheet->samples.flags = s.flags.at;
    if (s.flags.count >= TSM_MOST_VERTICES)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "more than %u vertices once sampled",
                        TSM_MOST_VERTICES);
    tsm_points copy = {0};
    if (status == TSM_OK && !TSM_APPEND(copy, sheet->inputs))
        status = TSM_ERROR_MEMORY;
    sheet->samples.points = copy.at;
    return status;
}
