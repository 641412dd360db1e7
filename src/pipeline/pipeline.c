#include "pipeline/pipeline.h"

#define GRAPH_SHARE 0.15 /* of the progress */
#define EDGES_SHARE 0.99

static double segment_length(const tsm_ground *ground, size_t edge, uint32_t segment)
{
    const tsm_point *p = tsm_graph_points(&ground->graph, edge) + segment;
    return tsm_globe_length(&ground->chart.globe, p[0], p[1]);
}

/* By the length of the input that the remarks are matched with. */
static double remarked_share(const tsm_outcome *outcome, const tsm_remarks *remarks)
{
    const tsm_ground *ground = &outcome->ground;
    double part = 0, all = 0;
    for (const tsm_remark *r = remarks->at; r && r < remarks->at + remarks->count; r++) {
        const double *positions = outcome->lines[r->edge].positions + r->first;
        double from = positions[0], to = positions[r->count - 1];
        for (uint32_t i = (uint32_t)from; i < to; i++)
            part +=
                segment_length(ground, r->edge, i % tsm_graph_segments(&ground->graph, r->edge)) *
                (tsm_min(to, i + 1) - tsm_max(from, i));
    }
    for (size_t edge = 0; part > 0 && edge < ground->graph.edge_count; edge++)
        for (uint32_t i = 0; i < tsm_graph_segments(&ground->graph, edge); i++)
            all += segment_length(ground, edge, i);
    return part > 0 ? tsm_min(part / all, 1) : 0;
}

static void sum_up(tsm_outcome *outcome)
{
    const tsm_layer *layer = outcome->assembler.layer;
    const tsm_tally *tally = &outcome->tally;
    tsm_figures *figures = &outcome->figures;
    figures->features = (double)layer->features.count;
    for (size_t edge = 0; edge < outcome->ground.graph.edge_count; edge++)
        figures->edges += outcome->ground.graph.edges[edge].kind != TSM_EDGE_OBSTACLE;
    figures->input_vertices = (double)layer->given_vertices;
    tsm_written written = tsm_assemble_count(&outcome->assembler);
    figures->output_vertices = (double)written.vertices;
    figures->arcs = (double)written.arcs;
    figures->control_points = (double)tally->control_points;
    figures->inflections = (double)tally->inflections;
    figures->max_deviation = tally->deviation + outcome->ground.drift;
    figures->corners = (double)outcome->ground.corners;
    figures->snapped_vertices = (double)outcome->ground.snapped.vertices;
    figures->sliver_share = outcome->ground.slivers.share;
    figures->sliver_width = outcome->ground.slivers.width;
    if (outcome->ground.areas)
        figures->areas_missed = (double)tsm_areas_missed(
            outcome->ground.areas, &outcome->ground.graph, layer, &outcome->ground.chart.globe);
    for (int kind = 0; kind < TSM_REMARK_KINDS; kind++) {
        figures->shares[kind] = remarked_share(outcome, &tally->remarks[kind]);
        figures->stretches[kind] = (double)tally->remarks[kind].count;
    }
    for (int stage = 0; stage < TSM_EDGE_STAGES; stage++)
        figures->edge_seconds[stage] += tally->seconds[stage] / figures->threads;
}

static tsm_task task_of(tsm_outcome *outcome, const tsm_options *options, tsm_watch *watch)
{
    const tsm_ground *ground = &outcome->ground;
    return (tsm_task){.graph = ground->plane,
                      .method = tsm_method_at(options->method),
                      .diagram = &outcome->zones.diagram,
                      .form = tsm_form_at(options->form),
                      .keeps_splines = options->keeps_splines,
                      .limits = ground->limits,
                      .headings = ground->headings,
                      .areas = ground->areas,
                      .min_clearance = options->clearance.value,
                      .max_angle = ground->max_angle,
                      .watch = watch};
}

static tsm_status start_edges(tsm_outcome *outcome, const tsm_layer *layer, tsm_task task,
                              unsigned threads)
{
    const tsm_graph *graph = &outcome->ground.graph;
    outcome->lines = tsm_alloc_zeroed(graph->edge_count, sizeof *outcome->lines);
    outcome->assembler = (tsm_assembler){
        .layer = layer, .graph = graph, .lines = outcome->lines, .has_arcs = task.form->has_arcs};
    tsm_status status = outcome->lines ? tsm_watch_stage(task.watch, EDGES_SHARE,
                                                         task.graph->starts[graph->edge_count])
                                       : TSM_ERROR_MEMORY;
    return status == TSM_OK ? tsm_round_start(&outcome->round, task, graph, layer->paths.count,
                                              outcome->lines, threads)
                            : status;
}

tsm_status tsm_pipeline_start(tsm_layer *layer, tsm_options options, tsm_watch *watch,
                              tsm_outcome *outcome, tsm_error *error)
{
    double started = tsm_clock();
    tsm_ground *ground = &outcome->ground;
    options.threads = options.threads ? options.threads : tsm_crew_processors();

    tsm_status status = tsm_options_settle(&options, error);
    if (status == TSM_OK)
        status = tsm_watch_stage(watch, GRAPH_SHARE, 1);
    if (status == TSM_OK)
        status = tsm_ground_prepare(ground, layer, &options, watch, error);
    if (status != TSM_OK)
        return status;
    double noded = tsm_clock();

    tsm_task task = task_of(outcome, &options, watch);
    if (task.method->needs_outline || options.keeps_zones)
        status = tsm_zones_build(&outcome->zones, task.graph, task.limits, task.min_clearance,
                                 watch, error);
    outcome->keeps_zones = options.keeps_zones;
    outcome->figures =
        (tsm_figures){.tolerance = ground->tolerance,
                      .max_deviation = ground->tolerance + ground->drift,
                      .threads = tsm_clamp((double)task.graph->edge_count, 1, options.threads),
                      .graph_seconds = noded - started,
                      .edge_seconds[TSM_ZONE] = tsm_clock() - noded};
    return status == TSM_OK ? start_edges(outcome, layer, task, options.threads) : status;
}

typedef struct {
    const tsm_use *at, *end;
} use_range;

static use_range uses_of(const tsm_outcome *outcome, size_t feature)
{
    const tsm_layer *layer = outcome->assembler.layer;
    const tsm_graph *graph = &outcome->ground.graph;
    size_t first = layer->features.at[feature].first_path;
    return (use_range){graph->uses + graph->first_use[first],
                       graph->uses + graph->first_use[first + tsm_layer_paths_of(layer, feature)]};
}

tsm_status tsm_pipeline_await(tsm_outcome *outcome, size_t feature)
{
    tsm_status status = TSM_OK;
    for (use_range u = uses_of(outcome, feature); u.at < u.end && status == TSM_OK; u.at++)
        status = tsm_round_await(&outcome->round, u.at->edge);
    return status;
}

bool tsm_pipeline_count_uses(tsm_outcome *outcome)
{
    const tsm_graph *graph = &outcome->ground.graph;
    outcome->uses_left = tsm_alloc_zeroed(graph->edge_count, sizeof *outcome->uses_left);
    size_t uses = graph->first_use[outcome->assembler.layer->paths.count];
    for (size_t u = 0; outcome->uses_left && u < uses; u++)
        outcome->uses_left[graph->uses[u].edge]++;
    return outcome->uses_left != NULL;
}

void tsm_pipeline_release(tsm_outcome *outcome, size_t feature)
{
    for (use_range u = uses_of(outcome, feature); u.at < u.end; u.at++)
        if (--outcome->uses_left[u.at->edge] == 0 && !outcome->lines[u.at->edge].has_remarks)
            tsm_line_free_points(&outcome->lines[u.at->edge]);
}

tsm_status tsm_pipeline_finish(tsm_outcome *outcome)
{
    tsm_watch *watch = outcome->round.task.watch;
    tsm_status status = tsm_round_finish(&outcome->round, &outcome->tally);
    if (status != TSM_OK)
        return status;
    if (!outcome->keeps_zones) {
        tsm_index_free(&outcome->ground.plane->index);
        tsm_zones_free(&outcome->zones);
    }
    sum_up(outcome);
    return tsm_watch_stage(watch, 1, 0);
}

void tsm_outcome_free(tsm_outcome *outcome)
{
    if (outcome->round.crew)
        tsm_watch_stop(outcome->round.task.watch, TSM_CANCELLED);
    tsm_round_finish(&outcome->round, &outcome->tally);
    for (size_t edge = 0; outcome->lines && edge < outcome->ground.graph.edge_count; edge++)
        tsm_line_free(&outcome->lines[edge]);
    free(outcome->lines);
    free(outcome->uses_left);
    tsm_tally_free(&outcome->tally);
    tsm_zones_free(&outcome->zones);
    tsm_assembler_free(&outcome->assembler);
    tsm_ground_free(&outcome->ground);
    *outcome = (tsm_outcome){0};
}
