#include "smoothing.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "toposmooth.h"

static bool set_number(tsm_job *job, const char *name, double value)
{
    char text[32];
    snprintf(text, sizeof text, "%.17g", value);
    return tsm_job_set_option(job, name, text) == TSM_OK;
}

static bool set_options(tsm_job *job, settings options)
{
    const char *method = getenv("PROPERTY_METHOD");
    return (!method || tsm_job_set_option(job, "method", method) == TSM_OK) &&
           (options.tolerance == 0 || set_number(job, "tolerance", options.tolerance)) &&
           set_number(job, "max_angle", options.max_angle) &&
           set_number(job, "threads", options.threads) &&
           (!options.moves_junctions || tsm_job_set_options(job, "move_junctions=on") == TSM_OK) &&
           (!options.as || tsm_job_set_options(job, options.as->options) == TSM_OK);
}

/* On a sphere where one unit of y is a metre. Returns the most units that a metre can be. */
static double put_on_globe(tsm_job *job, const layer *input, double tolerance)
{
    double top = 2;
    for (size_t i = 0; i < input->path_count; i++)
        for (size_t k = 0; k < input->paths[i].count; k++)
            top = fmax(top, fmax(fabs(input->paths[i].at[k].y), fabs(input->paths[i].at[k].x) / 2));
    double degrees = TOP_LATITUDE / (top + tolerance + 3);
    tsm_job_set_ellipsoid(job, 180 / M_PI / degrees, 0, degrees);
    return 1 / cos(TOP_LATITUDE * M_PI / 180);
}

static bool add_features(tsm_job *job, const layer *input)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0; status == TSM_OK && i < input->feature_count; i++) {
        size_t size;
        unsigned char *wkb = GEOSGeomToWKB_buf(input->features[i], &size);
        status = tsm_job_add(job, wkb, size);
        GEOSFree(wkb);
    }
    return status == TSM_OK;
}

static bool add_if_read(layer *to, GEOSGeometry *feature)
{
    if (feature)
        layer_add(to, feature);
    return feature != NULL;
}

static bool read_features(tsm_job *job, size_t count, const form *as, outcome *result)
{
    for (size_t i = 0; i < count; i++) {
        const unsigned char *wkb;
        size_t size;
        if (tsm_job_result(job, i, &wkb, &size) != TSM_OK ||
            !add_if_read(&result->output, as && as->read ? as->read(wkb, size, result)
                                                         : GEOSGeomFromWKB_buf(wkb, size)))
            return false;
    }
    return true;
}

typedef tsm_status (*stretch_fn)(tsm_job *, size_t, size_t *, const unsigned char **, size_t *);

static bool read_stretches(tsm_job *job, const char *figure, stretch_fn get, layer *stretches)
{
    size_t count = (size_t)tsm_job_figure(job, figure);
    for (size_t i = 0; i < count; i++) {
        const unsigned char *wkb;
        size_t feature, size;
        if (get(job, i, &feature, &wkb, &size) != TSM_OK ||
            !add_if_read(stretches, GEOSGeomFromWKB_buf(wkb, size)) ||
            stretches->path_count != i + 1)
            return false;
        stretches->paths[i].feature = feature;
    }
    return true;
}

typedef struct {
    clock_t start;
    bool expired;
} patience;

/* These runs take milliseconds. One that never ends should fail with its layer printed, and not
 * hang the suite. Processor time does not depend on what else the machine is doing. */
static int cancel_a_runaway(double done, void *data)
{
    enum { PROCESSOR_SECONDS = 20 };
    patience *left = data;
    (void)done;
    left->expired = (clock() - left->start) / CLOCKS_PER_SEC >= PROCESSOR_SECONDS;
    return left->expired;
}

outcome smooth(const layer *input, settings options)
{
    outcome result = {0};
    patience left = {clock(), false};
    tsm_job *job = tsm_job_new();
    tsm_job_set_progress(job, cancel_a_runaway, &left);
    result.units_per_length =
        options.as && options.as->is_on_globe ? put_on_globe(job, input, options.tolerance) : 1;
    if (!set_options(job, options) || !add_features(job, input) || tsm_job_run(job) != TSM_OK)
        snprintf(result.error, sizeof result.error, "refused: %s", tsm_job_error(job));
    else if (!read_features(job, input->feature_count, options.as, &result) ||
             !read_stretches(job, "unsmoothed_stretches", tsm_job_unsmoothed, &result.unsmoothed) ||
             !read_stretches(job, "too_coarse_stretches", tsm_job_too_coarse, &result.too_coarse))
        snprintf(result.error, sizeof result.error, "unreadable result: %s", tsm_job_error(job));
    result.never_ended = left.expired;
    result.tolerance = tsm_job_figure(job, "tolerance");
    result.max_deviation = tsm_job_figure(job, "max_deviation");
    result.unsmoothed_share = tsm_job_figure(job, "unsmoothed_share");
    result.off_band_share = tsm_job_figure(job, "off_band_share");
    result.areas_missed = tsm_job_figure(job, "areas_missed");
    result.arcs = tsm_job_figure(job, "arcs");
    result.output_vertices = tsm_job_figure(job, "output_vertices");
    tsm_job_free(job);
    return result;
}

void outcome_free(outcome *result)
{
    layer_free(&result->output);
    layer_free(&result->unsmoothed);
    layer_free(&result->too_coarse);
    layer_free(&result->pieces);
}
