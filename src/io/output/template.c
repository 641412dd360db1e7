#include "io/output/template.h"

#include "io/output/names.h"

#include <cpl_conv.h>
#include <cpl_string.h>

/* ---- Fields ---- */

static bool type_is_list(OGRFieldType type)
{
    return type == OFTIntegerList || type == OFTInteger64List || type == OFTRealList ||
           type == OFTStringList;
}

/* Whether the field holds the geometry as it was before smoothing. */
static bool field_is_stale(const layer *l, int index, const format *f, messages *m)
{
    for (int i = 0; i < l->column_count; i++) {
        if (l->columns[i].text_field == index)
            return true;
    }
    const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(l->definition, index));
    if (l->column_count == 0 || !EQUAL(f->name, "CSV") || !EQUAL(name, "WKT"))
        return false;
    messages_warn(m, "layer '%s': field '%s' gives way to the geometry", l->name, name);
    return true;
}

/* Whether the format lacks the type, and GDAL's own choice would lose part of the value:
 * before 3.11, a shapefile would keep only the date of a time stamp. */
static bool type_needs_text(OGRFieldType type, const destination *d)
{
    const format *f = &d->format;
    const char *mapped = d->options->field_types;
    if (mapped && (STARTS_WITH_CI(mapped, "All=") ||
                   strstr(mapped, CPLSPrintf("%s=", OGR_GetFieldTypeName(type)))))
        return false;
    if (type == OFTDateTime && EQUAL(f->name, "ESRI Shapefile")) /* whatever GDAL claims */
        return GDAL_VERSION_NUM < GDAL_COMPUTE_VERSION(3, 11, 0);
    return (type_is_list(type) || type == OFTDateTime || type == OFTTime) &&
           format_has_field_type(f, OFTString) && !format_has_field_type(f, type);
}

static void domain_copy(GDALDatasetH to, GDALDatasetH from, OGRFieldDefnH field)
{
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 3, 0)
    const char *name = OGR_Fld_GetDomainName(field);
    OGRFieldDomainH domain = *name ? GDALDatasetGetFieldDomain(from, name) : NULL;
    if (domain && !GDALDatasetGetFieldDomain(to, name))
        GDALDatasetAddFieldDomain(to, domain, NULL);
#else
    (void)to, (void)from, (void)field;
#endif
}

/* Adds a copy of the field, as the format needs it. Returns its index, or -1 on failure. */
static int field_add(OGRLayerH handle, OGRFieldDefnH field, const destination *d, messages *m)
{
    int index = OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(handle));
    if (OGR_L_CreateField(handle, field, TRUE) != OGRERR_NONE)
        return -1;
    OGRFieldType type = OGR_Fld_GetType(field);
    char *name = names_escape_field(OGR_Fld_GetNameRef(field), &d->format);
    OGRFieldDefnH text = OGR_Fld_Create(name, OFTString);
    OGR_Fld_SetSubType(text, type_is_list(type) ? OFSTJSON : OFSTNone);
    bool is_text = type_needs_text(type, d);
    if (is_text)
        messages_warn(m, "field '%s' is written as text: %s has no type %s",
                      OGR_Fld_GetNameRef(field), d->format.name, OGR_GetFieldTypeName(type));
    OGRErr status = OGR_L_AlterFieldDefn(
        handle, index, text,
        ALTER_NAME_FLAG | (is_text ? ALTER_TYPE_FLAG | ALTER_WIDTH_PRECISION_FLAG : 0));
    OGR_Fld_Destroy(text);
    CPLFree(name);
    return status == OGRERR_NONE ? index : -1;
}

static bool fields_add(const row_window *window, const destination *d, const layer *l, int *map,
                       messages *m)
{
    for (int i = 0; i < OGR_FD_GetFieldCount(l->definition); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(l->definition, i);
        bool is_stale = field_is_stale(l, i, &d->format, m);
        map[i] = is_stale ? -1 : field_add(window->layer, field, d, m);
        if (!is_stale && map[i] < 0)
            return false;
        domain_copy(window->dataset, l->dataset, field);
    }
    return true;
}

/* ---- Geometry columns ---- */

/* -nlt and -explodecollections derive their type from the declared one, so for them a mixture of
 * single and multi parts is declared as multi. */
static OGRwkbGeometryType declared_type(const destination *d, const column *c)
{
    const destination_options *o = d->options;
    bool is_derived = (o->geometry_types || o->explodes) &&
                      wkbFlatten(OGR_GFld_GetType(c->definition)) != wkbUnknown;
    OGRwkbGeometryType type =
        column_type(c, is_derived || (d->format.traits & FORMAT_ONE_FAMILY), o->has_arcs);
    /* The driver refuses measures. They are put in afterwards, if they are times. */
    return EQUAL(d->format.name, "GPX") ? OGR_GT_SetModifier(type, OGR_GT_HasZ(type), FALSE) : type;
}

static bool columns_add(OGRLayerH handle, const destination *d, const layer *l)
{
    bool ok = true;
    for (const column *c = l->columns; ok && c < l->columns + l->column_count; c++) {
        /* In CSV, readers look for the column that the driver calls WKT. */
        bool is_nameless = l->column_count == 1 && EQUAL(d->format.name, "CSV");
        char *name = CPLStrdup(is_nameless ? "" : OGR_GFld_GetNameRef(c->definition));
        names_make_safe_for_sql(name, &d->format);
        OGRGeomFieldDefnH field = OGR_GFld_Create(name, declared_type(d, c));
        OGR_GFld_SetSpatialRef(field, c->crs);
        OGR_GFld_SetNullable(field, OGR_GFld_IsNullable(c->definition));
        ok = OGR_L_CreateGeomField(handle, field, TRUE) == OGRERR_NONE;
        OGR_GFld_Destroy(field);
        CPLFree(name);
    }
    return ok;
}

/* ---- The layer and the dataset ---- */

static void metadata_copy(GDALMajorObjectH to, GDALMajorObjectH from)
{
    char **domains = GDALGetMetadataDomainList(from);
    for (char **domain = domains; domain && *domain; domain++) {
        CSLConstList items = GDALGetMetadata(from, *domain);
        bool is_of_file = EQUAL(*domain, "IMAGE_STRUCTURE") || strstr(*domain, "SUBDATASETS");
        if (items && !is_of_file)
            GDALSetMetadata(to, items, *domain);
    }
    CSLDestroy(domains);
}

/* GDAL asks the source's driver what the width of a number counts, to convert it for the output. */
static void widths_describe(GDALDriverH to, GDALDriverH from)
{
    static const char *const keys[] = {"DMD_NUMERIC_FIELD_WIDTH_INCLUDES_DECIMAL_SEPARATOR",
                                       "DMD_NUMERIC_FIELD_WIDTH_INCLUDES_SIGN"};
    for (size_t i = 0; to != from && i < sizeof keys / sizeof *keys; i++)
        GDALSetMetadataItem(to, keys[i], GDALGetMetadataItem(from, keys[i], NULL), NULL);
}

static void layer_describe(const row_window *window, const destination *d, const layer *l)
{
    OGRLayerH handle = window->layer;
    metadata_copy(handle, l->handle);
    GDALSetMetadataItem(handle, "DBF_DATE_LAST_UPDATE", NULL, NULL);
    if (d->options->layer_name) /* it must be unique in a GeoPackage */
        GDALSetMetadataItem(handle, "IDENTIFIER", NULL, NULL);
    OGRStyleTableH styles = OGR_L_GetStyleTable(l->handle);
    if (styles)
        OGR_L_SetStyleTable(handle, styles);
    if ((styles = GDALDatasetGetStyleTable(l->dataset)))
        GDALDatasetSetStyleTable(window->dataset, styles);
    widths_describe(GDALGetDatasetDriver(window->dataset), GDALGetDatasetDriver(l->dataset));
}

int *template_create(row_window *window, const destination *d, const layer *l, messages *m)
{
    char *name = CPLStrdup(destination_layer_name(d, l));
    if (names_make_safe_for_sql(name, &d->format))
        messages_warn(m, "layer '%s' is written as '%s': this GDAL cannot quote its name in SQL",
                      destination_layer_name(d, l), name);
    /* Never NULL, even with no fields. */
    int *map = CPLCalloc((size_t)OGR_FD_GetFieldCount(l->definition) + 1, sizeof *map);
    bool ok = row_window_open(window, name, m) && columns_add(window->layer, d, l) &&
              fields_add(window, d, l, map, m) && row_window_start(window, m);
    CPLFree(name);
    if (ok) {
        layer_describe(window, d, l);
        return map;
    }
    CPLFree(map);
    messages_fail(m, "cannot copy the fields of layer '%s'", l->name);
    return NULL;
}

/* Copies those between tables that are both written under their own names. */
static void relationships_copy(GDALDatasetH to, GDALDatasetH from, messages *m)
{
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 6, 0)
    char **names = GDALDatasetGetRelationshipNames(from, NULL);
    for (char **name = names; name && *name; name++) {
        GDALRelationshipH r = GDALDatasetGetRelationship(from, *name);
        if (r && GDALDatasetGetLayerByName(to, GDALRelationshipGetLeftTableName(r)) &&
            GDALDatasetGetLayerByName(to, GDALRelationshipGetRightTableName(r)) &&
            !GDALDatasetAddRelationship(to, r, NULL))
            messages_warn(m, "the relationship '%s' is left out: GDAL cannot write it there",
                          *name);
        messages_gdal_forget(m);
    }
    CSLDestroy(names);
#else
    (void)to, (void)from, (void)m;
#endif
}

/* FlatGeobuf would write metadata that comes later over its first features. */
void template_begin_dataset(const destination *d, const source *s, messages *m)
{
    if (d->kind == DESTINATION_NEW)
        metadata_copy(d->dataset, s->dataset);
    messages_gdal_downgrade(m);
}

void template_end_dataset(const destination *d, const source *s, messages *m)
{
    if (d->kind == DESTINATION_NEW)
        relationships_copy(d->dataset, s->dataset, m);
}
