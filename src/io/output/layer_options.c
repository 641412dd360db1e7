#include "io/output/layer_options.h"

#include "io/output/names.h"
#include "io/output/rounding.h"
#include "io/topojson/topojson.h"
#include "io/translate.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <stdint.h>
#include <stdio.h>

/* ---- Layer creation options ---- */

static char **options_add_default(char **options, const format *f, const char *key,
                                  const char *value)
{
    if (CSLFetchNameValue(options, key) || !format_has_layer_option(f, key))
        return options;
    return CSLAddNameValue(options, key, value);
}

/* Names the FID or geometry column as the source does, but steps aside for an attribute of that
 * name, which the driver would swallow or refuse. */
static char **options_name_column(char **options, const format *f, const layer *l, const char *key,
                                  const char *own, const char *usual)
{
    const char *wanted = *own ? own : usual;
    char name[256];
    CPLStrlcpy(name, wanted, sizeof name);
    int clashes = 0;
    while (OGR_FD_GetFieldIndex(l->definition, name) >= 0)
        snprintf(name, sizeof name, "%.200s_%d", wanted, ++clashes);
    names_make_safe_for_sql(name, f);
    return *own || clashes ? options_add_default(options, f, key, name) : options;
}

static char **options_name_columns(char **options, const format *f, const layer *l)
{
    bool is_gpkg = EQUAL(f->name, "GPKG"), is_gdb = EQUAL(f->name, "OpenFileGDB");
    const char *usual_fid = is_gdb ? "OBJECTID" : "ogc_fid";
    const char *usual_geometry = is_gdb ? "SHAPE" : "geometry";
    options = options_name_column(options, f, l, "FID", l->fid_column, is_gpkg ? "fid" : usual_fid);
    if (l->column_count != 1 || EQUAL(f->name, "CSV")) /* where readers look for "WKT" */
        return options;
    return options_name_column(options, f, l, "GEOMETRY_NAME",
                               OGR_GFld_GetNameRef(l->columns[0].definition),
                               is_gpkg ? "geom" : usual_geometry);
}

/* GDAL's default, Latin-1, loses text. A shapefile's own encoding keeps the widths too. */
static const char *shapefile_encoding(const layer *l)
{
    if (l->unknown_encoding)
        return "LDID/0"; /* declares none */
    const char *own = GDALGetMetadataItem(l->handle, "SOURCE_ENCODING", "SHAPEFILE");
    return own && *own ? own : "UTF-8";
}

static bool layer_has_large_fids(const layer *l)
{
    for (size_t i = 0; i < l->row_count; i++) {
        if (OGR_F_GetFID(l->rows[i].feature) > INT32_MAX)
            return true;
    }
    return false;
}

/* Returns the format's defaults, less those that the layer or the user's own options rule out. */
static char **options_of_format(const destination *d, const layer *l)
{
    CSLConstList given = d->options->layer_options;
    char **options = CSLTokenizeString(d->format.layer_defaults);
    if (l->column_count == 0)
        options = CSLSetNameValue(options, "GEOMETRY", NULL);
    if (d->virtual.kind == VIRTUAL_STDOUT || d->virtual.kind == VIRTUAL_GZIP)
        options = CSLSetNameValue(options, "CREATE_CSVT", NULL);
    bool has_digits = CSLFetchNameValue(given, "SIGNIFICANT_FIGURES") ||
                      CSLFetchNameValue(given, "COORDINATE_PRECISION");
    for (int i = CSLCount(options) - 1; options && has_digits && i >= 0; i--) {
        if (strstr(options[i], "_PRECISION="))
            options = CSLRemoveStrings(options, i, 1, NULL);
    }
    return options;
}

static char **options_build(const destination *d, const layer *l)
{
    const format *f = &d->format;
    char **options =
        options_name_columns(CSLMerge(options_of_format(d, l), d->options->layer_options), f, l);
    if (EQUAL(f->name, "ESRI Shapefile"))
        options = options_add_default(options, f, "ENCODING", shapefile_encoding(l));
    /* Its own encoding takes one type of geometry only. */
    if (EQUAL(f->name, "Arrow") && l->column_count > 0 &&
        wkbFlatten(column_type(l->columns, false, false)) == wkbUnknown)
        options = options_add_default(options, f, "GEOMETRY_ENCODING", "WKB");
    if (f->traits & FORMAT_TOPOJSON) /* which is not for the layer in memory */
        options = CSLSetNameValue(options, TOPOJSON_ID_OPTION, NULL);
    if (layer_has_large_fids(l))
        options = options_add_default(options, f, "FID64", "YES");
    /* The table to replace may have a laundered name, which only the driver can find. */
    if (d->kind == DESTINATION_DATABASE && d->options->overwrite)
        options = options_add_default(options, f, "OVERWRITE", "YES");
    return options;
}

/* ---- FIDs ---- */

/* Whether the features have ids that are not in a column, and that say more than their position.
 * Only GeoJSON stores such ids, and a packed file, which is read into memory. */
static bool layer_has_ids(const layer *l)
{
    format f = format_of_driver(GDALGetDatasetDriver(l->dataset));
    bool may_have = (f.traits & FORMAT_FID_MEMBER) || STARTS_WITH_CI(f.name, "MEM");
    for (size_t i = 0; may_have && i < l->row_count; i++) {
        if (OGR_F_GetFID(l->rows[i].feature) != (GIntBig)i)
            return true;
    }
    return false;
}

static bool fids_rise_within(const layer *l, GIntBig least, GIntBig most)
{
    GIntBig previous = least - 1;
    for (size_t i = 0; i < l->row_count; i++) {
        GIntBig fid = OGR_F_GetFID(l->rows[i].feature);
        if (fid <= previous || fid > most)
            return false;
        previous = fid;
    }
    return true;
}

/* Whether the FIDs carry over without -preserve_fid. Where they would reorder the features, or
 * clash, the order wins. */
static bool fids_carry_over(const destination *d, const layer *l, messages *m)
{
    const format *f = &d->format;
    const char *chosen = CSLFetchNameValue(d->options->layer_options, "FID");
    if (d->options->explodes || l->row_count == 0 ||
        (chosen && OGR_FD_GetFieldIndex(l->definition, chosen) >= 0))
        return false;
    if (f->traits & FORMAT_TILES) /* where only its id holds the pieces of a feature together */
        return true;
    if (f->traits & FORMAT_FID_MEMBER) /* native data has the id, if there was one */
        return layer_has_ids(l) && !OGR_F_GetNativeData(l->rows->feature);
    if (!format_has_layer_option(f, "FID") || !(*l->fid_column || layer_has_ids(l)))
        return false;
    bool narrow = f->traits & FORMAT_FID_FROM_ONE;
    if (fids_rise_within(l, narrow ? 1 : 0, narrow ? INT32_MAX : INT64_MAX))
        return true;
    messages_warn(m, "layer '%s' gets new FIDs: %s cannot hold its own in their order", l->name,
                  f->name);
    return false;
}

/* ---- The arguments ---- */

char **layer_options_of_user(const destination_options *o)
{
    char **words = translate_add_each(NULL, "-nlt", o->geometry_types);
    words = translate_add(words, "-dim", o->dimensions);
    words = translate_add(words, "-mapFieldType", o->field_types);
    return o->explodes ? CSLAddString(words, "-explodecollections") : words;
}

/* A database is in one transaction of ours, which GDAL must leave alone. It starts and commits none
 * only if they are to be the layer's, and of no features. */
static char **words_add_transactions(char **words, const destination *d)
{
    const char *size = d->options->group_size ? d->options->group_size : "unlimited";
    if (d->options->skips_failures)
        return CSLAddString(words, "-skipfailures");
    if (d->format.traits & FORMAT_FIXED_LAYERS) /* which have none, and are made by -skipfailures */
        return words;
    if (d->in_transaction || EQUAL(size, "0"))
        return translate_add(CSLAddString(words, "-lyr_transaction"), "-gt", "0");
    return translate_add(words, "-gt", size);
}

static char **words_start(const destination *d, bool keeps_fids)
{
    char **words = words_add_transactions(layer_options_of_user(d->options), d);
    return CSLAddString(CSLAddString(words, "-progress"),
                        keeps_fids ? "-preserve_fid" : "-unsetFid");
}

bool layer_options_keep_fids(const destination *d, const layer *l, messages *m)
{
    return d->options->preserves_fids || fids_carry_over(d, l, m);
}

char **layer_options_to_create(const destination *d, const source *s, const layer *l, OGRLayerH old,
                               messages *m)
{
    char **words = words_start(d, layer_options_keep_fids(d, l, m));
    char **options = rounding_add_options(options_build(d, l), d, s);
    words = translate_add_each(words, "-lco", options);
    CSLDestroy(options);
    return old ? CSLAddString(words, "-overwrite") : words;
}

char **layer_options_to_append(const destination *d, OGRLayerH old)
{
    char **words = CSLAddString(words_start(d, d->options->preserves_fids), "-append");
    return translate_add(CSLAddString(words, "-relaxedFieldNameMatch"), "-nln", OGR_L_GetName(old));
}
