#include "pipeline/pipeline.h"

#include "base/crew.h"
#include "base/sort.h"

#define GRAPH_SHARE 0.15 /* of the progress */
#define EDGES_SHARE 0.99

typedef struct {
    uint32_t edge, segments;
} turn;

typedef struct {
    tsm_task task;
    turn *turns;
    tsm_line *lines;
    tsm_tally *tallies; /* one for each thread */
} round_of_edges;

/* Longest first, so that no thread is left with a continent at the end. */
static int compare_turns(const void *left, const void *right)
{
    const turn *a = left, *b = right;
    return a->segments != b->segments ? tsm_compare_numbers(b->segments, a->segments)
                                      : tsm_compare_numbers(a->edge, b->edge);
}

static int compare_remarks(const void *left, const void *right)
{
    const tsm_remark *a = left, *b = right;
    return a->edge != b->edge ? tsm_compare_numbers(a->edge, b->edge)
                              : tsm_compare_numbers(a->first, b->first);
}

static tsm_status take_turn(void *context, size_t index, unsigned worker)
{
    round_of_edges *r = context;
    turn t = r->turns[index];
    tsm_status status = tsm_edge_smooth(&r->task, t.edge, &r->lines[t.edge], &r->tallies[worker]);
    tsm_watch_advance(r->task.watch, t.segments + 1);
    return status;
}

static bool add_tally(tsm_tally *sum, const tsm_tally *part)
{
    sum->control_points += part->control_points;
    sum->inflections += part->inflections;
    sum->deviation = tsm_max(sum->deviation, part->deviation);
    for (int stage = 0; stage < TSM_EDGE_STAGES; stage++)
        sum->seconds[stage] += part->seconds[stage];
    for (int kind = 0; kind < TSM_REMARK_KINDS; kind++)
        if (!TSM_APPEND(sum->remarks[kind], part->remarks[kind]))
            return false;
    return true;
}

static void free_tally(tsm_tally *tally)
{
    for (int kind = 0; kind < TSM_REMARK_KINDS; kind++)
        free(tally->remarks[kind].at);
}

static tsm_status smooth_edges(tsm_task task, unsigned threads, tsm_outcome *outcome)
{
    size_t count = task.graph->edge_count;
    outcome->lines = tsm_alloc_zeroed(count, sizeof *outcome->lines);
    round_of_edges r = {task, tsm_alloc(count, sizeof *r.turns), outcome->lines,
                        tsm_alloc_zeroed(threads, sizeof *r.tallies)};
    tsm_status status = r.lines && r.turns && r.tallies ? TSM_OK : TSM_ERROR_MEMORY;
    if (status == TSM_OK) {
        for (uint32_t edge = 0; edge < count; edge++)
            r.turns[edge] = (turn){edge, tsm_graph_segments(task.graph, edge)};
        status = tsm_sort(r.turns, count, sizeof *r.turns, compare_turns, task.watch)
                     ? tsm_crew_run(threads, count, take_turn, &r, task.watch)
                     : TSM_ERROR_MEMORY;
    }
    for (unsigned i = 0; r.tallies && i < threads; i++) {
        if (status == TSM_OK && !add_tally(&outcome->tally, &r.tallies[i]))
            status = TSM_ERROR_MEMORY;
        free_tally(&r.tallies[i]);
    }
    for (int kind = 0; kind < TSM_REMARK_KINDS; kind++)
        TSM_SORT(outcome->tally.remarks[kind], compare_remarks);
    free(r.turns);
    free(r.tallies);
    return status;
}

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

static void sum_up(const tsm_layer *layer, tsm_outcome *outcome, double edge_seconds)
{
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
    double busy = DBL_MIN;
    for (int stage = 0; stage < TSM_EDGE_STAGES; stage++)
        busy += tally->seconds[stage];
    for (int stage = 0; stage < TSM_EDGE_STAGES; stage++)
        figures->edge_seconds[stage] = edge_seconds * (tally->seconds[stage] / busy);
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

tsm_status tsm_pipeline_run(tsm_layer *layer, tsm_options options, tsm_watch *watch,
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
    double drawn = tsm_clock();

    /* zone, fit, shape and certify, edge by edge */
    if (status == TSM_OK)
        status = tsm_watch_stage(watch, EDGES_SHARE, task.graph->starts[task.graph->edge_count]);
    if (status == TSM_OK)
        status = smooth_edges(task, options.threads, outcome);
    if (status != TSM_OK)
        return status;

    /* Features are assembled one at a time, as they are asked for. */
    if (!options.keeps_zones) {
        tsm_index_free(&ground->plane->index);
        tsm_zones_free(&outcome->zones);
    }
    outcome->assembler = (tsm_assembler){.layer = layer,
                                         .graph = &ground->graph,
                                         .lines = outcome->lines,
                                         .has_arcs = task.form->has_arcs};
    outcome->figures =
        (tsm_figures){.tolerance = ground->tolerance,
                      .threads = tsm_clamp((double)task.graph->edge_count, 1, options.threads),
                      .graph_seconds = noded - started};
    sum_up(layer, outcome, tsm_clock() - drawn);
    outcome->figures.edge_seconds[TSM_ZONE] += drawn - noded;
    return tsm_watch_stage(watch, 1, 0);
}

void tsm_outcome_free(tsm_outcome *outcome)
{
    for (size_t edge = 0; outcome->lines && edge < outcome->ground.graph.edge_count; edge++)
        tsm_line_free(&outcome->lines[edge]);
    free(outcome->lines);
    free_tally(&outcome->tally);
    tsm_zones_free(&outcome->zones);
    tsm_assembler_free(&outcome->assembler);
    tsm_ground_free(&outcome->ground);
    *outcome = (tsm_outcome){0};
}
