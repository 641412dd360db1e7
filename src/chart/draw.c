/* The graph on the chart. */
#include "chart/chart.h"

/* A fold is never put on a whole position, which stands for a vertex. */
#define LEAST_SHARE 1e-6

typedef struct {
    tsm_points points;
    tsm_numbers sources;
    TSM_ARRAY(bool) is_tangled;
} drawing;

static bool add_point(drawing *d, tsm_point point, double source, bool is_tangled)
{
    return TSM_PUSH(d->points, point) && TSM_PUSH(d->sources, source) &&
           TSM_PUSH(d->is_tangled, is_tangled);
}

/* Two latitudes that differ in the last bit can be plotted alike. Such a segment stays as it is. */
static bool draw_edge(drawing *d, const tsm_chart *chart, uint32_t edge)
{
    const tsm_graph *source = chart->source;
    const tsm_point *places = tsm_graph_points(source, edge);
    const bool *is_tangled = source->is_tangled + source->starts[edge];
    uint32_t segments = tsm_graph_segments(source, edge);
    tsm_point from = tsm_chart_plot(chart, places[0]);
    for (uint32_t i = 0; i < segments; i++) {
        tsm_point a = places[i], b = places[i + 1], to = tsm_chart_plot(chart, b);
        if (!add_point(d, from, i, is_tangled[i] || (tsm_same(from, to) && !tsm_same(a, b))))
            return false;
        for (tsm_folds f = tsm_folds_between(chart, from.y, to.y); tsm_folds_next(&f);) {
            double share =
                tsm_clamp((f.latitude - a.y) / (b.y - a.y), LEAST_SHARE, 1 - LEAST_SHARE);
            if (!add_point(d, tsm_folds_crossing(&f, a, b), i + share, is_tangled[i]))
                return false;
        }
        from = to;
    }
    return add_point(d, from, segments, false);
}

static tsm_status draw_edges(drawing *d, tsm_chart *chart, tsm_watch *watch, tsm_error *error)
{
    const tsm_graph *source = chart->source;
    size_t expected = source->starts[source->edge_count] * (size_t)33 / 32 + 1;
    if (!TSM_RESERVE(d->points, expected) || !TSM_RESERVE(d->sources, expected) ||
        !TSM_RESERVE(d->is_tangled, expected))
        return TSM_ERROR_MEMORY;
    tsm_status status = TSM_OK;
    for (uint32_t edge = 0; edge < source->edge_count && status == TSM_OK; edge++) {
        if (!draw_edge(d, chart, edge))
            return TSM_ERROR_MEMORY;
        if (d->points.count >= TSM_MOST_VERTICES)
            return TSM_FAIL(error, TSM_ERROR_LIMIT, "more than %u vertices on the chart",
                            TSM_MOST_VERTICES);
        chart->graph.edges[edge] = source->edges[edge];
        chart->graph.starts[edge + 1] = (uint32_t)d->points.count;
        status = tsm_watch_step(watch, edge);
    }
    return status;
}

tsm_status tsm_chart_draw(tsm_chart *chart, const tsm_graph *source, bool finds_tangles,
                          unsigned threads, tsm_watch *watch, tsm_error *error)
{
    tsm_graph *graph = &chart->graph;
    chart->source = source;
    *graph = (tsm_graph){.edge_count = source->edge_count,
                         .edges = tsm_alloc(source->edge_count, sizeof *graph->edges),
                         .starts = tsm_alloc_zeroed(source->edge_count + 1, sizeof *graph->starts),
                         .chart = chart};
    drawing d = {0};
    tsm_status status =
        graph->edges && graph->starts ? draw_edges(&d, chart, watch, error) : TSM_ERROR_MEMORY;
    graph->points = d.points.at;
    graph->is_tangled = d.is_tangled.at;
    chart->sources = d.sources.at;
    return status == TSM_OK ? tsm_graph_reindex(graph, finds_tangles, threads, watch) : status;
}

double tsm_chart_source_position(const tsm_chart *chart, uint32_t edge, double position)
{
    uint32_t segments = tsm_graph_segments(&chart->graph, edge), vertex = (uint32_t)position;
    const double *sources = chart->sources + chart->graph.starts[edge];
    uint32_t laps = vertex / segments, i = vertex % segments;
    double share = position - vertex;
    return laps * sources[segments] +
           tsm_min(sources[i] + share * (sources[i + 1] - sources[i]), sources[i + 1]);
}
