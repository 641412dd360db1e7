#include "io/input/source_open.h"

#include "io/crs/crs.h"
#include "io/filesystem/path.h"
#include "io/input/dataset.h"
#include "io/input/selection.h"
#include "io/input/source_files.h"

#include <cpl_conv.h>
#include <cpl_string.h>

enum { MOST_LAYERS_NAMED = 20 };

/* Names the source in messages. A connection string is not shown, since it may hold a password. */
static const char *source_title(const source *s)
{
    if (!s->options.is_barrier)
        return "the source";
    return path_exists(s->name) ? CPLSPrintf("the barrier %s", s->name) : "a barrier";
}

static bool source_fail_no_layer(const source *s, const char *name, messages *m)
{
    char names[MESSAGE_SIZE / 2] = "";
    int count = GDALDatasetGetLayerCount(s->dataset);
    for (int i = 0; i < count && i < MOST_LAYERS_NAMED; i++) {
        CPLStrlcat(names, i ? ", " : "", sizeof names);
        CPLStrlcat(names, OGR_L_GetName(GDALDatasetGetLayer(s->dataset, i)), sizeof names);
    }
    return messages_fail(m, "%s has no layer '%s' (it has: %s%s)", source_title(s), name, names,
                         count > MOST_LAYERS_NAMED ? ", ..." : "");
}

static bool source_add_layer(source *s, OGRLayerH handle, messages *m)
{
    if (!handle || messages_gdal_failed(m))
        return messages_fail(m, "cannot open a layer of %s", source_title(s));
    const char *name = OGR_L_GetName(handle);
    for (int i = 0; i < s->layer_count; i++) {
        if (s->layers[i].handle == handle)
            return messages_fail(m, "layer '%s' is named twice", name);
    }
    if (!OGR_L_GetLayerDefn(handle) || messages_gdal_failed(m))
        return messages_fail(m, "cannot read layer '%s'", name);
    layer_init(&s->layers[s->layer_count++], handle, source_is_format(s, "CSV"));
    messages_gdal_downgrade(m); /* a CRS that cannot be read is a missing one */
    return true;
}

static bool source_query(source *s, messages *m)
{
    s->statement = selection_text(s->options.sql, m);
    if (!s->statement)
        return false;
    if (s->options.layer_names)
        messages_warn(m, "the layers named after SRC are ignored, since -sql chooses");
    s->result = GDALDatasetExecuteSQL(s->dataset, s->statement, NULL, s->options.dialect);
    if (!s->result || messages_gdal_failed(m))
        return messages_fail(m, "-sql gives no layer");
    s->layers = CPLCalloc(1, sizeof *s->layers);
    return source_add_layer(s, s->result, m);
}

static bool source_choose_layers(source *s, messages *m)
{
    if (s->options.sql)
        return source_query(s, m);
    char **names = s->options.layer_names;
    int count = names ? CSLCount(names) : GDALDatasetGetLayerCount(s->dataset);
    if (count == 0)
        return messages_fail(m, "%s has no vector layer", source_title(s));
    s->layers = CPLCalloc((size_t)count, sizeof *s->layers);
    for (int i = 0; i < count; i++) {
        OGRLayerH handle = names ? GDALDatasetGetLayerByName(s->dataset, names[i])
                                 : GDALDatasetGetLayer(s->dataset, i);
        if (!handle && names)
            return source_fail_no_layer(s, names[i], m);
        if (!source_add_layer(s, handle, m))
            return false;
    }
    return true;
}

/* Warns of a source without geometry. That may be a table copied on purpose, but in CSV it is a
 * header that was misread, and so an error. */
static bool source_check_geometry(const source *s, messages *m)
{
    for (int i = 0; i < s->layer_count; i++) {
        if (s->layers[i].column_count > 0)
            return true;
    }
    if (source_is_format(s, "CSV") && !s->result)
        return messages_fail(m,
                             "%s has no geometry: its first line must name the columns, and one "
                             "of them WKT (or give -oo GEOM_POSSIBLE_NAMES=NAME)",
                             s->name);
    messages_warn(m, "%s has no geometry column",
                  s->result ? "the result of -sql" : source_title(s));
    return true;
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

bool source_open(source *s, const source_options *options, messages *m)
{
    *s = (source){.name = options->name, .options = *options};
    char *title = CPLStrdup(source_title(s));
    s->dataset = dataset_open(s->name, options->open_options, title, m);
    CPLFree(title);
    if (!s->dataset)
        return false;
    s->driver = GDALGetDatasetDriver(s->dataset);
    if (!source_choose_layers(s, m) || !source_check_geometry(s, m) ||
        !selection_keep_fields(s, m) || !crs_take_options(s, m) || !selection_filter(s, m))
        return false;
    s->files = source_list_files(s);
    source_warn_of_lost_table(s, m);
    messages_gdal_downgrade(m);
    return true;
}

bool source_keep_layers(source *s, CSLConstList names, messages *m)
{
    int kept = 0;
    for (; names && names[kept]; kept++) {
        OGRLayerH handle = GDALDatasetGetLayerByName(s->dataset, names[kept]);
        if (!handle)
            return source_fail_no_layer(s, names[kept], m);
        int found = kept;
        while (found < s->layer_count && s->layers[found].handle != handle)
            found++;
        if (found == s->layer_count)
            return messages_fail(m, "layer '%s' is named twice", names[kept]);
        layer displaced = s->layers[kept];
        s->layers[kept] = s->layers[found];
        s->layers[found] = displaced;
    }
    while (names && s->layer_count > kept)
        layer_free(&s->layers[--s->layer_count]);
    return true;
}
