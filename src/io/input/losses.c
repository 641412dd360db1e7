#include "io/input/losses.h"

#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 6, 0)
#include <ogr_recordbatch.h>
#endif

/* Returns the name of the .prj file that the layer's driver reads, or NULL if there is none. */
static const char *layer_prj(const layer *l)
{
    if (!layer_is_format(l, "ESRI Shapefile") && !layer_is_format(l, "CSV"))
        return NULL;
    const char *name = GDALGetDescription(l->dataset), *stem = OGR_L_GetName(l->handle);
    bool is_file = EQUAL(CPLGetBasename(name), stem) && *path_extension(name);
    for (int i = 0; i < 2; i++) {
        const char *extension = i ? "PRJ" : "prj";
        char *prj = (char *)(is_file ? CPLResetExtension(name, extension)
                                     : CPLFormFilename(name, stem, extension));
        if (CPLCheckForFile(prj, NULL))
            return prj;
    }
    return NULL;
}

void losses_warn_of_crs(const layer *l, const source_options *options, messages *m)
{
    if (l->column_count == 0 || l->columns->crs) {
        messages_gdal_downgrade(m);
        return;
    }
    const char *prj = layer_prj(l);
    if ((prj || messages_gdal_failed(m)) && !options->assigned_crs && !options->source_crs)
        messages_warn(
            m, "layer '%s' has lost its CRS, since %s cannot be read (%s): give it with -a_srs",
            l->name, prj ? prj : "its definition",
            *m->gdal_error ? m->gdal_error : "GDAL finds none in it");
    messages_gdal_forget(m);
}

/* Warns of a shapefile without its .dbf, which GDAL reads without saying so. */
static void source_warn_of_lost_table(const source *s, messages *m)
{
    bool has_shapes = false, has_table = false;
    for (char **file = s->files; file && *file; file++) {
        has_shapes = has_shapes || path_has_extension(*file, "shp");
        has_table = has_table || path_has_extension(*file, "dbf");
    }
    if (has_shapes && !has_table && !s->options.is_barrier)
        messages_warn(m, "%s has no .dbf file, and so no attributes", s->name);
}

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 6, 0)
/* Says what GDAL makes of a type of Arrow's, or of one inside it, if that can change a value.
 * Otherwise returns NULL. */
static const char *arrow_change(const struct ArrowSchema *type)
{
    const char *code = type->format;
    if (strcmp(code, "L") == 0)
        return "unsigned 64-bit integers as reals, which are exact only up to 2^53";
    if (STARTS_WITH(code, "d:"))
        return "decimals as reals, which have 15 digits";
    if ((STARTS_WITH(code, "ts") || STARTS_WITH(code, "tt")) && (code[2] == 'n' || code[2] == 'u'))
        return code[1] == 's' ? "microseconds and nanoseconds only to the millisecond"
                              : "a time in microseconds or nanoseconds as a number, or only to the "
                                "millisecond";
    const char *change = type->dictionary ? arrow_change(type->dictionary) : NULL;
    for (int64_t i = 0; !change && i < type->n_children; i++)
        change = arrow_change(type->children[i]);
    return change;
}

/* GDAL makes a field "a.b" of the member b of a structure a. */
static void arrow_warn(const layer *l, const struct ArrowSchema *parent, const char *prefix,
                       messages *m)
{
    for (int64_t i = 0; i < parent->n_children; i++) {
        const struct ArrowSchema *type = parent->children[i];
        char *name = CPLStrdup(CPLSPrintf("%s%s%s", prefix, *prefix ? "." : "", type->name));
        if (OGR_FD_GetFieldIndex(l->definition, name) < 0)
            arrow_warn(l, type, name, m);
        else if (arrow_change(type))
            messages_warn(m, "layer '%s', field '%s': GDAL reads %s", l->name, name,
                          arrow_change(type));
        CPLFree(name);
    }
}

static void layer_warn_of_arrow_types(const layer *l, messages *m)
{
    struct ArrowArrayStream stream;
    struct ArrowSchema schema;
    if (!OGR_L_GetArrowStream(l->handle, &stream, NULL))
        return;
    if (stream.get_schema(&stream, &schema) == 0) {
        arrow_warn(l, &schema, "", m);
        schema.release(&schema);
    }
    stream.release(&stream);
}
#else
#define layer_warn_of_arrow_types(l, m) (void)(l)
#endif

void losses_warn_of_source(const source *s, messages *m)
{
    source_warn_of_lost_table(s, m);
    if (s->result && source_is_format(s, "GPX"))
        messages_warn(m, "through -sql, tracks and routes lose their heights and times: choose "
                         "with -where and -select to keep them");
    if (source_is_format(s, "MVT") || source_is_format(s, "MBTiles") ||
        source_is_format(s, "PMTiles"))
        messages_warn(m,
                      "%s holds tiles, whose features are fragments: cut at the tiles' edges and "
                      "rounded to their grid. Smooth the data that they were made from, if you can",
                      GDALGetDriverShortName(s->driver));
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        if (layer_is_format(l, "Parquet") || layer_is_format(l, "Arrow") ||
            layer_is_format(l, "ADBC"))
            layer_warn_of_arrow_types(l, m);
    }
}

/* Whether the text of a GeoJSON feature has a geometry that is not empty. */
static bool json_has_coordinates(const char *text)
{
    const char *geometry = text ? strstr(text, "\"geometry\"") : NULL;
    const char *numbers = geometry ? strstr(geometry, "\"coordinates\"") : NULL;
    if (!numbers)
        return false;
    geometry += strlen("\"geometry\"");
    numbers += strlen("\"coordinates\"");
    return geometry[strspn(geometry, ": \t\r\n")] == '{' &&
           !strchr(",}", numbers[strspn(numbers, ":[] \t\r\n")]);
}

bool losses_check_null_geometries(const layer *l, messages *m)
{
    const char *name = GDALGetDescription(l->dataset);
    if (!layer_is_format(l, "GeoJSON") || STARTS_WITH(name, "/vsistdin") || strstr(name, "://"))
        return true;
    /* Keeping the text slows reading, so it is read again. Its warnings have been given. */
    const char *const options[] = {"NATIVE_DATA=YES", NULL};
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH dataset = dataset_try_open(name, (CSLConstList)options);
    OGRLayerH handle = dataset ? GDALDatasetGetLayer(dataset, 0) : NULL;
    bool ok = true;
    for (OGRFeatureH feature; ok && handle && (feature = OGR_L_GetNextFeature(handle));) {
        if (!OGR_F_GetGeometryRef(feature) && json_has_coordinates(OGR_F_GetNativeData(feature)))
            ok = layer_skip(l, feature, "its geometry is not valid GeoJSON", m);
        OGR_F_Destroy(feature);
    }
    if (dataset)
        GDALClose(dataset);
    CPLPopErrorHandler();
    return ok;
}
