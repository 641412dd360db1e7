#include "io/output/fields.h"

#include <cpl_conv.h>

/* A domain that cannot be copied costs no value of any feature, so it only warns. */
static void domain_copy(OGRFieldDefnH field, const destination *d, const source *s, messages *m)
{
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 3, 0)
    const char *name = OGR_Fld_GetDomainName(field);
    if (!*name || GDALDatasetGetFieldDomain(d->dataset, name))
        return;
    OGRFieldDomainH domain = GDALDatasetGetFieldDomain(s->dataset, name);
    if (domain && (!GDALDatasetTestCapability(d->dataset, ODsCAddFieldDomain) ||
                   !GDALDatasetAddFieldDomain(d->dataset, domain, NULL)))
        messages_warn(m, "%s cannot hold the field domain '%s'", d->format.name, name);
    messages_gdal_downgrade(m);
#else
    (void)field, (void)d, (void)s, (void)m;
#endif
}

static bool type_is_list(OGRFieldType type)
{
    return type == OFTIntegerList || type == OFTInteger64List || type == OFTRealList ||
           type == OFTStringList;
}

/* Where the format lacks a type, text loses nothing; a driver's own choice may (a shapefile would
 * keep only the date of a time stamp). */
static bool field_add(OGRLayerH output, OGRFieldDefnH field, const format *f, messages *m)
{
    OGRFieldType type = OGR_Fld_GetType(field);
    bool lacking = format_has_field_type(f, OFTString) && !format_has_field_type(f, type);
    if (type == OFTDateTime && EQUAL(f->name, "ESRI Shapefile"))
        lacking = true; /* which older GDAL claims to have */
    if (!lacking || !(type_is_list(type) || type == OFTDateTime || type == OFTTime))
        return OGR_L_CreateField(output, field, TRUE) == OGRERR_NONE;

    messages_warn(m, "field '%s' is written as text: %s has no type %s", OGR_Fld_GetNameRef(field),
                  f->name, OGR_GetFieldTypeName(type));
    OGRFieldDefnH text = OGR_Fld_Create(OGR_Fld_GetNameRef(field), OFTString);
    if (type_is_list(type))
        OGR_Fld_SetSubType(text, OFSTJSON);
    bool added = OGR_L_CreateField(output, text, TRUE) == OGRERR_NONE;
    OGR_Fld_Destroy(text);
    return added;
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

static int layer_field_count(OGRLayerH handle)
{
    return OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(handle));
}

/* Formats such as KML and DXF start with `preset` fields of their own. A new field is found by its
 * position, since the driver may change its name. */
static bool field_place(OGRLayerH output, OGRFieldDefnH field, int preset, const format *f,
                        int *index, messages *m)
{
    const char *name = OGR_Fld_GetNameRef(field);
    *index = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(output), name);
    if (*index >= 0 && *index < preset)
        return true;
    int count = layer_field_count(output);
    bool added = field_add(output, field, f, m) && !messages_gdal_failed(m);
    if (!added && !(f->traits & FORMAT_FIXED_LAYERS))
        return false;
    messages_gdal_forget(m);
    *index = layer_field_count(output) > count ? count : -1;
    if (*index < 0)
        messages_warn(m, "field '%s' is left out: %s has no place for it", name, f->name);
    return true;
}

int *fields_create(OGRLayerH output, const destination *d, const source *s, const layer *l,
                   messages *m)
{
    int count = OGR_FD_GetFieldCount(l->definition), preset = layer_field_count(output);
    int *map = CPLMalloc(((size_t)count + 1) * sizeof *map); /* never NULL, even with no fields */
    for (int i = 0; i < count; i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(l->definition, i);
        map[i] = -1;
        if (field_is_stale(l, i, &d->format, m))
            continue;
        domain_copy(field, d, s, m);
        if (!field_place(output, field, preset, &d->format, &map[i], m)) {
            messages_fail(m, "layer '%s': cannot create field '%s' in %s", l->name,
                          OGR_Fld_GetNameRef(field), d->label);
            CPLFree(map);
            return NULL;
        }
    }
    return map;
}
