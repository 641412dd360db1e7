#include "io/input/source_open.h"

#include "io/crs/crs.h"
#include "io/filesystem/path.h"
#include "io/input/dataset.h"
#include "io/input/gpx.h"
#include "io/input/losses.h"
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

/* Returns the source's datasets for index 0, 1, ... until NULL. */
static GDALDatasetH source_dataset(const source *s, size_t index)
{
    if (index == 0)
        return s->dataset;
    return index <= s->others.count ? s->others.at[index - 1] : NULL;
}

static bool source_fail_no_layer(const source *s, const char *name, messages *m)
{
    char names[MESSAGE_SIZE / 2] = "";
    int count = 0;
    GDALDatasetH dataset;
    for (size_t k = 0; (dataset = source_dataset(s, k)); k++) {
        for (int i = 0; i < GDALDatasetGetLayerCount(dataset) && count++ < MOST_LAYERS_NAMED; i++) {
            CPLStrlcat(names, *names ? ", " : "", sizeof names);
            CPLStrlcat(names, OGR_L_GetName(GDALDatasetGetLayer(dataset, i)), sizeof names);
        }
    }
    return messages_fail(m, "%s has no layer '%s' (it has: %s%s)", source_title(s), name, names,
                         count > MOST_LAYERS_NAMED ? ", ..." : "");
}

/* Whether a layer's fields can be read. Many drivers wait until they are asked. */
static bool handle_is_readable(OGRLayerH handle, messages *m)
{
    OGRFeatureDefnH definition = OGR_L_GetLayerDefn(handle);
    if (definition) {
        OGR_FD_GetFieldCount(definition);
        OGR_L_GetFIDColumn(handle);
    }
    if (STARTS_WITH(m->gdal_error, "PROJ:"))
        messages_gdal_downgrade(m);
    return definition && !messages_gdal_failed(m);
}

/* Numbers the last layer if one from another dataset of the archive has its name. */
static void source_rename_twin(source *s, messages *m)
{
    layer *last = &s->layers[s->layer_count - 1];
    const char *own = OGR_L_GetName(last->handle);
    for (int i = 0, number = 2; i < s->layer_count - 1; i++) {
        if (s->layers[i].dataset != last->dataset && EQUAL(s->layers[i].name, last->name)) {
            CPLFree(last->name);
            last->name = CPLStrdup(CPLSPrintf("%.500s_%d", own, number++));
            i = -1;
        }
    }
    if (!EQUAL(own, last->name))
        messages_warn(m, "layer '%s' of %s is called '%s', since another has its name", own,
                      GDALGetDescription(last->dataset), last->name);
}

static bool source_add_layer(source *s, GDALDatasetH dataset, OGRLayerH handle, messages *m)
{
    if (!handle || messages_gdal_failed(m))
        return messages_fail(m, "cannot open a layer of %s", source_title(s));
    const char *name = OGR_L_GetName(handle);
    for (int i = 0; i < s->layer_count; i++) {
        if (s->layers[i].handle == handle)
            return messages_fail(m, "layer '%s' is named twice", name);
    }
    if (!handle_is_readable(handle, m))
        return messages_fail(m, "cannot read layer '%s', which may be damaged or cut short", name);
    s->layers = CPLRealloc(s->layers, ((size_t)s->layer_count + 1) * sizeof *s->layers);
    layer *l = &s->layers[s->layer_count++];
    layer_init(l, dataset, handle);
    source_rename_twin(s, m);
    losses_warn_of_crs(l, &s->options, m);
    return true;
}

static bool source_query(source *s, messages *m)
{
    if (s->others.count > 0)
        return messages_fail(m, "-sql takes one dataset, but %s has several: name one, such as %s",
                             s->name, GDALGetDescription(s->dataset));
    s->statement = selection_text(s->options.sql, m);
    if (!s->statement)
        return false;
    if (s->options.layer_names)
        messages_warn(m, "the layers named after SRC are ignored, since -sql chooses");
    s->result = GDALDatasetExecuteSQL(s->dataset, s->statement, NULL, s->options.dialect);
    if (!s->result || messages_gdal_failed(m))
        return messages_fail(m, "-sql gives no layer");
    return source_add_layer(s, s->dataset, s->result, m);
}

/* Adds the layer of this name from each dataset that has one. */
static bool source_add_named(source *s, const char *name, messages *m)
{
    int before = s->layer_count;
    GDALDatasetH dataset;
    for (size_t k = 0; (dataset = source_dataset(s, k)); k++) {
        OGRLayerH handle = GDALDatasetGetLayerByName(dataset, name);
        if (handle && !source_add_layer(s, dataset, handle, m))
            return false;
    }
    return s->layer_count > before || source_fail_no_layer(s, name, m);
}

static bool source_add_all(source *s, messages *m)
{
    GDALDatasetH dataset;
    for (size_t k = 0; (dataset = source_dataset(s, k)); k++) {
        for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
            OGRLayerH handle = GDALDatasetGetLayer(dataset, i);
            if (!gpx_is_left_out(dataset, handle) && !source_add_layer(s, dataset, handle, m))
                return false;
        }
    }
    return s->layer_count > 0 || messages_fail(m, "%s has no vector layer", source_title(s));
}

static bool source_choose_layers(source *s, messages *m)
{
    if (s->options.sql)
        return source_query(s, m);
    if (!s->options.layer_names)
        return source_add_all(s, m);
    bool ok = true;
    for (char **name = s->options.layer_names; ok && *name; name++)
        ok = source_add_named(s, *name, m);
    return ok;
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

bool source_open(source *s, const source_options *options, messages *m)
{
    *s = (source){.name = options->name, .options = *options};
    char *title = CPLStrdup(source_title(s));
    char **open_options = CSLDuplicate(options->open_options);
    if (options->keeps_native_data && !CSLFetchNameValue(open_options, "NATIVE_DATA"))
        open_options = CSLAddString(open_options, "@NATIVE_DATA=YES");
    s->dataset = dataset_open(s->name, open_options, title, &s->others, m);
    CSLDestroy(open_options);
    CPLFree(title);
    if (!s->dataset)
        return false;
    s->driver = GDALGetDatasetDriver(s->dataset);
    if (!source_choose_layers(s, m) || !source_check_geometry(s, m) || !selection_keep_fields(s, m))
        return false;
    s->files = source_list_files(s);
    losses_warn_of_source(s, m);
    return (!messages_gdal_failed(m) || messages_fail(m, "cannot read %s", source_title(s))) &&
           crs_take_options(s, m) && selection_filter(s, m);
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
