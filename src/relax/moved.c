/* The graph of the moved lines. Its distance from the input is proved anew here, from the input's
 * own vertices and the places that the samples have on it. */
#include "base/thread_pool.h"
#include "certify/motion.h"
#include "relax/sheet.h"

/* A sample's place on a segment is rounded by this share of the coordinates. */
#define ROUNDING (16 * DBL_EPSILON)

/* A curve keeps this much nearer to a run that is to stay straight. A ring of few samples is its
 * own control polygon (fit/small_ring.h), which keeps it straight anyway. */
#define STRAIGHT_REACH 0.5
enum { SMALL_RING = 32 };

/* A curve may go at least this far from a ring whose samples are far apart, to round its corners.
 */
#define REACH_PER_GRAIN 0.125

typedef struct {
    const tsm_sheet *sheet;
    tsm_graph *moved;
    uint32_t count; /* of the points that are copied */
} conversion;

enum { EDGES_PER_TASK = 64 };

/* A vertex of the edge, in either lap. */
static tsm_point vertex_at(const tsm_graph *graph, uint32_t edge, uint32_t vertex)
{
    uint32_t segments = tsm_graph_segments(graph, edge);
    return tsm_graph_points(graph, edge)[vertex > segments ? vertex - segments : vertex];
}

static tsm_point point_at(const tsm_graph *graph, uint32_t edge, double position)
{
    uint32_t vertex = (uint32_t)position;
    tsm_point at = vertex_at(graph, edge, vertex);
    return position > vertex ? tsm_lerp(at, vertex_at(graph, edge, vertex + 1), position - vertex)
                             : at;
}

/* Sets the distance of the segment from a point of the moved graph. False when memory is short. */
static bool prove_distance(const conversion *c, uint32_t edge, uint32_t point, tsm_points *stretch)
{
    const tsm_graph *graph = c->sheet->graph;
    const tsm_globe *globe = &c->sheet->how->globe;
    const tsm_point *p = c->moved->points + point;
    tsm_shift *shift = c->moved->shifts + point;
    double from = shift[0].source, to = shift[1].source;
    stretch->count = 0;
    bool is_listed = TSM_PUSH(*stretch, point_at(graph, edge, from));
    for (uint32_t vertex = (uint32_t)from + 1; is_listed && vertex < to; vertex++)
        is_listed = TSM_PUSH(*stretch, vertex_at(graph, edge, vertex));
    if (!is_listed || !TSM_PUSH(*stretch, point_at(graph, edge, to)))
        return false;
    shift->distance = tsm_certify_chord(globe, p[0], p[1], stretch->at, stretch->count - 1);
    if (from != floor(from) || to != floor(to)) {
        double size = tsm_max(tsm_magnitude(vertex_at(graph, edge, (uint32_t)from)),
                              tsm_magnitude(vertex_at(graph, edge, (uint32_t)ceil(to))));
        shift->distance += ROUNDING *
                           tsm_max(size, tsm_max(tsm_magnitude(p[0]), tsm_magnitude(p[1]))) *
                           tsm_globe_longest_unit(globe);
    }
    return true;
}

/* How far the curve may go from a segment whose ends both have these flags, if that much is left.
 */
static double wanted_reach(const tsm_sheet *sheet, uint32_t edge, uint8_t flags)
{
    double reach = tsm_max(sheet->how->reach * sheet->scales[edge],
                           REACH_PER_GRAIN * tsm_sheet_grain(sheet, edge));
    bool is_small_ring = sheet->graph->edges[edge].kind == TSM_EDGE_RING &&
                         tsm_sheet_steps(sheet, edge) <= SMALL_RING;
    if (flags & TSM_SAMPLE_LOOSE)
        return INFINITY;
    return (flags & TSM_SAMPLE_STRAIGHT) && !is_small_ring ? STRAIGHT_REACH * reach : reach;
}

/* Appends the edge's samples that are left, with their places on the input and the reach that their
 * segments want. The points take the place of the samples, and so never get ahead of them. */
static void copy_samples(conversion *c, uint32_t edge)
{
    const tsm_sheet *sheet = c->sheet;
    const tsm_graph *graph = sheet->graph;
    tsm_graph *moved = c->moved;
    uint32_t start = graph->starts[edge], segments = tsm_graph_segments(graph, edge),
             first = c->count;
    bool is_ring = graph->edges[edge].kind == TSM_EDGE_RING;
    uint8_t flags = 0, first_flags = 0;
    for (uint32_t i = 0; i < segments + !is_ring; i++) {
        const uint32_t *samples = sheet->first_sample + start + i;
        const tsm_point *p = graph->points + start + i;
        for (uint32_t s = samples[0]; s < (i < segments ? samples[1] : samples[0] + 1); s++) {
            if (sheet->samples.flags[s] & TSM_SAMPLE_GONE)
                continue;
            double share = s > samples[0] ? tsm_segment_foot(sheet->inputs.at[s], p[0], p[1]) : 0;
            moved->points[c->count] = moved->points[s];
            moved->is_unnoded[c->count] = graph->is_unnoded[start + i];
            moved->shifts[c->count++] = (tsm_shift){.source = i + share};
            if (c->count == first + 1)
                first_flags = sheet->samples.flags[s];
            else
                moved->shifts[c->count - 2].reach =
                    wanted_reach(sheet, edge, flags & sheet->samples.flags[s]);
            flags = sheet->samples.flags[s];
        }
    }
    if (is_ring) {
        moved->shifts[c->count - 1].reach = wanted_reach(sheet, edge, flags & first_flags);
        moved->points[c->count] = moved->points[first];
        moved->is_unnoded[c->count] = false;
        moved->shifts[c->count] = moved->shifts[first];
        moved->shifts[c->count++].source += segments;
    }
    moved->starts[edge + 1] = c->count;
}

/* Sets the distances of an edge's segments, and leaves their curves no more than the rest. */
static tsm_status prove_edge(const conversion *c, uint32_t edge, tsm_points *stretch)
{
    const tsm_sheet *sheet = c->sheet;
    double limit =
        tsm_max(tsm_min(sheet->how->limits[edge].left, sheet->how->limits[edge].right), 0);
    tsm_status status = TSM_OK;
    for (uint32_t i = c->moved->starts[edge];
         i + 1 < c->moved->starts[edge + 1] && status == TSM_OK; i++) {
        tsm_shift *shift = c->moved->shifts + i;
        if (!prove_distance(c, edge, i, stretch))
            return TSM_ERROR_MEMORY;
        if (!(shift->distance <= limit))
            return TSM_ERROR_LIMIT;
        shift->reach = tsm_min(limit - shift->distance, shift->reach);
        status = tsm_progress_step(sheet->progress, i);
    }
    return status;
}

static tsm_status prove_edges(void *context, size_t task, unsigned worker)
{
    (void)worker;
    const conversion *c = context;
    tsm_points stretch = {0};
    tsm_status status = TSM_OK;
    for (size_t edge = task * EDGES_PER_TASK;
         edge < c->moved->edge_count && edge < (task + 1) * EDGES_PER_TASK && status == TSM_OK;
         edge++)
        status = prove_edge(c, (uint32_t)edge, &stretch);
    free(stretch.at);
    return status;
}

tsm_status tsm_sheet_to_graph(tsm_sheet *sheet, tsm_graph *moved, tsm_error *error)
{
    size_t edges = sheet->graph->edge_count, count = 0;
    for (size_t i = 0; i < sheet->inputs.count; i++)
        count += !(sheet->samples.flags[i] & TSM_SAMPLE_GONE);
    *moved = (tsm_graph){.edge_count = edges,
                         .edges = tsm_alloc(edges, sizeof *moved->edges),
                         .starts = tsm_alloc_zeroed(edges + 1, sizeof *moved->starts),
                         .points = sheet->samples.points,
                         .is_unnoded = tsm_alloc(count, sizeof *moved->is_unnoded),
                         .shifts = tsm_alloc(count, sizeof *moved->shifts),
                         .input = sheet->graph};
    sheet->samples.points = NULL;
    if (!moved->edges || !moved->starts || !moved->is_unnoded || !moved->shifts)
        return TSM_ERROR_MEMORY;
    conversion c = {.sheet = sheet, .moved = moved};
    tsm_status status = TSM_OK;
    for (uint32_t edge = 0; edge < edges && status == TSM_OK; edge++) {
        moved->edges[edge] = sheet->graph->edges[edge];
        copy_samples(&c, edge);
        status = tsm_progress_step(sheet->progress, edge);
    }
    if (status == TSM_OK)
        status = tsm_pool_run(sheet->how->threads, (edges + EDGES_PER_TASK - 1) / EDGES_PER_TASK,
                              prove_edges, &c, sheet->progress);
    return status == TSM_ERROR_LIMIT
               ? TSM_FAIL(error, status,
                          "a line was moved too far; use keep_zone, and please report this")
               : status;
}
