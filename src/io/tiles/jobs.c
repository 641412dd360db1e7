#include "io/tiles/jobs.h"

#include "io/crs/mercator.h"
#include "io/geometry.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

/* In square pixels: what is smaller goes, unless -min_area says otherwise. */
#define USUAL_MIN_AREA 0.25

static double pixel_of(tile_grid grid)
{
    return grid.step * grid.extent / TILE_PIXELS;
}

static bool job_check(const tsm_job *job, tsm_status status, messages *m)
{
    return status == TSM_OK || messages_fail(m, "%s", tsm_job_error(job));
}

static bool job_set(tsm_job *job, const char *name, const char *value, messages *m)
{
    return job_check(job, tsm_job_set_option(job, name, value), m);
}

static bool job_set_number(tsm_job *job, const char *name, double value, messages *m)
{
    return job_set(job, name, CPLSPrintf("%.17g", value), m);
}

/* A job without features reads the units as any other does. */
bool jobs_take_tolerance(zoom_jobs *jobs, messages *m)
{
    const char *length = CSLFetchNameValue(jobs->options, "tolerance");
    const char *scale = CSLFetchNameValue(jobs->options, "scale");
    if (!length && !scale)
        return true;
    tsm_job *empty = tsm_job_new();
    if (!empty)
        return messages_fail(m, "out of memory");
    bool ok = job_check(empty, tsm_job_set_unit(empty, 1), m) &&
              (!length || job_set(empty, "tolerance", length, m)) &&
              (!scale || job_set(empty, "scale", scale, m)) &&
              job_check(empty, tsm_job_run(empty), m);
    jobs->least_tolerance = tsm_job_figure(empty, "tolerance");
    tsm_job_free(empty);
    return ok;
}

static bool job_set_options(tsm_job *job, const zoom_jobs *jobs, tile_grid grid, messages *m)
{
    double pixel = pixel_of(grid);
    double tolerance = fmax(pixel, jobs->least_tolerance) - CLIPS_MOST_SHIFT * grid.step;
    bool ok = job_check(job, tsm_job_set_unit(job, 1), m) &&
              job_set_number(job, "tolerance", tolerance, m) &&
              job_set_number(job, "precision", grid.step, m) &&
              job_set_number(job, "min_area", USUAL_MIN_AREA * pixel * pixel, m);
    for (CSLConstList option = jobs->options; ok && option && *option; option++) {
        char *name = NULL;
        const char *value = CPLParseNameValue(*option, &name);
        ok = EQUAL(name, "tolerance") || EQUAL(name, "scale") || job_set(job, name, value, m);
        CPLFree(name);
    }
    return ok;
}

tsm_job *jobs_new(const zoom_jobs *jobs, tile_grid grid, messages *m)
{
    tsm_job *job = tsm_job_new();
    if (job ? job_set_options(job, jobs, grid, m) : messages_fail(m, "out of memory"))
        return job;
    tsm_job_free(job);
    return NULL;
}

bool jobs_take_inputs(zoom_jobs *jobs, const copies *inputs, const source *s, messages *m)
{
    jobs->inputs = inputs;
    return specks_list_boxes(&jobs->boxes, inputs, s->end_slot) ||
           messages_fail(m, "out of memory");
}

bool jobs_fill(const zoom_jobs *jobs, tsm_job *job, const source *s, messages *m)
{
    store to = store_of_job(job);
    for (size_t slot = 0; slot < s->end_slot || slot < jobs->inputs->slots.count; slot++) {
        int layer_index;
        const row *r = source_find_slot(s, slot, &layer_index);
        wkb_copy copy = copies_get(jobs->inputs, slot);
        store_add_fn add = !r ? to.add_barrier : r->is_locked ? to.add_locked : to.add;
        const char *cause = add(job, copy.wkb, copy.size);
        if (cause)
            return messages_fail(m, "%s", cause);
    }
    return true;
}

/* With the edge of the world as a barrier, what is cut along 180 degrees stays straight there, and
 * what runs out towards a pole gets a vertex where it does. Independent features take no
 * barrier, and are only clipped. */
static bool job_add_world_edge(tsm_job *job, messages *m)
{
    OGRGeometryH edge = OGR_G_ForceToMultiLineString(mercator_world());
    wkb_buffer buffer = {0};
    const char *cause = geometry_store(edge, store_of_job(job).add_barrier, job, &buffer);
    OGR_G_DestroyGeometry(edge);
    free(buffer.at);
    return !cause || messages_fail(m, "%s", cause);
}

bool jobs_complete(const zoom_jobs *jobs, tsm_job *job, tile_grid grid, const source *s,
                   messages *m)
{
    double pixel = pixel_of(grid);
    bool drops =
        !CSLFetchNameValue(jobs->options, "min_area") && specks_are_crowded(&jobs->boxes, pixel);
    bool needs_edge = !CPLFetchBool(jobs->options, "independent", false) &&
                      !mercator_holds(source_extent(s), fmax(pixel, jobs->least_tolerance));
    return (!drops || job_set(job, "drop_features", "true", m)) &&
           (!needs_edge || job_add_world_edge(job, m));
}
