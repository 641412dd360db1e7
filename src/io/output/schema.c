#include "io/output/schema.h"

#include "io/crs/crs.h"
#include "io/output/fields.h"
#include "io/output/rounding.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <stdint.h>
#include <stdio.h>

/* ---- Checks ---- */

static bool schema_check_layer(const destination *d, const layer *l, messages *m)
{
    if (l->column_count > 1 &&
        !GDALDatasetTestCapability(d->dataset, ODsCCreateGeomFieldAfterCreateLayer))
        return messages_fail(m, "layer '%s' has %d geometry columns, but %s takes one", l->name,
                             l->column_count, d->format.name);
    for (int i = 0; i < l->column_count; i++) {
        if (l->columns[i].has_m && !GDALDatasetTestCapability(d->dataset, ODsCMeasuredGeometries))
            messages_warn(m, "layer '%s' loses its measures: %s has no M", l->name, d->format.name);
    }
    for (int i = 0; (d->format.traits & FORMAT_LONLAT) && i < l->column_count; i++) {
        if (l->columns[i].has_extent && !crs_is_known(l->columns[i].crs))
            return messages_fail(m,
                                 "%s holds longitude and latitude, but layer '%s' has no CRS to "
                                 "convert from: assign one with -a_srs",
                                 d->format.name, l->name);
    }
    return true;
}

bool schema_check(const destination *d, const source *s, messages *m)
{
    for (int i = 0; i < s->layer_count; i++) {
        if (!schema_check_layer(d, &s->layers[i], m))
            return false;
    }
    rounding_warn(d, s, m);
    return true;
}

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
    if (!OGR_GFld_IsNullable(l->columns[0].definition))
        options = options_add_default(options, f, "GEOMETRY_NULLABLE", "NO");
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

static char **options_build(const destination *d, const layer *l)
{
    const format *f = &d->format;
    char **options = CSLTokenizeString(f->layer_defaults);
    if (l->column_count == 0)
        options = CSLSetNameValue(options, "GEOMETRY", NULL);
    if (CSLFetchNameValue(d->options->layer_options, "SIGNIFICANT_FIGURES"))
        options = CSLSetNameValue(options, "COORDINATE_PRECISION", NULL);
    options = CSLMerge(options, d->options->layer_options);
    options = options_name_columns(options, f, l);
    if (EQUAL(f->name, "ESRI Shapefile"))
        options = options_add_default(options, f, "ENCODING", shapefile_encoding(l));
    if (layer_has_large_fids(l))
        options = options_add_default(options, f, "FID64", "YES");
    /* The table to replace may have a laundered name, which only the driver can find. */
    if (d->kind == DESTINATION_DATABASE && d->options->overwrite)
        options = options_add_default(options, f, "OVERWRITE", "YES");
    return options;
}

/* ---- FIDs ---- */

/* Whether the FIDs say more than the position of each feature. */
static bool fids_are_stored(const layer *l)
{
    for (size_t i = 0; i < l->row_count; i++) {
        if (OGR_F_GetFID(l->rows[i].feature) != (GIntBig)i)
            return true;
    }
    return *l->fid_column != '\0';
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

static bool fids_can_be_kept(const schema *out, const format *f, const layer *l, messages *m)
{
    if (f->traits & FORMAT_FID_MEMBER)
        return fids_are_stored(l);
    /* With -lco FID=NAME, the user may have chosen an attribute for the part. */
    if (!(f->traits & FORMAT_KEYED) ||
        OGR_FD_GetFieldIndex(l->definition, OGR_L_GetFIDColumn(out->handle)) >= 0)
        return false;
    bool narrow = f->traits & FORMAT_FID_FROM_ONE;
    if (fids_rise_within(l, narrow ? 1 : 0, narrow ? INT32_MAX : INT64_MAX))
        return true;
    if (fids_are_stored(l))
        messages_warn(m, "layer '%s' gets new FIDs: %s cannot hold its own in their order", l->name,
                      f->name);
    return false;
}

/* ---- The layer ---- */

static OGRwkbGeometryType declared_type(const destination *d, const column *c)
{
    return column_type(c, d->format.traits & FORMAT_ONE_FAMILY, d->options->has_arcs);
}

static bool schema_create_columns(const schema *out, const destination *d, const layer *l)
{
    bool ok = true;
    for (int i = 0; ok && i < l->column_count; i++) {
        const column *c = &l->columns[i];
        OGRGeomFieldDefnH field =
            OGR_GFld_Create(OGR_GFld_GetNameRef(c->definition), declared_type(d, c));
        OGR_GFld_SetSpatialRef(field, c->crs);
        OGR_GFld_SetNullable(field, OGR_GFld_IsNullable(c->definition));
        ok = OGR_L_CreateGeomField(out->handle, field, TRUE) == OGRERR_NONE;
        OGR_GFld_Destroy(field);
    }
    return ok;
}

static bool schema_create_layer(schema *out, const destination *d, const source *s, const layer *l)
{
    const column *only = l->column_count == 1 ? l->columns : NULL;
    char **options = rounding_add_grid(options_build(d, l), d, s);
    out->handle =
        GDALDatasetCreateLayer(d->dataset, destination_layer_name(d, l), only ? only->crs : NULL,
                               only ? declared_type(d, only) : wkbNone, options);
    CSLDestroy(options);
    return out->handle && (only || schema_create_columns(out, d, l));
}

static void schema_copy_metadata(const schema *out, const destination *d, const layer *l)
{
    char **items = CSLDuplicate(GDALGetMetadata(l->handle, NULL));
    items = CSLSetNameValue(items, "DBF_DATE_LAST_UPDATE", NULL);
    if (d->options->layer_name) /* it must be unique in a GeoPackage */
        items = CSLSetNameValue(items, "IDENTIFIER", NULL);
    for (char **item = items; item && *item; item++) {
        char *key = NULL;
        const char *value = CPLParseNameValue(*item, &key);
        if (key && !GDALGetMetadataItem(out->handle, key, NULL))
            GDALSetMetadataItem(out->handle, key, value, NULL);
        CPLFree(key);
    }
    CSLDestroy(items);
}

bool schema_create(schema *out, const destination *d, const source *s, const layer *l, messages *m)
{
    *out = (schema){0};
    if (!schema_create_layer(out, d, s, l) || messages_gdal_failed(m))
        return messages_fail(m, "cannot create layer '%s' in %s", destination_layer_name(d, l),
                             d->label);
    if (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(out->handle)) < l->column_count)
        return messages_fail(m, "%s cannot hold the geometry of layer '%s'", d->format.name,
                             l->name);
    schema_copy_metadata(out, d, l);
    messages_gdal_downgrade(m);
    out->keeps_fids = fids_can_be_kept(out, &d->format, l, m);
    out->field_map = fields_create(out->handle, d, s, l, m);
    return out->field_map != NULL;
}

void schema_free(schema *out)
{
    CPLFree(out->field_map);
    *out = (schema){0};
}
