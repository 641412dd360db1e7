#include "pipeline/independent.h"

#include "base/thread_pool.h"
#include "pipeline/budget.h"
#include "pipeline/merge.h"
#include "pipeline/sieve_apart.h"

#define PIECES_SHARE 0.99 /* of the progress */

/* So many pieces are smoothed, each by one thread, before they are merged and freed. One with very
 * many vertices gets all threads instead. */
enum { BATCH = 256, MANY_VERTICES = 100000 };

typedef struct {
    tsm_layer_piece piece;
    tsm_layer layer;
    tsm_run run;
    tsm_status status;
    tsm_error error;
} task;

typedef struct {
    const tsm_layer *layer;
    tsm_options options; /* for one piece */
    tsm_progress *progress;
    task *tasks;
} batch;

static size_t vertices_of(const tsm_layer *layer, tsm_layer_piece piece)
{
    const tsm_path *last = &layer->paths.at[piece.end_path - 1];
    return last->first + last->count - layer->paths.at[piece.first_path].first;
}

static bool has_segments(const tsm_layer *layer)
{
    for (size_t i = 0; i < layer->paths.count; i++)
        if (layer->paths.at[i].kind != TSM_PATH_SPOT)
            return true;
    return false;
}

/* A failure stays in the task, so that the first piece's is reported whichever came first. */
static tsm_status smooth_piece(void *context, size_t number, unsigned worker)
{
    (void)worker;
    const batch *b = context;
    task *t = &b->tasks[number];
    if (!tsm_layer_append(&t->layer, b->layer, t->piece))
        return TSM_ERROR_MEMORY;
    if (!has_segments(&t->layer) && b->options.precision.value == 0)
        return TSM_OK;
    tsm_options options = b->options;
    options.is_lone_line =
        has_segments(&t->layer) && t->layer.parts.at[0].type == TSM_WKB_LINESTRING;
    t->status = tsm_pipeline_run_within(&t->layer, options, b->progress,
                                        t->layer.vertices.points.count, &t->run, &t->error);
    return TSM_OK;
}

/* Widens the range of the tolerances by that of a piece. */
static void note_tolerances(tsm_prepared_layer *all, const task *t)
{
    const tsm_prepared_layer *own = &t->run.prepared;
    if (!has_segments(&t->layer) || t->layer.features.at[0].is_locked)
        return;
    all->least_tolerance = all->tolerance > 0 ? tsm_min(all->least_tolerance, own->least_tolerance)
                                              : own->least_tolerance;
    all->tolerance = tsm_max(all->tolerance, own->tolerance);
}

static tsm_status merge_task(tsm_merger *merger, task *t, tsm_error *error)
{
    if (t->status != TSM_OK) {
        *error = t->error;
        error->feature = t->piece.feature + (size_t)1;
        return t->status;
    }
    if (merger->vertices.points.count + t->layer.vertices.points.count > TSM_MOST_VERTICES)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "more than %u vertices", TSM_MOST_VERTICES);
    note_tolerances(&merger->run->prepared, t);
    tsm_figures *figures = &merger->run->figures;
    figures->graph_seconds += t->run.figures.graph_seconds / figures->threads;
    return tsm_merge_piece(merger, t->piece, &t->layer, &t->run) ? TSM_OK : TSM_ERROR_MEMORY;
}

/* Fills the batch with the pieces from `first` on. Returns how many it has taken. */
static size_t fill_batch(batch *b, const tsm_layer_pieces *pieces, size_t first)
{
    size_t count = 0;
    for (; count < BATCH && first + count < pieces->count; count++) {
        b->tasks[count] = (task){.piece = pieces->at[first + count]};
        if (vertices_of(b->layer, b->tasks[count].piece) >= MANY_VERTICES)
            return count ? count : 1;
    }
    return count;
}

static tsm_status smooth_pieces(tsm_merger *merger, const tsm_layer_pieces *pieces,
                                tsm_options options, tsm_error *error)
{
    batch b = {merger->layer, options, merger->run->progress, tsm_alloc(BATCH, sizeof *b.tasks)};
    tsm_status status =
        b.tasks ? tsm_progress_stage(b.progress, PIECES_SHARE, b.layer->vertices.points.count)
                : TSM_ERROR_MEMORY;
    for (size_t first = 0, count; first < pieces->count && status == TSM_OK; first += count) {
        count = fill_batch(&b, pieces, first);
        b.options.threads = count == 1 ? options.threads : 1;
        status = tsm_pool_run(options.threads, count, smooth_piece, &b, b.progress);
        for (task *t = b.tasks; t < b.tasks + count; t++) {
            if (status == TSM_OK)
                status = merge_task(merger, t, error);
            tsm_run_free(&t->run);
            tsm_layer_free(&t->layer);
        }
    }
    free(b.tasks);
    return status;
}

static tsm_status refuse_barriers(const tsm_layer *layer, tsm_error *error)
{
    for (size_t i = 0; i < layer->features.count; i++)
        if (layer->features.at[i].is_barrier)
            return TSM_FAIL(error, TSM_ERROR_OPTION,
                            "independent cannot go with barriers: it looks at no other feature");
    return TSM_OK;
}

/* Does what is the same for all pieces, and turns the options into theirs. */
static tsm_status prepare(tsm_layer *layer, tsm_options *options, tsm_run *run, tsm_error *error)
{
    tsm_budget budget;
    tsm_status status = refuse_barriers(layer, error);
    if (status == TSM_OK)
        status = tsm_budget_init(&budget, options, layer, &run->prepared.grid, error);
    if (status != TSM_OK)
        return status;
    options->independent = false;
    options->tolerance.value = budget.tolerance;
    if (options->min_area.value != 0)
        status = tsm_sieve_apart(layer, options, &run->prepared.sieved, run->progress, error);
    options->drops_features = false;
    return status;
}

/* Gives the merged run what else a run has before it is summed up. */
static void describe(tsm_run *run, const tsm_layer *layer, const tsm_options *options)
{
    tsm_prepared_layer *prepared = &run->prepared;
    if (prepared->tolerance == 0)
        prepared->tolerance = prepared->least_tolerance = options->tolerance.value;
    prepared->projection.globe = options->globe;
    if (run->stats.flagged[TSM_TOO_COARSE].count > 0)
        tsm_hints_add_too_coarse(&prepared->hints);
    run->figures.tolerance = prepared->tolerance;
    run->figures.least_tolerance = prepared->least_tolerance;
    run->figures.independent = 1;
    run->assembler = (tsm_assembler){.layer = layer,
                                     .graph = &prepared->graph,
                                     .lines = run->lines,
                                     .has_arcs = tsm_form_at(options->form)->has_arcs};
}

tsm_status tsm_run_independently(tsm_layer *layer, tsm_options options, tsm_run *run,
                                 tsm_error *error)
{
    tsm_status status = prepare(layer, &options, run, error);
    if (status != TSM_OK)
        return status;
    tsm_layer_pieces pieces = {0};
    tsm_merger merger = {.run = run, .layer = layer};
    run->figures.threads = options.threads;
    status = tsm_layer_list_pieces(layer, &pieces) ? smooth_pieces(&merger, &pieces, options, error)
                                                   : TSM_ERROR_MEMORY;
    free(pieces.at);
    if (!tsm_merge_end(&merger) && status == TSM_OK)
        status = TSM_ERROR_MEMORY;
    describe(run, layer, &options);
    return status == TSM_OK ? tsm_pipeline_complete(run) : status;
}
