#include "io/tiles/zooms.h"

#include "io/crs/crs.h"
#include "io/crs/mercator.h"
#include "io/result.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

enum { LEAST_EXTENT = 1024, MOST_EXTENT = 1 << 20 };

/* ---- The arguments ---- */

/* Takes a zoom from the start of the text. Returns -1 if there is none. */
static int zoom_take(const char **text)
{
    char *end;
    long zoom = **text >= '0' && **text <= '9' ? strtol(*text, &end, 10) : TILE_ZOOMS;
    if (zoom >= TILE_ZOOMS)
        return -1;
    *text = end;
    return (int)zoom;
}

static bool options_refuse(CSLConstList given, const char *flag, const char *const *keys,
                           messages *m)
{
    for (; *keys; keys++) {
        if (CSLFetchNameValue(given, *keys))
            return messages_fail(m, "-zooms does not go with %s%s: it decides that for each zoom",
                                 flag, *keys);
    }
    return true;
}

static bool zooms_check_options(CSLConstList job_options, const source_options *from,
                                const destination_options *to, messages *m)
{
    static const char *const of_job[] = {"precision", "max_vertices", NULL};
    static const char *const of_tiler[] = {"MINZOOM",
                                           "MAXZOOM",
                                           "CONF",
                                           "SIMPLIFICATION",
                                           "SIMPLIFICATION_MAX_ZOOM",
                                           "MAX_SIZE",
                                           "MAX_FEATURES",
                                           "TILING_SCHEME",
                                           NULL};
    if (from->tolerance_field)
        return messages_fail(m, "-zooms does not go with -tolerance_field");
    if (to->has_arcs)
        return messages_fail(m, "-zooms does not go with -as arcs: tiles have none");
    return options_refuse(job_options, "-", of_job, m) &&
           options_refuse(to->dataset_options, "-dsco ", of_tiler, m) &&
           options_refuse(to->layer_options, "-lco ", of_tiler, m);
}

/* Returns a whole number that a dataset creation option gives, or -1. */
static double option_count(const destination_options *to, const char *key, const char *usual)
{
    const char *text = CSLFetchNameValueDef(to->dataset_options, key, usual);
    return CPLGetValueType(text) == CPL_VALUE_INTEGER ? CPLAtof(text) : -1;
}

static bool zooms_set_grids(zooms *z, const destination_options *to, messages *m)
{
    double extent = option_count(to, "EXTENT", "4096");
    if (extent < LEAST_EXTENT || extent > MOST_EXTENT || fmod(extent, 2) != 0)
        return messages_fail(m, "-zooms needs an even EXTENT from %d to %d", LEAST_EXTENT,
                             MOST_EXTENT);
    /* GDAL's own is 5 pixels. */
    double buffer = option_count(to, "BUFFER", CPLSPrintf("%d", 5 * (int)extent / TILE_PIXELS));
    if (buffer < 1 || 2 * buffer >= extent)
        return messages_fail(m, "-zooms needs a BUFFER from 1 to under half the EXTENT");
    for (int i = 0; i < z->count; i++) {
        double half_world = ldexp(extent / 2, z->lowest + i);
        z->at[i].level =
            (level){.zoom = z->lowest + i,
                    .grid = {MERCATOR_HALF_WORLD / half_world, half_world, extent, buffer}};
    }
    return true;
}

bool zooms_parse(zooms *z, const char *text, CSLConstList job_options, const source_options *from,
                 const destination_options *to, messages *m)
{
    const char *rest = text;
    int lowest = zoom_take(&rest), highest = lowest;
    if (*rest == '-') {
        rest++;
        highest = zoom_take(&rest);
    }
    if (*rest || lowest < 0 || highest < lowest)
        return messages_fail(m, "-zooms takes rising zooms from 0 to %d, as in 0-8, not '%s'",
                             TILE_ZOOMS - 1, text);
    *z = (zooms){.lowest = lowest, .count = highest - lowest + 1, .jobs.options = job_options};
    return zooms_check_options(job_options, from, to, m) && zooms_set_grids(z, to, m);
}

/* ---- Planning ---- */

/* Without limits, the tiler never thins a tile that it finds too large. */
static char **options_add_for_tiler(char **options, const zooms *z)
{
    options = CSLSetNameValue(options, "MINZOOM", CPLSPrintf("%d", z->lowest));
    options = CSLSetNameValue(options, "MAXZOOM", CPLSPrintf("%d", z->lowest + z->count - 1));
    options = CSLSetNameValue(options, "BUFFER", CPLSPrintf("%.0f", z->at->level.grid.buffer));
    options = CSLSetNameValue(options, "MAX_SIZE", "2147483647");
    return CSLSetNameValue(options, "MAX_FEATURES", "2147483647");
}

bool zooms_plan(zooms *z, tsm_job **job, source *s, destination *d, destination_options *to,
                messages *m)
{
    if (!(d->format.traits & FORMAT_TILES))
        return messages_fail(m,
                             "-zooms is for tiles, not %s: write .mbtiles or .pmtiles, or a "
                             "folder with -f MVT",
                             d->format.name);
    if (!validity_is_available())
        return messages_fail(m, "-zooms needs a GDAL that is built with GEOS");
    if (!crs_target_tiles(s, m) || !jobs_take_tolerance(&z->jobs, m))
        return false;
    d->format.traits |= FORMAT_EXACT;
    to->dataset_options = options_add_for_tiler(to->dataset_options, z);
    tsm_job_free(*job);
    *job = jobs_new(&z->jobs, z->at[z->count - 1].level.grid, m);
    return *job != NULL;
}

static int zooms_on_progress(double done, void *data)
{
    const zooms *z = data;
    return z->progress((z->done_count + done) / z->count, z->progress_data);
}

bool zooms_start(zooms *z, store highest, const source *s, tsm_progress_fn progress, void *data,
                 messages *m)
{
    if (z->count == 0)
        return true;
    z->progress = progress;
    z->progress_data = data;
    tsm_job_set_progress(highest.owner, zooms_on_progress, z);
    return jobs_take_inputs(&z->jobs, highest.inputs, s, m) &&
           jobs_complete(&z->jobs, highest.owner, z->at[z->count - 1].level.grid, s, m);
}

/* ---- Writing ---- */

/* Writes the results of a started job, finishes it, and keeps its figures. */
static bool zoom_write(zoom_outcome *o, store results, destination *d, const source *s, messages *m)
{
    tsm_job *job = results.owner;
    if (!level_write(&o->level, results, d, s, m))
        return false;
    if (tsm_job_finish(job) != TSM_OK)
        return result_fail(job, s, m);
    size_t count = 0;
    while (tsm_figure_name(count))
        count++;
    o->figures = CPLCalloc(count, sizeof *o->figures);
    for (size_t i = 0; i < count; i++)
        o->figures[i] = tsm_job_figure(job, tsm_figure_name(i));
    return true;
}

static bool zoom_smooth_and_write(zooms *z, zoom_outcome *o, destination *d, const source *s,
                                  messages *m)
{
    tsm_job *job = jobs_new(&z->jobs, o->level.grid, m);
    if (!job)
        return false;
    tsm_job_set_progress(job, zooms_on_progress, z);
    bool ok = jobs_fill(&z->jobs, job, s, m) && jobs_complete(&z->jobs, job, o->level.grid, s, m) &&
              (tsm_job_start(job) == TSM_OK || result_fail(job, s, m)) &&
              zoom_write(o, store_of_job(job), d, s, m);
    tsm_job_free(job);
    return ok;
}

static void zooms_warn(const zooms *z, messages *m)
{
    char crowded[MESSAGE_SIZE / 2] = "", repaired[MESSAGE_SIZE / 2] = "";
    for (const zoom_outcome *o = z->at; o < z->at + z->count; o++) {
        double places = zoom_count_coarse_places(o);
        if (places > 0)
            CPLStrlcat(crowded, CPLSPrintf(", %.0f at zoom %d", places, o->level.zoom),
                       sizeof crowded);
        if (o->level.repaired_count > 0)
            CPLStrlcat(repaired,
                       CPLSPrintf(", %zu at zoom %d", o->level.repaired_count, o->level.zoom),
                       sizeof repaired);
    }
    if (*crowded)
        messages_warn(m, "in some places the tiles' grid is too coarse to keep the promises:%s",
                      crowded + 1);
    if (*repaired)
        messages_warn(m, "invalid polygons were repaired for the tiles, and may have lost parts:%s",
                      repaired + 1);
}

bool zooms_write(zooms *z, store highest, destination *d, const source *s, messages *m)
{
    bool ok = zoom_write(&z->at[z->count - 1], highest, d, s, m);
    for (z->done_count = 1; ok && z->done_count < z->count; z->done_count++)
        ok = zoom_smooth_and_write(z, &z->at[z->count - 1 - z->done_count], d, s, m);
    if (ok)
        zooms_warn(z, m);
    return ok;
}

double zoom_figure(const zoom_outcome *o, const char *name)
{
    for (size_t i = 0; tsm_figure_name(i); i++) {
        if (EQUAL(tsm_figure_name(i), name))
            return o->figures[i] + (EQUAL(name, "max_deviation") ? o->level.clips.shift : 0);
    }
    return NAN;
}

double zoom_count_coarse_places(const zoom_outcome *o)
{
    return zoom_figure(o, "too_coarse_stretches") + (double)o->level.clips.forced;
}

void zooms_free(zooms *z)
{
    for (int i = 0; i < z->count; i++)
        CPLFree(z->at[i].figures);
    free(z->jobs.boxes.at);
    *z = (zooms){0};
}
