/* The public face of the library: checks the calls, and hands the work to the pipeline. */
#include "pipeline/job.h"

#include "base/search.h"

const char *tsm_version(void)
{
    return PACKAGE_VERSION;
}

tsm_job *tsm_job_new(void)
{
    tsm_job *job = tsm_alloc_zeroed(1, sizeof *job);
    if (job)
        job->options = tsm_options_default();
    return job;
}

void tsm_job_free(tsm_job *job)
{
    if (!job)
        return;
    tsm_run_free(&job->run);
    tsm_layer_free(&job->layer);
    tsm_tiling_free(&job->tiling);
    free(job->path_edges.at);
    free(job);
}

const char *tsm_job_error(const tsm_job *job)
{
    return job ? job->error.text : "there is no job";
}

static tsm_status explain(tsm_job *job, tsm_status status)
{
    return tsm_error_explain(&job->error, status);
}

void tsm_explain_misuse(tsm_job *job, job_state wanted, bool has_arguments)
{
    if (job && !has_arguments)
        tsm_error_set(&job->error, "a required argument is NULL");
    else if (job)
        tsm_error_set(&job->error, wanted == COLLECTING ? "the job has already run"
                                   : wanted == RUNNING  ? "the job is not running"
                                                        : "the job has not run to its end");
}

tsm_status tsm_job_set_option(tsm_job *job, const char *name, const char *value)
{
    if (!is_usable(job, COLLECTING, name && value))
        return TSM_ERROR_USAGE;
    return explain(job, tsm_options_set(&job->options, name, value, &job->error));
}

tsm_status tsm_job_set_options(tsm_job *job, const char *text)
{
    if (!is_usable(job, COLLECTING, text != NULL))
        return TSM_ERROR_USAGE;
    return explain(job, tsm_options_parse(&job->options, text, &job->error));
}

tsm_status tsm_job_set_unit(tsm_job *job, double metres)
{
    if (!is_usable(job, COLLECTING, true))
        return TSM_ERROR_USAGE;
    if (!(metres >= 1e-12 && metres <= 1e12))
        return TSM_FAIL(&job->error, TSM_ERROR_OPTION, "%g m is no unit of length", metres);
    job->options.unit = metres;
    job->options.globe = (tsm_globe){0};
    return TSM_OK;
}

tsm_status tsm_job_set_ellipsoid(tsm_job *job, double semi_major, double inverse_flattening,
                                 double degrees_per_unit)
{
    if (!is_usable(job, COLLECTING, true))
        return TSM_ERROR_USAGE;
    if (!(semi_major >= 1 && semi_major <= 1e12 &&
          (inverse_flattening == 0 || inverse_flattening >= 2)))
        return TSM_FAIL(&job->error, TSM_ERROR_OPTION,
                        "a semi-major axis of %g m and a flattening of 1/%g are no ellipsoid",
                        semi_major, inverse_flattening);
    if (!(degrees_per_unit >= 1e-9 && degrees_per_unit <= 360))
        return TSM_FAIL(&job->error, TSM_ERROR_OPTION, "%g degrees are no unit of angle",
                        degrees_per_unit);
    /* Definitions give a degree or a grad in radians, to more or fewer digits. */
    double tenths = round(10 * degrees_per_unit);
    if (fabs(10 * degrees_per_unit - tenths) < 1e-9 * tenths)
        degrees_per_unit = tenths / 10;
    double flattening = inverse_flattening > 0 ? 1 / inverse_flattening : 0;
    job->options.globe = (tsm_globe){semi_major, flattening * (2 - flattening), degrees_per_unit};
    return TSM_OK;
}

void tsm_job_set_progress(tsm_job *job, tsm_progress_fn progress, void *data)
{
    if (!job)
        return;
    job->callback = progress;
    job->progress_data = data;
}

tsm_status tsm_job_add(tsm_job *job, const void *wkb, size_t size)
{
    if (!is_usable(job, COLLECTING, wkb || size == 0))
        return TSM_ERROR_USAGE;
    return explain(job, tsm_layer_read(&job->layer, wkb, size, &job->error));
}

tsm_status tsm_job_add_locked(tsm_job *job, const void *wkb, size_t size)
{
    tsm_status status = tsm_job_add(job, wkb, size);
    if (status == TSM_OK)
        job->layer.features.at[job->layer.features.count - 1].is_locked = true;
    return status;
}

tsm_status tsm_job_add_barrier(tsm_job *job, const void *wkb, size_t size)
{
    size_t vertices = job ? job->layer.given_vertices : 0;
    tsm_status status = tsm_job_add_locked(job, wkb, size);
    if (status == TSM_OK) {
        job->layer.features.at[job->layer.features.count - 1].is_barrier = true;
        job->layer.given_vertices = vertices;
    }
    return status;
}

tsm_status tsm_job_set_tolerance(tsm_job *job, size_t feature, const char *length)
{
    if (!is_usable(job, COLLECTING, true))
        return TSM_ERROR_USAGE;
    if (feature >= job->layer.features.count)
        return TSM_FAIL(&job->error, TSM_ERROR_USAGE, "feature %zu has not been added", feature);
    tsm_measure own = {NAN, 0};
    tsm_status status =
        length && *length ? tsm_options_read_own_tolerance(length, &own, &job->error) : TSM_OK;
    if (status == TSM_OK) {
        job->layer.features.at[feature].own_tolerance = own;
        job->options.has_own_tolerances = true;
    }
    return explain(job, status);
}

int tsm_job_failed_feature(const tsm_job *job, size_t *feature)
{
    bool has_one = job && job->state == FAILED && job->error.feature > 0;
    if (has_one && feature)
        *feature = job->error.feature - 1;
    return has_one;
}

/* Moves the job to the next state, or on a failure frees all of the run. */
static tsm_status change_state(tsm_job *job, tsm_status status, job_state next)
{
    job->state = status == TSM_OK ? next : FAILED;
    if (status != TSM_OK)
        tsm_run_free(&job->run);
    return explain(job, status);
}

/* Starts the run. With `frees_results`, each feature's result can be taken only once. */
static tsm_status start(tsm_job *job, bool frees_results)
{
    if (!is_usable(job, COLLECTING, true))
        return TSM_ERROR_USAGE;
    tsm_progress_init(&job->progress, job->callback, job->progress_data);
    job->state = FAILED; /* so that a callback cannot use the job meanwhile */
    tsm_status status =
        tsm_pipeline_start(&job->layer, job->options, &job->progress, &job->run, &job->error);
    if (status == TSM_OK && frees_results && !tsm_pipeline_count_uses(&job->run))
        status = TSM_ERROR_MEMORY;
    return change_state(job, status, RUNNING);
}

tsm_status tsm_job_start(tsm_job *job)
{
    return start(job, job && !job->options.keeps_splines);
}

tsm_status tsm_job_finish(tsm_job *job)
{
    if (!is_usable(job, RUNNING, true))
        return TSM_ERROR_USAGE;
    job->state = FAILED;
    return change_state(job, tsm_pipeline_finish(&job->run), FINISHED);
}

tsm_status tsm_job_run(tsm_job *job)
{
    tsm_status status = start(job, false);
    return status == TSM_OK ? tsm_job_finish(job) : status;
}

/* Clears the outputs, and checks that the job has `count` things to give and `index` is one. */
static bool can_give(tsm_job *job, job_state state, size_t index, size_t count,
                     const unsigned char **wkb, size_t *size)
{
    if (wkb)
        *wkb = NULL;
    if (size)
        *size = 0;
    if (!is_usable(job, state, wkb && size))
        return false;
    if (index >= count)
        tsm_error_set(&job->error, "number %zu is out of range: there are %zu", index, count);
    return index < count;
}

/* Hands out the WKB that the assembler's writer holds. */
static tsm_status give_written(tsm_job *job, const unsigned char **wkb, size_t *size)
{
    const tsm_wkb_writer *writer = &job->run.assembler.wkb;
    if (writer->failed)
        return explain(job, TSM_ERROR_MEMORY);
    *size = writer->bytes.count;
    *wkb = *size ? writer->bytes.at : NULL;
    return TSM_OK;
}

tsm_status tsm_job_result(tsm_job *job, size_t feature, const unsigned char **wkb, size_t *size)
{
    job_state state = job && job->state == RUNNING ? RUNNING : FINISHED;
    if (!can_give(job, state, feature, job ? job->layer.features.count : 0, wkb, size))
        return TSM_ERROR_USAGE;
    if (job->layer.features.at[feature].is_spent)
        return TSM_FAIL(&job->error, TSM_ERROR_USAGE, "feature %zu has been given already",
                        feature);
    if (state == RUNNING) {
        job->state = FAILED;
        tsm_status status = change_state(job, tsm_pipeline_wait_for(&job->run, feature), RUNNING);
        if (status != TSM_OK)
            return status;
    }
    tsm_assemble_feature(&job->run.assembler, feature);
    tsm_status status = give_written(job, wkb, size);
    if (status == TSM_OK && job->run.uses_left) {
        tsm_pipeline_release(&job->run, feature);
        job->layer.features.at[feature].is_spent = true;
    }
    return status;
}

double tsm_job_figure(const tsm_job *job, const char *name)
{
    if (!job || !name)
        return NAN;
    bool is_known_early = strcmp(name, "tolerance") == 0 || strcmp(name, "least_tolerance") == 0 ||
                          strcmp(name, "max_deviation") == 0 || strcmp(name, "precision") == 0;
    return job->state == FINISHED || (job->state == RUNNING && is_known_early)
               ? tsm_figures_get(&job->run.figures, name)
               : NAN;
}

static tsm_status give_line(tsm_job *job, const tsm_point *points, size_t count,
                            const unsigned char **wkb, size_t *size)
{
    tsm_wkb_writer *writer = &job->run.assembler.wkb;
    tsm_wkb_restart(writer);
    tsm_wkb_put_header(writer, TSM_WKB_LINESTRING, 0);
    tsm_wkb_put_count(writer, count);
    tsm_wkb_put_vertices(writer, points, NULL, count, 0);
    return give_written(job, wkb, size);
}

/* Hands out a flagged stretch as a LineString. */
static tsm_status give_flagged(tsm_job *job, tsm_flag_kind kind, size_t index, size_t *feature,
                               const unsigned char **wkb, size_t *size)
{
    if (!can_give(job, FINISHED, index, job ? job->run.stats.flagged[kind].count : 0, wkb, size) ||
        !is_usable(job, FINISHED, feature != NULL))
        return TSM_ERROR_USAGE;
    tsm_run *run = &job->run;
    tsm_flagged_stretch stretch = run->stats.flagged[kind].at[index];
    *feature =
        kind == TSM_TOO_COARSE ? stretch.feature : run->prepared.graph.edges[stretch.edge].feature;
    return give_line(job, run->lines[stretch.edge].points + stretch.first, stretch.count, wkb,
                     size);
}

tsm_status tsm_job_unsmoothed(tsm_job *job, size_t index, size_t *feature,
                              const unsigned char **wkb, size_t *size)
{
    return give_flagged(job, TSM_UNSMOOTHED, index, feature, wkb, size);
}

const char *tsm_job_unsmoothed_reason(const tsm_job *job, size_t index)
{
    const tsm_flagged_stretches *flagged =
        job && job->state == FINISHED ? &job->run.stats.flagged[TSM_UNSMOOTHED] : NULL;
    if (!flagged || index >= flagged->count)
        return NULL;
    return flagged->at[index].reason ? flagged->at[index].reason : "no curve could be certified";
}

tsm_status tsm_job_off_band(tsm_job *job, size_t index, size_t *feature, const unsigned char **wkb,
                            size_t *size)
{
    return give_flagged(job, TSM_OFF_BAND, index, feature, wkb, size);
}

tsm_status tsm_job_removed(tsm_job *job, size_t index, size_t *feature, const unsigned char **wkb,
                           size_t *size)
{
    if (!can_give(job, FINISHED, index, job ? job->run.prepared.sieved.removals.count : 0, wkb,
                  size) ||
        !is_usable(job, FINISHED, feature != NULL))
        return TSM_ERROR_USAGE;
    const tsm_sieved *sieved = &job->run.prepared.sieved;
    tsm_removal removal = sieved->removals.at[index];
    *feature = removal.feature;
    return give_line(job, sieved->points.at + removal.first, removal.count, wkb, size);
}

const char *tsm_job_removed_reason(const tsm_job *job, size_t index)
{
    const tsm_sieved *sieved = job && job->state == FINISHED ? &job->run.prepared.sieved : NULL;
    return sieved && index < sieved->removals.count
               ? tsm_removal_reason(sieved->removals.at[index].kind)
               : NULL;
}

int tsm_job_is_dropped(const tsm_job *job, size_t feature)
{
    return job && (job->state == RUNNING || job->state == FINISHED) &&
           feature < job->layer.features.count && job->layer.features.at[feature].is_dropped;
}

tsm_status tsm_job_too_coarse(tsm_job *job, size_t index, size_t *feature,
                              const unsigned char **wkb, size_t *size)
{
    return give_flagged(job, TSM_TOO_COARSE, index, feature, wkb, size);
}

const char *tsm_job_too_coarse_reason(const tsm_job *job, size_t index)
{
    bool exists =
        job && job->state == FINISHED && index < job->run.stats.flagged[TSM_TOO_COARSE].count;
    return exists ? job->run.stats.flagged[TSM_TOO_COARSE].at[index].reason : NULL;
}

/* The hint, or one that is all NULL. */
static tsm_hint hint_at(const tsm_job *job, size_t index)
{
    bool exists = job && job->state == FINISHED && index < job->run.prepared.hints.count;
    return exists ? *job->run.prepared.hints.at[index] : (tsm_hint){0};
}

const char *tsm_job_hint(const tsm_job *job, size_t index)
{
    return hint_at(job, index).text;
}

const char *tsm_job_hint_name(const tsm_job *job, size_t index)
{
    return hint_at(job, index).name;
}

const char *tsm_job_hint_option(const tsm_job *job, size_t index)
{
    return hint_at(job, index).option;
}

int tsm_job_hint_is_warning(const tsm_job *job, size_t index)
{
    return hint_at(job, index).is_warning;
}

tsm_status tsm_job_keep_zones(tsm_job *job)
{
    if (!is_usable(job, COLLECTING, true))
        return TSM_ERROR_USAGE;
    job->options.keeps_zones = true;
    return TSM_OK;
}

tsm_status tsm_job_zone(tsm_job *job, size_t index, size_t *feature, const unsigned char **wkb,
                        size_t *size)
{
    if (!can_give(job, FINISHED, index, job ? job->run.written_edges.count : 0, wkb, size) ||
        !is_usable(job, FINISHED, feature != NULL))
        return TSM_ERROR_USAGE;
    if (!job->options.keeps_zones)
        return TSM_FAIL(&job->error, TSM_ERROR_USAGE, "the job was not asked to keep its zones");
    tsm_run *run = &job->run;
    uint32_t edge = run->written_edges.at[index];
    *feature = run->prepared.graph.edges[edge].feature;
    tsm_wkb_restart(&run->assembler.wkb);
    tsm_status status = tsm_zones_put_polygon(&run->zones, edge, &run->assembler.wkb);
    return status == TSM_OK ? give_written(job, wkb, size) : explain(job, status);
}

tsm_status tsm_job_keep_splines(tsm_job *job)
{
    if (!is_usable(job, COLLECTING, true))
        return TSM_ERROR_USAGE;
    job->options.keeps_splines = true;
    return TSM_OK;
}

size_t tsm_job_spline_count(const tsm_job *job, size_t edge)
{
    bool exists = job && job->state == FINISHED && edge < job->run.written_edges.count;
    return exists ? job->run.lines[job->run.written_edges.at[edge]].spline_count : 0;
}

tsm_status tsm_job_spline(tsm_job *job, size_t edge, size_t index, unsigned *degree, size_t *count,
                          const double **knots, const double **controls)
{
    if (count)
        *count = 0;
    if (!is_usable(job, FINISHED, degree && count && knots && controls))
        return TSM_ERROR_USAGE;
    if (!job->options.keeps_splines)
        return TSM_FAIL(&job->error, TSM_ERROR_USAGE, "the job was not asked to keep its splines");
    if (index >= tsm_job_spline_count(job, edge))
        return TSM_FAIL(&job->error, TSM_ERROR_USAGE, "edge %zu has no spline %zu", edge, index);
    const tsm_spline *spline = &job->run.lines[job->run.written_edges.at[edge]].splines[index];
    *degree = (unsigned)tsm_spline_degree(spline);
    *count = spline->controls.count;
    *knots = spline->knots.at;
    *controls = (const double *)spline->controls.at;
    return TSM_OK;
}

static bool is_lower_edge(const void *edge, const void *other)
{
    return *(const uint32_t *)edge < *(const uint32_t *)other;
}

tsm_status tsm_job_path_edges(tsm_job *job, size_t feature, size_t path, const ptrdiff_t **edges,
                              size_t *count)
{
    if (count)
        *count = 0;
    if (!is_usable(job, FINISHED, edges && count))
        return TSM_ERROR_USAGE;
    if (feature >= job->layer.features.count || path >= tsm_layer_paths_of(&job->layer, feature))
        return TSM_FAIL(&job->error, TSM_ERROR_USAGE, "feature %zu has no path %zu", feature, path);
    const tsm_graph *graph = &job->run.prepared.graph;
    const uint32_t *first = graph->first_use + job->layer.features.at[feature].first_path + path;
    job->path_edges.count = 0;
    for (uint32_t u = first[0]; u < first[1]; u++) {
        tsm_use use = graph->uses[u];
        ptrdiff_t edge =
            (ptrdiff_t)TSM_COUNT_BEFORE(job->run.written_edges, is_lower_edge, &use.edge);
        if (!job->layer.features.at[feature].is_barrier && tsm_graph_is_written(graph, use.edge) &&
            !TSM_PUSH(job->path_edges, use.reversed ? -1 - edge : edge))
            return explain(job, TSM_ERROR_MEMORY);
    }
    *edges = job->path_edges.at;
    *count = job->path_edges.count;
    return TSM_OK;
}
