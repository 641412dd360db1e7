/* The graph on the projection. */
#include "graph/build.h"
#include "lonlat/projection.h"

/* A strip crossing is never put on a whole position, which stands for a vertex. */
#define LEAST_SHARE 1e-6

typedef struct {
    tsm_points points;
    tsm_numbers sources;
    TSM_ARRAY(bool) is_unnoded;
} projected_points;

static bool add_point(projected_points *d, tsm_point point, double source, bool is_unnoded)
{
    return TSM_PUSH(d->points, point) && TSM_PUSH(d->sources, source) &&
           TSM_PUSH(d->is_unnoded, is_unnoded);
}

/* Appends the edge's projected points, with one more at each strip crossing. Two latitudes that
 * differ in the last bit can be projected alike. Such a segment is marked as unnoded, and so stays
 * as it is. */
static bool project_edge(projected_points *d, const tsm_projection *projection, uint32_t edge)
{
    const tsm_graph *source = projection->source;
    const tsm_point *places = tsm_graph_points(source, edge);
    const bool *is_unnoded = source->is_unnoded + source->starts[edge];
    uint32_t segments = tsm_graph_segments(source, edge);
    tsm_point from = tsm_projection_forward(projection, places[0]);
    for (uint32_t i = 0; i < segments; i++) {
        tsm_point a = places[i], b = places[i + 1], to = tsm_projection_forward(projection, b);
        if (!add_point(d, from, i, is_unnoded[i] || (tsm_same(from, to) && !tsm_same(a, b))))
            return false;
        for (tsm_strip_crossings crossings = tsm_strip_crossings_between(projection, from.y, to.y);
             tsm_strip_crossings_next(&crossings);) {
            double share =
                tsm_clamp((crossings.latitude - a.y) / (b.y - a.y), LEAST_SHARE, 1 - LEAST_SHARE);
            if (!add_point(d, tsm_strip_crossings_on_lonlat_line(&crossings, a, b), i + share,
                           is_unnoded[i]))
                return false;
        }
        from = to;
    }
    return add_point(d, from, segments, false);
}

static tsm_status project_edges(projected_points *d, tsm_projection *projection,
                                tsm_progress *progress, tsm_error *error)
{
    const tsm_graph *source = projection->source;
    size_t expected = source->starts[source->edge_count] * (size_t)33 / 32 + 1;
    if (!TSM_RESERVE(d->points, expected) || !TSM_RESERVE(d->sources, expected) ||
        !TSM_RESERVE(d->is_unnoded, expected))
        return TSM_ERROR_MEMORY;
    tsm_status status = TSM_OK;
    for (uint32_t edge = 0; edge < source->edge_count && status == TSM_OK; edge++) {
        if (!project_edge(d, projection, edge))
            return TSM_ERROR_MEMORY;
        if (d->points.count >= TSM_MOST_VERTICES)
            return TSM_FAIL(error, TSM_ERROR_LIMIT, "more than %u vertices once projected",
                            TSM_MOST_VERTICES);
        projection->graph.edges[edge] = source->edges[edge];
        projection->graph.starts[edge + 1] = (uint32_t)d->points.count;
        status = tsm_progress_step(progress, edge);
    }
    return status;
}

tsm_status tsm_project_graph(tsm_projection *projection, const tsm_graph *source,
                             bool finds_unnoded, unsigned threads, tsm_progress *progress,
                             tsm_error *error)
{
    tsm_graph *graph = &projection->graph;
    projection->source = source;
    *graph = (tsm_graph){.edge_count = source->edge_count,
                         .edges = tsm_alloc(source->edge_count, sizeof *graph->edges),
                         .starts = tsm_alloc_zeroed(source->edge_count + 1, sizeof *graph->starts),
                         .may_cross = source->may_cross,
                         .projection = projection};
    projected_points d = {0};
    tsm_status status = graph->edges && graph->starts
                            ? project_edges(&d, projection, progress, error)
                            : TSM_ERROR_MEMORY;
    graph->points = d.points.at;
    graph->is_unnoded = d.is_unnoded.at;
    projection->sources = d.sources.at;
    return status == TSM_OK ? tsm_graph_reindex(graph, finds_unnoded, threads, progress) : status;
}

double tsm_projection_source_position(const tsm_projection *projection, uint32_t edge,
                                      double position)
{
    uint32_t segments = tsm_graph_segments(&projection->graph, edge), vertex = (uint32_t)position;
    const double *sources = projection->sources + projection->graph.starts[edge];
    uint32_t laps = vertex / segments, i = vertex % segments;
    double share = position - vertex;
    return laps * sources[segments] +
           tsm_min(sources[i] + share * (sources[i + 1] - sources[i]), sources[i + 1]);
}
