#include "pipeline/pipeline.h"

#include "pipeline/independent.h"
#include "pipeline/precision.h"
#include "pipeline/search.h"

#define GRAPH_SHARE 0.15 /* of the progress */
#define EDGES_SHARE 0.99

static double segment_length(const tsm_prepared_layer *prepared, size_t edge, uint32_t segment)
{
    const tsm_point *p = tsm_graph_points(&prepared->graph, edge) + segment;
    return tsm_globe_length(&prepared->projection.globe, p[0], p[1]);
}

double tsm_pipeline_length(const tsm_run *run)
{
    double length = 0;
    for (size_t e = 0; e < run->written_edges.count; e++)
        for (uint32_t i = 0; i < tsm_graph_segments(&run->prepared.graph, run->written_edges.at[e]);
             i++)
            length += segment_length(&run->prepared, run->written_edges.at[e], i);
    return length;
}

/* The share of the input's length that the flagged stretches are matched with. */
static double flagged_share(const tsm_run *run, const tsm_flagged_stretches *flagged)
{
    const tsm_prepared_layer *prepared = &run->prepared;
    double part = 0;
    for (const tsm_flagged_stretch *r = flagged->at; r && r < flagged->at + flagged->count; r++) {
        if (r > flagged->at && r[-1].edge == r->edge && r[-1].first == r->first)
            continue;
        const double *positions = run->lines[r->edge].positions + r->first;
        double from = positions[0], to = positions[r->count - 1];
        for (uint32_t i = (uint32_t)from; i < to; i++)
            part += segment_length(prepared, r->edge,
                                   i % tsm_graph_segments(&prepared->graph, r->edge)) *
                    (tsm_min(to, i + 1) - tsm_max(from, i));
    }
    return part > 0 ? tsm_min(part / tsm_pipeline_length(run), 1) : 0;
}

/* Whether snapping may have taken a line past its tolerance. Where tolerances differ, the largest
 * deviation does not tell. */
static bool has_snapped_far(const tsm_prepared_layer *prepared, double deviation)
{
    double move = prepared->snapped.move;
    return move > 0 &&
           (deviation > prepared->tolerance || (prepared->least_tolerance < prepared->tolerance &&
                                                move > prepared->least_tolerance / 2));
}

static void sum_up_sieved(tsm_figures *figures, const tsm_sieved *sieved)
{
    figures->min_area = sieved->area;
    figures->removed_paths = (double)sieved->removals.count;
    for (size_t i = 0; i < sieved->removals.count; i++)
        figures->removed[sieved->removals.at[i].kind]++;
    figures->dropped_features = (double)sieved->dropped_features;
    figures->small_features = (double)sieved->small_features;
}

/* Fills in the figures, once all edges are done. */
static void sum_up(tsm_run *run)
{
    const tsm_layer *layer = run->assembler.layer;
    const tsm_stats *stats = &run->stats;
    tsm_figures *figures = &run->figures;
    for (size_t i = 0; i < layer->features.count; i++)
        figures->features += !layer->features.at[i].is_barrier;
    figures->edges = (double)run->written_edges.count;
    figures->input_vertices = (double)layer->given_vertices;
    tsm_written written = tsm_assemble_count(&run->assembler);
    figures->output_vertices = (double)written.vertices;
    figures->arcs = (double)written.arcs;
    figures->control_points = (double)stats->control_points;
    figures->inflections = (double)stats->inflections;
    figures->max_deviation = tsm_max(stats->deviation, run->prepared.drift);
    if (stats->flagged[TSM_TOO_COARSE].count == 0 &&
        has_snapped_far(&run->prepared, figures->max_deviation))
        tsm_hints_add_snapped_far(&run->prepared.hints);
    figures->corners = (double)run->prepared.corners;
    figures->snapped_vertices = (double)run->prepared.snapped.vertices;
    figures->sliver_share = run->prepared.slivers.share;
    figures->sliver_width = run->prepared.slivers.width;
    sum_up_sieved(figures, &run->prepared.sieved);
    figures->cell_width = run->prepared.grid.sizes[0];
    figures->cell_height = run->prepared.grid.sizes[1];
    if (run->prepared.keeps_area)
        figures->areas_missed = (double)tsm_areas_missed(run->prepared.areas, &run->prepared.graph,
                                                         layer, &run->prepared.projection.globe);
    for (int kind = 0; kind < TSM_FLAG_KINDS; kind++) {
        figures->shares[kind] = flagged_share(run, &stats->flagged[kind]);
        figures->stretches[kind] = (double)stats->flagged[kind].count;
    }
    for (int stage = 0; stage < TSM_EDGE_STAGES; stage++)
        figures->edge_seconds[stage] += stats->seconds[stage] / figures->threads;
}

static tsm_edge_settings settings_of(tsm_run *run, const tsm_options *options,
                                     tsm_progress *progress)
{
    const tsm_prepared_layer *prepared = &run->prepared;
    return (tsm_edge_settings){.graph = prepared->plane,
                               .method = tsm_method_at(options->method),
                               .diagram = &run->zones.diagram,
                               .form = tsm_form_at(options->form),
                               .keeps_splines = options->keeps_splines,
                               .limits = prepared->limits,
                               .tangents = prepared->tangents,
                               .areas = prepared->areas,
                               .roles = run->tile ? run->tile->roles : NULL,
                               .profile = prepared->profile,
                               .min_clearance = options->clearance.value,
                               .max_angle = prepared->max_angle,
                               .rounding = prepared->rounding,
                               .progress = progress};
}

static tsm_status start_edges(tsm_run *run, const tsm_layer *layer, tsm_edge_settings settings,
                              unsigned threads)
{
    const tsm_graph *graph = &run->prepared.graph;
    run->lines = tsm_alloc_zeroed(graph->edge_count, sizeof *run->lines);
    run->assembler = (tsm_assembler){
        .layer = layer, .graph = graph, .lines = run->lines, .has_arcs = settings.form->has_arcs};
    tsm_status status = run->lines ? tsm_progress_stage(settings.progress, EDGES_SHARE,
                                                        settings.graph->starts[graph->edge_count])
                                   : TSM_ERROR_MEMORY;
    return status == TSM_OK ? tsm_edge_queue_start(&run->queue, settings, graph, layer->paths.count,
                                                   run->lines, threads)
                            : status;
}

/* Rounding needs all lines at once, so no feature is ready before it. */
static tsm_status round_lines(tsm_run *run, const tsm_options *options, tsm_progress *progress)
{
    tsm_status status = tsm_edge_queue_finish(&run->queue, &run->stats);
    double started = tsm_clock();
    if (status == TSM_OK)
        status = tsm_precision_apply(run, options, progress);
    run->figures.edge_seconds[TSM_SHAPE] += tsm_clock() - started;
    run->figures.max_deviation = tsm_max(run->figures.max_deviation, run->stats.deviation);
    if (run->stats.flagged[TSM_TOO_COARSE].count > 0)
        tsm_hints_add_too_coarse(&run->prepared.hints);
    return status;
}

tsm_status tsm_pipeline_start(tsm_layer *layer, tsm_options options, tsm_progress *progress,
                              tsm_run *run, tsm_error *error)
{
    double started = tsm_clock();
    tsm_prepared_layer *prepared = &run->prepared;
    options.threads = options.threads ? options.threads : tsm_processors();
    run->progress = progress;

    tsm_status status = tsm_options_resolve(&options, error);
    if (status == TSM_OK && options.max_vertices.value > 0)
        return tsm_run_to_count(layer, options, run, error);
    if (status == TSM_OK && options.independent)
        return tsm_run_independently(layer, options, run, error);
    if (status == TSM_OK)
        status = tsm_progress_stage(progress, GRAPH_SHARE, 1);
    if (status == TSM_OK)
        status = tsm_prepare_layer(prepared, layer, &options, progress, error);
    if (status == TSM_OK && run->tile)
        status = tsm_tile_assign_edges(run->tile, layer, &prepared->graph, prepared->precision > 0,
                                       error);
    if (status != TSM_OK)
        return status;
    double prepared_at = tsm_clock();

    tsm_edge_settings settings = settings_of(run, &options, progress);
    if (settings.method->needs_outline || options.keeps_zones)
        status = tsm_zones_build(&run->zones, settings.graph, settings.limits,
                                 settings.min_clearance, progress, error);
    run->keeps_zones = options.keeps_zones;
    run->figures =
        (tsm_figures){.tolerance = prepared->tolerance,
                      .least_tolerance = prepared->least_tolerance,
                      .max_deviation = prepared->tolerance + prepared->drift,
                      .threads = tsm_clamp((double)settings.graph->edge_count, 1, options.threads),
                      .graph_seconds = prepared_at - started,
                      .edge_seconds[TSM_ZONE] = tsm_clock() - prepared_at};
    if (status == TSM_OK)
        status = start_edges(run, layer, settings, options.threads);
    return status == TSM_OK && prepared->precision > 0 ? round_lines(run, &options, progress)
                                                       : status;
}

typedef struct {
    const tsm_use *at, *end;
} use_range;

/* The uses of edges by all paths of a feature. */
static use_range uses_of(const tsm_run *run, size_t feature)
{
    const tsm_layer *layer = run->assembler.layer;
    const tsm_graph *graph = &run->prepared.graph;
    size_t first = layer->features.at[feature].first_path;
    return (use_range){graph->uses + graph->first_use[first],
                       graph->uses + graph->first_use[first + tsm_layer_paths_of(layer, feature)]};
}

tsm_status tsm_pipeline_wait_for(tsm_run *run, size_t feature)
{
    tsm_status status = TSM_OK;
    for (use_range u = uses_of(run, feature); run->queue.pool && u.at < u.end && status == TSM_OK;
         u.at++)
        status = tsm_edge_queue_wait_for(&run->queue, u.at->edge);
    return status;
}

bool tsm_pipeline_count_uses(tsm_run *run)
{
    const tsm_graph *graph = &run->prepared.graph;
    run->uses_left = tsm_alloc_zeroed(graph->edge_count, sizeof *run->uses_left);
    size_t uses = graph->first_use[run->assembler.layer->paths.count];
    for (size_t u = 0; run->uses_left && u < uses; u++)
        run->uses_left[graph->uses[u].edge]++;
    return run->uses_left != NULL;
}

void tsm_pipeline_release(tsm_run *run, size_t feature)
{
    for (use_range u = uses_of(run, feature); u.at < u.end; u.at++)
        if (--run->uses_left[u.at->edge] == 0 && !run->lines[u.at->edge].has_flagged)
            tsm_line_free_points(&run->lines[u.at->edge]);
}

tsm_status tsm_pipeline_complete(tsm_run *run)
{
    if (run->is_complete)
        return TSM_OK;
    tsm_status status = tsm_edge_queue_finish(&run->queue, &run->stats);
    if (status != TSM_OK)
        return status;
    if (!run->keeps_zones) {
        tsm_index_free(&run->prepared.plane->index);
        tsm_zones_free(&run->zones);
    }
    for (uint32_t edge = 0; edge < run->prepared.graph.edge_count; edge++)
        if (tsm_graph_is_written(&run->prepared.graph, edge) && tsm_run_counts(run, edge) &&
            !TSM_PUSH(run->written_edges, edge))
            return TSM_ERROR_MEMORY;
    sum_up(run);
    run->is_complete = true;
    return TSM_OK;
}

tsm_status tsm_pipeline_finish(tsm_run *run)
{
    tsm_status status = tsm_pipeline_complete(run);
    return status == TSM_OK ? tsm_progress_stage(run->progress, 1, 0) : status;
}

tsm_status tsm_pipeline_run_within(tsm_layer *layer, tsm_options options, tsm_progress *progress,
                                   size_t units, tsm_run *run, tsm_error *error)
{
    tsm_progress_part part;
    tsm_progress_part_init(&part, progress, units);
    tsm_status status = tsm_pipeline_start(layer, options, &part.own, run, error);
    if (status == TSM_OK)
        status = tsm_pipeline_finish(run);
    if (status != TSM_OK)
        tsm_run_free(run);
    run->progress = progress;
    return status;
}

void tsm_run_free(tsm_run *run)
{
    if (run->queue.pool)
        tsm_progress_stop(run->queue.settings.progress, TSM_CANCELLED);
    tsm_edge_queue_finish(&run->queue, &run->stats);
    for (size_t edge = 0; run->lines && edge < run->prepared.graph.edge_count; edge++)
        tsm_line_free(&run->lines[edge]);
    free(run->lines);
    free(run->uses_left);
    free(run->written_edges.at);
    tsm_stats_free(&run->stats);
    tsm_zones_free(&run->zones);
    tsm_assembler_free(&run->assembler);
    tsm_prepared_layer_free(&run->prepared);
    *run = (tsm_run){0};
}
