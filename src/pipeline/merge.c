#include "pipeline/merge.h"

static bool merge_uses(tsm_merger *m, const tsm_graph *graph, size_t path)
{
    if (!TSM_PUSH(m->first_use, (uint32_t)m->uses.count))
        return false;
    if (graph->edge_count == 0)
        return true;
    for (uint32_t u = graph->first_use[path]; u < graph->first_use[path + 1]; u++) {
        tsm_use use = graph->uses[u];
        use.edge += (uint32_t)m->edges.count;
        if (!TSM_PUSH(m->uses, use))
            return false;
    }
    return true;
}

/* Points that have been rounded take their new place in the layer. */
static bool merge_paths(tsm_merger *m, tsm_layer_piece piece, const tsm_layer *layer,
                        const tsm_run *run)
{
    uint32_t first = (uint32_t)m->vertices.points.count;
    bool ok = TSM_APPEND(m->vertices.points, layer->vertices.points) &&
              TSM_APPEND(m->vertices.zm, layer->vertices.zm);
    for (size_t i = 0; ok && i < layer->paths.count; i++) {
        tsm_path *path = &m->layer->paths.at[piece.first_path + i];
        path->first = first + layer->paths.at[i].first;
        path->count = layer->paths.at[i].count;
        for (uint32_t v = 0; run->assembler.spots && path->kind == TSM_PATH_SPOT && v < path->count;
             v++)
            m->vertices.points.at[path->first + v] = run->assembler.spots[i];
        ok = merge_uses(m, &run->prepared.graph, i);
    }
    return ok;
}

static bool merge_edge(tsm_merger *m, tsm_run *run, size_t number, uint32_t feature)
{
    const tsm_prepared_layer *prepared = &run->prepared;
    tsm_edge edge = prepared->graph.edges[number];
    edge.feature = feature;
    tsm_points points = {prepared->graph.points + prepared->graph.starts[number],
                         tsm_graph_segments(&prepared->graph, number) + 1, 0};
    if (!TSM_PUSH(m->edges, edge) || !TSM_PUSH(m->starts, (uint32_t)m->points.count) ||
        !TSM_APPEND(m->points, points) ||
        (prepared->keeps_area && !TSM_PUSH(m->areas, prepared->areas[number])) ||
        !TSM_PUSH(m->lines, run->lines[number]))
        return false;
    run->lines[number] = (tsm_line){0};
    return true;
}

/* Keeps the finest grid, and the finest that is needed. Where none would do, that is 0. */
static void merge_precision(tsm_figures *all, const tsm_figures *own)
{
    if (own->precision == 0)
        return;
    bool is_first = all->precision == 0;
    all->precision = is_first ? own->precision : tsm_min(all->precision, own->precision);
    all->precision_needed =
        is_first ? own->precision_needed : tsm_min(all->precision_needed, own->precision_needed);
}

static bool merge_figures(tsm_merger *m, tsm_run *run, uint32_t feature)
{
    tsm_prepared_layer *all = &m->run->prepared;
    const tsm_prepared_layer *own = &run->prepared;
    all->drift = tsm_max(all->drift, own->drift);
    all->corners += own->corners;
    merge_precision(&m->run->figures, &run->figures);
    for (int kind = 0; kind < TSM_FLAG_KINDS; kind++)
        for (size_t i = 0; i < run->stats.flagged[kind].count; i++) {
            run->stats.flagged[kind].at[i].edge += (uint32_t)m->edges.count;
            run->stats.flagged[kind].at[i].feature = feature;
        }
    return tsm_stats_add(&m->run->stats, &run->stats);
}

bool tsm_merge_piece(tsm_merger *m, tsm_layer_piece piece, const tsm_layer *layer, tsm_run *run)
{
    bool ok = merge_paths(m, piece, layer, run) && merge_figures(m, run, piece.feature);
    for (size_t edge = 0; ok && edge < run->prepared.graph.edge_count; edge++)
        ok = merge_edge(m, run, edge, piece.feature);
    return ok;
}

bool tsm_merge_end(tsm_merger *m)
{
    bool ok = TSM_PUSH(m->starts, (uint32_t)m->points.count) &&
              TSM_PUSH(m->first_use, (uint32_t)m->uses.count);
    tsm_vertices_free(&m->layer->vertices);
    m->layer->vertices = m->vertices;
    m->layer->arcs.count = 0;
    tsm_prepared_layer *prepared = &m->run->prepared;
    prepared->graph = (tsm_graph){.edge_count = m->lines.count,
                                  .edges = m->edges.at,
                                  .starts = m->starts.at,
                                  .points = m->points.at,
                                  .uses = m->uses.at,
                                  .first_use = m->first_use.at};
    prepared->plane = &prepared->graph;
    prepared->areas = m->areas.at;
    prepared->keeps_area = m->areas.count > 0;
    m->run->lines = m->lines.at;
    return ok;
}
