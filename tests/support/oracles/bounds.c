#include "bounds.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "toposmooth.h"

typedef tsm_status (*stretch_getter)(tsm_job *, size_t, size_t *, const unsigned char **, size_t *);

bounds bounds_by_side(double left, double right)
{
    return (bounds){left, right, left, right, 0};
}

double bounds_near_limit(bounds limits, bool of_polygons)
{
    return fmax(0, of_polygons ? -fmin(limits.outside, limits.inside)
                               : -fmin(limits.left, limits.right));
}

static bool prepare(tsm_job *job, const layer *input, bounds b, int threads)
{
    char text[256];
    snprintf(text, sizeof text,
             "left=%.17g right=%.17g outside=%.17g inside=%.17g clearance=%.17g threads=%d", b.left,
             b.right, b.outside, b.inside, b.clearance, threads);
    const char *method = getenv("PROPERTY_METHOD");
    tsm_status status = tsm_job_set_options(job, text);
    if (status == TSM_OK && method)
        status = tsm_job_set_option(job, "method", method);
    for (size_t i = 0; status == TSM_OK && i < input->feature_count; i++) {
        size_t size;
        unsigned char *wkb = GEOSGeomToWKB_buf(input->features[i], &size);
        status = tsm_job_add(job, wkb, size);
        GEOSFree(wkb);
    }
    return status == TSM_OK;
}

static bool add_wkb(layer *to, const unsigned char *wkb, size_t size)
{
    GEOSGeometry *feature = GEOSGeomFromWKB_buf(wkb, size);
    if (feature)
        layer_add(to, feature);
    return feature != NULL;
}

static bool read_stretches(tsm_job *job, const char *figure, stretch_getter get, layer *stretches)
{
    for (size_t i = 0; i < (size_t)tsm_job_figure(job, figure); i++) {
        const unsigned char *wkb;
        size_t feature, size;
        if (get(job, i, &feature, &wkb, &size) != TSM_OK || !add_wkb(stretches, wkb, size) ||
            stretches->path_count != i + 1)
            return false;
        stretches->paths[i].feature = feature;
    }
    return true;
}

static bool read_results(tsm_job *job, size_t count, bounded_outcome *result)
{
    for (size_t i = 0; i < count; i++) {
        const unsigned char *wkb;
        size_t size;
        if (tsm_job_result(job, i, &wkb, &size) != TSM_OK ||
            !add_wkb(&result->common.output, wkb, size))
            return false;
    }
    result->common.tolerance = tsm_job_figure(job, "tolerance");
    result->common.max_deviation = tsm_job_figure(job, "max_deviation");
    result->common.unsmoothed_share = tsm_job_figure(job, "unsmoothed_share");
    result->off_band_share = tsm_job_figure(job, "off_band_share");
    return read_stretches(job, "unsmoothed_stretches", tsm_job_unsmoothed,
                          &result->common.unsmoothed) &&
           read_stretches(job, "off_band_stretches", tsm_job_off_band, &result->off_band);
}

/* These runs take milliseconds. One that never ends should fail, and not hang the suite. */
static int cancel_a_runaway(double done, void *start)
{
    enum { PROCESSOR_SECONDS = 20 };
    (void)done;
    return (clock() - *(clock_t *)start) / CLOCKS_PER_SEC >= PROCESSOR_SECONDS;
}

bounded_outcome smooth_within(const layer *input, bounds limits, int threads)
{
    bounded_outcome result = {0};
    clock_t start = clock();
    tsm_job *job = tsm_job_new();
    tsm_job_set_progress(job, cancel_a_runaway, &start);
    if (!prepare(job, input, limits, threads) || tsm_job_run(job) != TSM_OK ||
        !read_results(job, input->feature_count, &result))
        snprintf(result.common.error, sizeof result.common.error, "no result: %s",
                 tsm_job_error(job));
    tsm_job_free(job);
    return result;
}

void bounded_outcome_free(bounded_outcome *result)
{
    outcome_free(&result->common);
    layer_free(&result->off_band);
}
