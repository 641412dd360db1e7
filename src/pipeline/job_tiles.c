/* The calls of toposmooth_tiles.h. */
#include "lonlat/world_edge.h"
#include "pipeline/budget.h"
#include "pipeline/job.h"
#include "relax/reach.h"
#include "shape/form.h"
#include "tiles/features.h"
#include "tiles/join.h"

/* In tolerances: how far from a chunk the moved lines matter to it. It may reach past a cut to a
 * junction, where curves look along each other, and their zones look aside. */
#define FIT_REACH (TSM_CUT_MARGIN + 10)

static tsm_box box_of_bounds(const double *bounds)
{
    return (tsm_box){{bounds[0], bounds[1]}, {bounds[2], bounds[3]}};
}

static void set_bounds(double *bounds, tsm_box box)
{
    memcpy(bounds, (double[]){box.low.x, box.low.y, box.high.x, box.high.y}, 4 * sizeof *bounds);
}

/* Begins a call that takes the place of the run. */
static bool begin(tsm_job *job, bool has_arguments)
{
    if (!is_usable(job, COLLECTING, has_arguments))
        return false;
    job->state = FAILED;
    tsm_progress_init(&job->progress, job->callback, job->progress_data);
    return true;
}

static tsm_status resolve_for_any_stage(tsm_job *job, tsm_options *options)
{
    *options = job->options;
    tsm_status status = tsm_options_check_for_tiles(options, &job->error);
    return status == TSM_OK ? tsm_options_resolve(options, &job->error) : status;
}

static tsm_status resolve(tsm_job *job, tsm_options *options)
{
    tsm_status status = resolve_for_any_stage(job, options);
    if (status == TSM_OK && options->min_area.value != 0)
        return TSM_FAIL(&job->error, TSM_ERROR_OPTION,
                        "min_area does not work on tiles of chunks: sieve the features first");
    return status;
}

static tsm_status resolve_for_sieve(tsm_job *job, tsm_options *options)
{
    tsm_status status = resolve_for_any_stage(job, options);
    if (status == TSM_OK && options->min_area.value == TSM_AUTO && options->tolerance.value == 0)
        return TSM_FAIL(&job->error, TSM_ERROR_OPTION,
                        "min_area auto does not work on tiles without one tolerance for the layer: "
                        "give that, or an area");
    return status;
}

/* Refuses a feature that only the whole layer could be prepared for. */
static tsm_status check_features(const tsm_layer *layer, const tsm_options *options,
                                 tsm_error *error)
{
    for (size_t p = 0; p < layer->paths.count; p++) {
        const tsm_path *path = &layer->paths.at[p];
        const tsm_feature *feature = &layer->features.at[path->feature];
        const char *fault = NULL;
        if (layer->arcs.count && layer->arcs.at[0].vertex < path->first + path->count)
            fault =
                "circular arcs in the input do not work on tiles: turn them into segments first";
        else if (options->tolerance.value == 0 && isnan(feature->own_tolerance.value) &&
                 !feature->is_locked)
            fault = "it has no tolerance, and tiles cannot take one from the whole layer";
        if (fault) {
            error->feature = path->feature + (size_t)1;
            return TSM_FAIL(error, TSM_ERROR_GEOMETRY, "%s", fault);
        }
    }
    return TSM_OK;
}

/* Settles the features' tolerances as a run would. Without one for the layer, what takes that is
 * locked, and is not cut. */
static tsm_status prepare_batch(tsm_layer *layer, const tsm_options *options, tsm_error *error)
{
    tsm_budget budget;
    tsm_world world;
    tsm_status status = check_features(layer, options, error);
    if (status == TSM_OK)
        status = tsm_budget_init(&budget, options, layer, &(tsm_grid){0}, error);
    layer->cut_tolerance = options->tolerance.value / tsm_globe_longest_unit(&options->globe);
    return status == TSM_OK && tsm_globe_exists(&options->globe)
               ? tsm_world_pin_edge(&world, layer, &options->globe, layer->cut_tolerance, error)
               : status;
}

static tsm_batch describe_batch(const tsm_job *job, const tsm_options *options)
{
    const tsm_split_layer *split = &job->tiling.split;
    tsm_batch batch = {.chunks = tsm_items_of(&split->chunks),
                       .boxes = split->boxes.at,
                       .box_count = split->boxes.count,
                       .frame = (const void *)split->frame.at,
                       .frame_size = split->frame.count * sizeof *split->frame.at,
                       .vertices = job->layer.given_vertices,
                       .overview = {.has_own_tolerances = options->has_own_tolerances,
                                    .needs_neighbours = options->precision.value > 0}};
    set_bounds(batch.overview.bounds, split->extent);
    for (size_t i = 0; i < job->layer.features.count; i++)
        batch.overview.largest_tolerance =
            tsm_max(batch.overview.largest_tolerance,
                    tsm_layer_tolerance(&job->layer, i, options->tolerance.value));
    return batch;
}

tsm_status tsm_job_split(tsm_job *job, uint32_t number, tsm_batch *batch)
{
    if (!begin(job, batch != NULL))
        return TSM_ERROR_USAGE;
    tsm_options options;
    tsm_status status = resolve(job, &options);
    if (status == TSM_OK)
        status = prepare_batch(&job->layer, &options, &job->error);
    if (status == TSM_OK)
        status = tsm_layer_split(&job->layer, number, tsm_options_cut_rule(&options),
                                 &job->tiling.split, &job->progress);
    *batch = status == TSM_OK ? describe_batch(job, &options) : (tsm_batch){0};
    tsm_layer_free(&job->layer);
    return tsm_error_explain(&job->error, status);
}

tsm_status tsm_job_add_overview(tsm_job *job, const tsm_overview *overview, tsm_overview *sum)
{
    if (!is_usable(job, COLLECTING, overview != NULL))
        return TSM_ERROR_USAGE;
    tsm_overview *all = &job->tiling.overview;
    if (!job->tiling.has_overview)
        *all = *overview;
    job->tiling.has_overview = true;
    set_bounds(all->bounds,
               tsm_box_join(box_of_bounds(all->bounds), box_of_bounds(overview->bounds)));
    all->largest_tolerance = tsm_max(all->largest_tolerance, overview->largest_tolerance);
    all->has_own_tolerances |= overview->has_own_tolerances;
    all->needs_neighbours |= overview->needs_neighbours;
    if (sum)
        *sum = *all;
    return TSM_OK;
}

/* Gives the resolved options what the overview adds to them. */
static tsm_status add_overview_to(tsm_job *job, tsm_options *options)
{
    const tsm_overview *overview = &job->tiling.overview;
    if (!job->tiling.has_overview)
        return TSM_FAIL(&job->error, TSM_ERROR_USAGE, "the job has no overview of the layer");
    options->has_own_tolerances = overview->has_own_tolerances != 0;
    if (options->tolerance.value == 0)
        options->tolerance.value = overview->largest_tolerance;
    return TSM_OK;
}

static tsm_status resolve_for_tile(tsm_job *job, tsm_options *options)
{
    tsm_status status = resolve(job, options);
    return status == TSM_OK ? add_overview_to(job, options) : status;
}

tsm_status tsm_job_surround(tsm_job *job, double *bounds, size_t count)
{
    if (!is_usable(job, COLLECTING, bounds || count == 0))
        return TSM_ERROR_USAGE;
    tsm_options options;
    tsm_status status = resolve_for_tile(job, &options);
    double tolerance = job->tiling.overview.largest_tolerance;
    for (size_t i = 0; status == TSM_OK && tolerance > 0 && i < count; i++) {
        tsm_box box =
            tsm_globe_grow(&options.globe, box_of_bounds(bounds + 4 * i), FIT_REACH * tolerance);
        /* Where nothing is relaxed, only the search for straight runs and their corners looks
         * farther. */
        set_bounds(
            bounds + 4 * i,
            tsm_options_relaxes(&options)
                ? tsm_relax_surroundings(&options.globe, tolerance, options.has_own_tolerances, box)
                : tsm_globe_grow(&options.globe, box, TSM_RUN_REACH * tolerance));
    }
    return tsm_error_explain(&job->error, status);
}

tsm_status tsm_job_add_chunks(tsm_job *job, const void *bytes, size_t size, int are_own)
{
    if (!is_usable(job, COLLECTING, bytes || size == 0))
        return TSM_ERROR_USAGE;
    return tsm_error_explain(
        &job->error, tsm_chunks_take(&job->tiling.chunks, bytes, size, are_own != 0, &job->error));
}

/* Makes the job's layer and options those of its tile. */
static tsm_status load_tile(tsm_job *job)
{
    tsm_tiling *tiling = &job->tiling;
    tsm_options options;
    if (job->layer.features.count > 0)
        return TSM_FAIL(&job->error, TSM_ERROR_USAGE, "a tile takes chunks, and no features");
    tsm_status status = resolve_for_tile(job, &options);
    if (status != TSM_OK)
        return status;
    job->options = options;
    job->options.scale = 0; /* it has become the tolerance */
    tiling->extent = box_of_bounds(tiling->overview.bounds);
    job->layer.whole_extent = &tiling->extent;
    job->run.tile = &tiling->tile;
    return tsm_tile_build(&tiling->tile, &tiling->chunks, &job->layer, &job->progress, &job->error);
}

tsm_status tsm_job_run_tile(tsm_job *job, tsm_tile_result *result)
{
    if (!begin(job, result != NULL))
        return TSM_ERROR_USAGE;
    tsm_tiling *tiling = &job->tiling;
    *result = (tsm_tile_result){0};
    tsm_status status = load_tile(job);
    if (status != TSM_OK)
        return tsm_error_explain(&job->error, status);
    job->state = COLLECTING;
    status = tsm_job_run(job);
    if (status != TSM_OK)
        return status;
    job->state = FAILED; /* so that a callback cannot use the job meanwhile */
    status =
        tsm_tile_put_results(&tiling->tile, &job->run.assembler, &tiling->results, &job->progress);
    if (status == TSM_OK)
        status = tsm_tile_checksum(&tiling->tile, &job->run.assembler, &result->checksum,
                                   &job->progress);
    if (status != TSM_OK)
        return tsm_error_explain(&job->error, status);
    job->state = FINISHED;
    result->chunks = tsm_items_of(&tiling->results);
    result->length = tsm_pipeline_length(&job->run);
    return TSM_OK;
}

int tsm_job_feature_origin(const tsm_job *job, size_t feature, uint32_t *batch, size_t *number)
{
    if (!job || !batch || !number || feature >= job->tiling.tile.first_chunks.count)
        return 0;
    const tsm_tile *tile = &job->tiling.tile;
    const tsm_chunk *chunk = tile->chunks.at[tile->first_chunks.at[feature]];
    *batch = chunk->batch;
    *number = chunk->feature;
    return 1;
}

tsm_status tsm_job_join(tsm_job *job, const void *frame, size_t size, tsm_joined *joined)
{
    if (!begin(job, frame && joined))
        return TSM_ERROR_USAGE;
    tsm_tiling *tiling = &job->tiling;
    tsm_written written;
    tsm_status status = tsm_chunks_join(&tiling->chunks, (tsm_frame_reader){frame, size, false},
                                        tsm_form_at(job->options.form)->has_arcs, &tiling->results,
                                        &written, &job->progress, &job->error);
    tsm_items_free(&tiling->chunks);
    *joined = status == TSM_OK
                  ? (tsm_joined){tsm_items_of(&tiling->results), written.vertices, written.arcs}
                  : (tsm_joined){0};
    return tsm_error_explain(&job->error, status);
}

tsm_status tsm_job_cover(tsm_job *job, tsm_batch *batch, double *side)
{
    if (!begin(job, batch && side))
        return TSM_ERROR_USAGE;
    tsm_options options;
    tsm_status status = resolve_for_sieve(job, &options);
    if (status == TSM_OK)
        status = prepare_batch(&job->layer, &options, &job->error);
    if (status == TSM_OK)
        status = tsm_features_cover(&job->layer, &job->tiling.split, &job->progress);
    *batch = status == TSM_OK ? describe_batch(job, &options) : (tsm_batch){0};
    *side = (options.min_area.value == TSM_AUTO ? TSM_AUTO_SIDE * options.tolerance.value
                                                : sqrt(options.min_area.value)) /
            tsm_globe_longest_unit(&options.globe);
    tsm_layer_free(&job->layer);
    return tsm_error_explain(&job->error, status);
}

static tsm_status describe_sieved(tsm_job *job, tsm_sieved_tile *result)
{
    tsm_tiling *tiling = &job->tiling;
    const tsm_sieved *sieved = &job->run.prepared.sieved;
    const unsigned char *is_own = tiling->watch.is_own;
    size_t removed[TSM_REMOVAL_KINDS] = {0};
    for (size_t i = 0; i < sieved->removals.count; i++)
        removed[sieved->removals.at[i].kind] += is_own[sieved->removals.at[i].feature] != 0;
    for (size_t i = 0; i < job->layer.features.count; i++)
        if (is_own[i] && !TSM_PUSH(tiling->is_dropped, job->layer.features.at[i].is_dropped))
            return TSM_ERROR_MEMORY;
    tsm_box widest;
    if (!tsm_watch_widest_cluster(&tiling->watch, &widest, &job->progress))
        return tsm_progress_failure(&job->progress);
    *result = (tsm_sieved_tile){.features = tsm_items_of(&tiling->results),
                                .is_dropped = tiling->is_dropped.at,
                                .outlines = tiling->watch.outlines.at,
                                .outline_count = tiling->watch.outlines.count,
                                .checksum = tiling->watch.checksum,
                                .min_area = sieved->area,
                                .removed_islands = removed[TSM_REMOVED_ISLAND],
                                .removed_holes = removed[TSM_REMOVED_HOLE],
                                .removed_closed_lines = removed[TSM_REMOVED_CLOSED_LINE],
                                .removed_nested = removed[TSM_REMOVED_NESTED],
                                .merged_faces = removed[TSM_MERGED_FACE],
                                .small_features = sieved->small_features};
    set_bounds(result->widest_cluster, widest);
    return TSM_OK;
}

tsm_status tsm_job_sieve_tile(tsm_job *job, const unsigned char *is_own, tsm_sieved_tile *result)
{
    if (!begin(job, is_own && result))
        return TSM_ERROR_USAGE;
    tsm_tiling *tiling = &job->tiling;
    tsm_options options;
    *result = (tsm_sieved_tile){0};
    tiling->extent = box_of_bounds(tiling->overview.bounds);
    job->layer.whole_extent = &tiling->extent;
    tiling->watch.is_own = is_own;
    job->run.prepared.sieved.watch = &tiling->watch;
    tsm_status status = resolve_for_sieve(job, &options);
    if (status == TSM_OK)
        status = add_overview_to(job, &options);
    if (status == TSM_OK)
        status = tsm_prepare_only_sieve(&job->run.prepared, &job->layer, &options, &job->progress,
                                        &job->error);
    if (status == TSM_OK)
        status = tsm_features_put(&job->layer, is_own, &tiling->results, &job->progress);
    if (status == TSM_OK)
        status = describe_sieved(job, result);
    tsm_layer_free(&job->layer);
    return tsm_error_explain(&job->error, status);
}

void tsm_tiling_free(tsm_tiling *tiling)
{
    tsm_split_layer_free(&tiling->split);
    tsm_items_free(&tiling->chunks);
    tsm_items_free(&tiling->results);
    tsm_tile_free(&tiling->tile);
    tsm_watch_free(&tiling->watch);
    free(tiling->is_dropped.at);
}
