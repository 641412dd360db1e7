/* The main command: plan, read, smooth, write. */
#include "cli/run.h"
#include "cli/summary.h"
#include "geom/point.h"
#include "io/crs/crs.h"
#include "io/crs/measure.h"
#include "io/input/locks.h"
#include "io/input/source_open.h"
#include "io/input/tolerance_field.h"
#include "io/output/checks.h"
#include "io/output/rounding.h"
#include "io/output/write.h"
#include "io/preview/preview.h"

static const char introduction[] =
    "Usage: toposmooth [OPTION...] DST SRC [LAYER...]\n"
    "\n"
    "Smooths the lines and polygons of SRC into DST. No path moves further than the\n"
    "tolerance, shared boundaries stay shared, and nothing comes to cross or vanish.\n"
    "The LAYERs named, or else all, are smoothed together. DST comes first, as in\n"
    "ogr2ogr, and both may be in any vector format that GDAL has.\n";

static const char examples[] =
    "\n"
    "Examples:\n"
    "  Smooth a coast, moving it by at most 200 m:\n"
    "    toposmooth -tolerance 200m smooth.shp coast.shp\n"
    "  Smooth two layers together, so that the rivers still meet the coast:\n"
    "    toposmooth -tolerance 50 smooth.gpkg map.gpkg coast rivers\n"
    "  Add a smoothed layer beside its source, and keep the figures:\n"
    "    toposmooth -update -nln smooth -report run.json map.gpkg map.gpkg lakes\n"
    "\n"
    "toposmooth pack and toposmooth unpack store 3D lines compactly, and have a\n"
    "--help of their own. Write a DST of either name as ./pack or ./unpack.\n";

/* Where the bar stands after reading, as on a large shapefile. */
static const double BAR_READ = 0.1;

static const char *option_set(run *r, const char *name, const char *value)
{
    return tsm_job_set_option(r->job, name, value) == TSM_OK ? NULL : tsm_job_error(r->job);
}

/* Tiles have their own grids, and TopoJSON is small only on one. */
static bool smooth_plan_grid(run *r)
{
    arguments *a = &r->arguments;
    if (a->zoom_range)
        return zooms_plan(&a->zooms, &r->job, &r->source, &r->destination, &a->destination,
                          &r->messages);
    bool needs_one =
        (r->destination.format.traits & FORMAT_TOPOJSON) && !arguments_value(a, "precision");
    const char *cause = needs_one ? option_set(r, "precision", "auto") : NULL;
    return !cause || messages_fail(&r->messages, "%s", cause);
}

/* Opens SRC and DST, and refuses all that can be refused without reading a feature. */
static bool smooth_plan(run *r)
{
    arguments *a = &r->arguments;
    const format *f = &r->destination.format;
    messages *m = &r->messages;
    a->source.keeps_native_data =
        format_is_geojson(a->destination.format_name, a->destination.name);
    return source_open(&r->source, &a->source, m) && tolerance_field_find(&r->source, m) &&
           locks_open(&r->source, m) &&
           output_plan(&r->destination, &a->destination, &r->source, m) &&
           (!(f->traits & FORMAT_LONLAT) || crs_target_wgs84(&r->source, f->name, m)) &&
           smooth_plan_grid(r) && run_reserve(r) && output_open(&r->destination, &r->source, m);
}

/* Returns the job as a store, which keeps copies for what needs them. */
static store smooth_store(run *r)
{
    store geometries = store_of_job(r->job);
    geometries.inputs = r->arguments.preview || r->arguments.zoom_range ? &r->inputs : NULL;
    geometries.results = r->arguments.preview ? &r->results : NULL;
    return geometries;
}

static bool source_has_type(const source *s, OGRwkbGeometryType type)
{
    unsigned types = 1U << type | 1U << OGR_GT_GetCollection(type) | 1U << wkbGeometryCollection;
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            if (l->columns[i].types & types)
                return true;
        }
    }
    return false;
}

/* Notes where the tolerance came from. The default one matters only on a side that the arguments
 * leave without a limit. */
static void smooth_note_tolerance_origin(outcome *o, const arguments *a, const source *s)
{
    static const struct {
        const char *name;
        OGRwkbGeometryType type;
    } sides[] = {{"left", wkbLineString},
                 {"right", wkbLineString},
                 {"inside", wkbPolygon},
                 {"outside", wkbPolygon}};
    bool has_free_side = false;
    for (size_t i = 0; i < sizeof sides / sizeof *sides; i++) {
        bool exists = source_has_type(s, sides[i].type),
             is_given = arguments_value(a, sides[i].name);
        o->has_limits |= exists && is_given;
        has_free_side |= exists && !is_given;
    }
    o->scale = arguments_value(a, "scale");
    o->tolerance_field = a->source.tolerance_field;
    bool is_taken = !a->zoom_range && (!o->tolerance_field || s->common_count > 0) &&
                    !arguments_value(a, "max_vertices");
    o->tolerance_derived = is_taken && !arguments_value(a, "tolerance") && !o->scale &&
                           (has_free_side || !o->has_limits);
}

/* Fails if most of the layer was left as it is because the tolerance is too small for double
 * precision. The output would only be a copy. */
static bool smooth_check_resolved(const tsm_job *job, const source *s, messages *m)
{
    double tolerance = tsm_job_figure(job, "tolerance"),
           least = TSM_RESOLUTION * measure_magnitude(s);
    return tolerance >= least || tsm_job_figure(job, "unsmoothed_share") <= 0.5 ||
           messages_fail(m,
                         "the tolerance %g is too small for double precision at these coordinates: "
                         "it must be above about %.2g",
                         tolerance, least);
}

/* Starts the job, whose threads go on while the features are written. */
static bool smooth_start(run *r)
{
    source *s = &r->source;
    messages *m = &r->messages;
    progress_stage(&r->progress, 1);
    tsm_job_set_progress(r->job, progress_on_job, &r->progress);
    if (!measure_inform_job(crs_of_source(s), r->job, m) ||
        !zooms_start(&r->arguments.zooms, smooth_store(r), s, progress_on_job, &r->progress, m))
        return false;
    if (!arguments_value(&r->arguments, "precision") &&
        !rounding_impose(&r->destination, s, r->job, m))
        return false;
    if (tsm_job_start(r->job) != TSM_OK)
        return result_fail(r->job, s, m);
    r->destination.grid = tsm_job_figure(r->job, "precision");
    if (!rounding_check(&r->destination, s, m))
        return false;
    measure_grow_extents(s, tsm_job_figure(r->job, "max_deviation"));
    return true;
}

/* Writes the features as they become ready, and waits for the job to end. The job alone moves the
 * bar. */
static bool smooth_write_results(run *r)
{
    source *s = &r->source;
    messages *m = &r->messages;
    if (r->arguments.zoom_range)
        return zooms_write(&r->arguments.zooms, smooth_store(r), &r->destination, s, m);
    return write_layers(&r->destination, s, smooth_store(r), GDALDummyProgress, NULL, m) &&
           (tsm_job_finish(r->job) == TSM_OK || result_fail(r->job, s, m));
}

/* Gathers the figures of the finished job. */
static bool smooth_finish(run *r)
{
    source *s = &r->source;
    messages *m = &r->messages;
    if (!smooth_check_resolved(r->job, s, m))
        return false;
    if (result_stretch_count(r->job, STRETCH_UNSMOOTHED) > 0)
        rounding_warn_of_hairlines(&r->destination, s, m);
    smooth_note_tolerance_origin(&r->outcome, &r->arguments, s);
    r->outcome.zooms = r->arguments.zoom_range ? &r->arguments.zooms : NULL;
    r->outcome.has_arcs = r->arguments.destination.has_arcs;
    r->outcome.only_simplified = r->arguments.only_simplifies;
    return outcome_gather(&r->outcome, r->job, s, &r->destination, m);
}

static void smooth_write_report(json *j, const char *key, const void *data)
{
    const run *r = data;
    report_write_json(j, key, &r->outcome, r->messages.warnings);
}

static bool smooth_write_preview(run *r)
{
    preview_content content = {&r->source, smooth_store(r), r->destination.label,
                               smooth_write_report, r};
    return preview_write(&r->preview, &content, &r->messages);
}

/* Writes DST, and then the extra outputs. */
static bool smooth_write(run *r)
{
    messages *m = &r->messages;
    return smooth_write_results(r) && smooth_finish(r) &&
           output_finish(&r->destination, &r->source, m) &&
           zones_write(&r->zones, &r->source, r->job, m) &&
           problems_write(&r->problems, &r->source, r->job, m) &&
           splines_write(&r->splines, &r->source, r->job, m) && smooth_write_preview(r);
}

/* Writing overlaps with smoothing, so its time is what remains after the job's own stages. */
static void smooth_note_write_seconds(run *r, double started)
{
    static const char *const stages[] = {"seconds.graph", "seconds.zone", "seconds.fit",
                                         "seconds.shape", "seconds.certify"};
    double rest = r->outcome.total_seconds - started;
    for (size_t i = 0; i < sizeof stages / sizeof *stages; i++)
        rest -= tsm_job_figure(r->job, stages[i]);
    r->outcome.write_seconds = rest > 0 ? rest : 0;
}

static bool smooth_work(run *r)
{
    if (!smooth_plan(r) || !run_read(r, smooth_store(r), BAR_READ) ||
        !checks_before_writing(&r->destination, &r->source, &r->messages))
        return false;
    double started = progress_seconds(&r->progress);
    if (!smooth_start(r) || !run_write(r, smooth_write))
        return false;
    smooth_note_write_seconds(r, started);
    return true;
}

const command smooth_command = {.invocation = "toposmooth",
                                .introduction = introduction,
                                .examples = examples,
                                .common = "-tolerance -scale -as -keep_corners -keep_boundary "
                                          "-snap -where -t_srs -f -overwrite -nln ",
                                .options_title = "More on smoothing",
                                .option_name = tsm_option_name,
                                .option_value_name = tsm_option_value_name,
                                .option_help = tsm_option_help,
                                .option_set = option_set,
                                .work = smooth_work,
                                .summarize = summary_print};
