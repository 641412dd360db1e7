#include "io/input/layer.h"

#include "base/search.h"

#include <cpl_conv.h>
#include <ctype.h>
#include <math.h>
#include <ogr_srs_api.h>
#include <string.h>

/* The CSV driver offers a geometry column as text too. It calls the geometry of the column NAME
 * by that name or "geom_NAME", and that of the column WKT nothing. */
static int csv_text_field(OGRFeatureDefnH definition, const char *column_name)
{
    const char *prefix = "geom_";
    if (EQUAL(column_name, "GEOMETRY") || EQUAL(column_name, "_ogr_geometry_"))
        column_name = OGR_FD_GetFieldIndex(definition, "WKT") < 0 ? column_name : ""; /* by -sql */
    int index = OGR_FD_GetFieldIndex(definition, *column_name ? column_name : "WKT");
    if (index < 0 && STARTS_WITH(column_name, prefix))
        return OGR_FD_GetFieldIndex(definition, column_name + strlen(prefix));
    return index;
}

bool layer_is_format(const layer *l, const char *driver_name)
{
    return EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(l->dataset)), driver_name);
}

void layer_define(layer *l, OGRFeatureDefnH definition)
{
    OGR_FD_Reference(definition);
    if (l->definition)
        OGR_FD_Release(l->definition);
    l->definition = definition;
    CPLFree(l->columns);
    l->column_count = OGR_FD_GetGeomFieldCount(l->definition);
    l->columns = CPLCalloc((size_t)l->column_count, sizeof *l->columns);
    bool is_csv = layer_is_format(l, "CSV");
    for (int i = 0; i < l->column_count; i++) {
        column *c = &l->columns[i];
        c->definition = OGR_FD_GetGeomFieldDefn(l->definition, i);
        c->crs = OGR_GFld_GetSpatialRef(c->definition);
        if (!c->crs && OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(l->handle)) == 1)
            c->crs = OGR_L_GetSpatialRef(l->handle); /* MapInfo's driver tells it only so */
        c->text_field =
            is_csv ? csv_text_field(l->definition, OGR_GFld_GetNameRef(c->definition)) : -1;
    }
}

void layer_init(layer *l, GDALDatasetH dataset, OGRLayerH handle)
{
    *l = (layer){.dataset = dataset, .handle = handle, .tolerance_field = -1};
    l->name = CPLStrdup(OGR_L_GetName(handle));
    l->fid_column = CPLStrdup(OGR_L_GetFIDColumn(handle));
    layer_define(l, OGR_L_GetLayerDefn(handle));
}

void layer_free(layer *l)
{
    for (size_t i = 0; i < l->row_count; i++)
        row_drop(&l->rows[i]);
    CPLFree(l->rows);
    free(l->locked.at);
    row_window_close(&l->lock_test);
    OGR_G_DestroyGeometry(l->window);
    for (int i = 0; i < l->column_count; i++) {
        if (l->columns[i].crs_of_features)
            OSRRelease(l->columns[i].crs_of_features);
    }
    CPLFree(l->columns);
    CPLFree(l->fid_column);
    CPLFree(l->name);
    OGR_FD_Release(l->definition);
}

bool layer_fail(const layer *l, OGRFeatureH feature, const char *cause, messages *m)
{
    return messages_fail(m, "layer '%s', FID " CPL_FRMT_GIB ": %s", l->name, OGR_F_GetFID(feature),
                         cause);
}

bool layer_skip(const layer *l, OGRFeatureH feature, const char *cause, messages *m)
{
    return messages_skip(m, "layer '%s', FID " CPL_FRMT_GIB ": %s", l->name, OGR_F_GetFID(feature),
                         cause);
}

bool layer_append(layer *l, OGRFeatureH feature, size_t slot)
{
    if (l->row_count == l->row_capacity) {
        size_t capacity = 2 * l->row_capacity + 256;
        row *rows = VSIRealloc(l->rows, capacity * sizeof *rows);
        if (!rows)
            return false;
        l->rows = rows;
        l->row_capacity = capacity;
    }
    l->rows[l->row_count++] = (row){.feature = feature, .slot = slot};
    return true;
}

void row_drop(row *r)
{
    OGR_F_Destroy(r->feature);
    r->feature = NULL;
    CPLFree(r->tolerance);
    r->tolerance = NULL;
}

void layer_compact(layer *l)
{
    size_t kept = 0;
    for (size_t i = 0; i < l->row_count; i++) {
        if (l->rows[i].feature)
            l->rows[kept++] = l->rows[i];
    }
    l->row_count = kept;
}

static bool row_starts_by(const void *item, const void *slot)
{
    return ((const row *)item)->slot <= *(const size_t *)slot;
}

const row *layer_find_slot(const layer *l, size_t slot)
{
    size_t count = tsm_count_before(l->rows, l->row_count, sizeof *l->rows, row_starts_by, &slot);
    const row *last = count > 0 ? &l->rows[count - 1] : NULL;
    return last && slot < last->slot + (size_t)l->column_count ? last : NULL;
}

/* Returns what a database driver would make of a letter in a name. */
static int letter_launder(char letter)
{
    unsigned char byte = (unsigned char)letter;
    return ispunct(byte) || byte == ' ' ? '_' : tolower(byte);
}

static bool names_launder_alike(const char *a, const char *b)
{
    while (*a && letter_launder(*a) == letter_launder(*b))
        a++, b++;
    return !*a && !*b;
}

static const char *name_without_schema(const char *name)
{
    const char *dot = strchr(name, '.');
    return dot ? dot + 1 : name;
}

bool layer_names_clash(const char *a, const char *b)
{
    return names_launder_alike(a, b) || names_launder_alike(name_without_schema(a), b) ||
           names_launder_alike(a, name_without_schema(b));
}

void extent_merge(OGREnvelope *extent, const OGREnvelope *other)
{
    extent->MinX = fmin(extent->MinX, other->MinX);
    extent->MinY = fmin(extent->MinY, other->MinY);
    extent->MaxX = fmax(extent->MaxX, other->MaxX);
    extent->MaxY = fmax(extent->MaxY, other->MaxY);
}

void column_observe(column *c, OGRGeometryH geometry)
{
    OGRwkbGeometryType type = OGR_G_GetGeometryType(geometry);
    c->types |= 1U << OGR_GT_GetLinear(wkbFlatten(type));
    c->has_z = c->has_z || OGR_GT_HasZ(type);
    c->has_curves = c->has_curves || OGR_G_HasCurveGeometry(geometry, FALSE);
    c->has_m = c->has_m || OGR_GT_HasM(type);
    if (OGR_G_IsEmpty(geometry))
        return;
    OGREnvelope extent;
    OGR_G_GetEnvelope(geometry, &extent);
    if (c->has_extent)
        extent_merge(&c->extent, &extent);
    else
        c->extent = extent;
    c->has_extent = true;
}

void column_forget(column *c)
{
    *c = (column){.definition = c->definition,
                  .crs = c->crs,
                  .crs_of_features = c->crs_of_features,
                  .text_field = c->text_field};
}

/* Returns the one type that holds all those of a set, or wkbUnknown. */
static OGRwkbGeometryType types_common(unsigned types, bool one_family)
{
    for (OGRwkbGeometryType type = wkbPoint; type <= wkbGeometryCollection; type++) {
        if (types == 1U << type)
            return type;
    }
    for (OGRwkbGeometryType type = wkbPoint; one_family && type <= wkbPolygon; type++) {
        OGRwkbGeometryType multi = OGR_GT_GetCollection(type);
        if (types == (1U << type | 1U << multi))
            return multi;
    }
    return wkbUnknown;
}

OGRwkbGeometryType column_type(const column *c, bool one_family, bool has_arcs)
{
    OGRwkbGeometryType declared = OGR_GFld_GetType(c->definition);
    OGRwkbGeometryType type = OGR_GT_GetLinear(wkbFlatten(declared));
    if (c->types && (type != wkbUnknown || one_family))
        type = types_common(c->types, one_family);
    if (has_arcs)
        type = OGR_GT_GetCurve(type);
    return OGR_GT_SetModifier(type, c->has_z || OGR_GT_HasZ(declared),
                              c->has_m || OGR_GT_HasM(declared));
}
