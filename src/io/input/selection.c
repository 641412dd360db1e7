#include "io/input/selection.h"

#include "io/crs/crs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>
#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

enum { MOST_SQL_BYTES = 10 << 20 };

/* A window's sides are curves in another CRS. */
enum { WINDOW_STEPS = 100 };

char *selection_text(const char *option, messages *m)
{
    GByte *bytes = NULL;
    if (*option != '@')
        return CPLStrdup(option);
    if (!VSIIngestFile(NULL, option + 1, &bytes, NULL, MOST_SQL_BYTES)) {
        messages_fail(m, "cannot read the SQL");
        return NULL;
    }
    const char *start = (char *)bytes;
    start += STARTS_WITH(start, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;
    char *text = CPLStrdup(start);
    VSIFree(bytes);
    /* Not every dialect takes comments. */
    char quote = 0;
    for (char *c = text; *c; c++) {
        if (quote || *c == '\'' || *c == '"')
            quote = !quote ? *c : *c == quote ? 0 : quote;
        else if (STARTS_WITH(c, "--"))
            memset(c, ' ', strcspn(c, "\n"));
        else if (*c == '\n' || *c == '\r')
            *c = ' ';
    }
    return text;
}

/* ---- Fields ---- */

static void definition_add_field(OGRFeatureDefnH kept, const layer *l, int index)
{
    OGRFieldDefnH field = OGR_FD_GetFieldDefn(l->definition, index);
    if (OGR_FD_GetFieldIndex(kept, OGR_Fld_GetNameRef(field)) < 0)
        OGR_FD_AddFieldDefn(kept, field);
}

/* Adds the geometry columns that are named, or all if none is. The text that a CSV file's geometry
 * came from goes with it, to be checked and dropped in reading. */
static void definition_add_columns(OGRFeatureDefnH kept, const layer *l, CSLConstList names)
{
    bool any_named = false;
    for (int i = 0; i < l->column_count; i++)
        any_named |= CSLFindString(names, OGR_GFld_GetNameRef(l->columns[i].definition)) >= 0;
    for (const column *c = l->columns; c < l->columns + l->column_count; c++) {
        if (any_named && CSLFindString(names, OGR_GFld_GetNameRef(c->definition)) < 0)
            continue;
        OGR_FD_AddGeomFieldDefn(kept, c->definition);
        if (c->text_field >= 0)
            definition_add_field(kept, l, c->text_field);
    }
}

static bool layer_keep_fields(layer *l, CSLConstList names, messages *m)
{
    OGRFeatureDefnH kept = OGR_FD_Create(l->name);
    OGR_FD_SetGeomType(kept, wkbNone);
    bool ok = true;
    for (CSLConstList name = names; ok && name && *name; name++) {
        int index = OGR_FD_GetFieldIndex(l->definition, *name);
        if (index >= 0)
            definition_add_field(kept, l, index);
        else if (OGR_FD_GetGeomFieldIndex(l->definition, *name) < 0 && !EQUAL(l->fid_column, *name))
            ok = messages_fail(m, "-select: layer '%s' has no field '%s'", l->name, *name);
    }
    definition_add_columns(kept, l, names);
    layer_define(l, kept);
    return ok;
}

bool selection_keep_fields(source *s, messages *m)
{
    if (!s->options.select)
        return true;
    char **names = CSLTokenizeStringComplex(s->options.select, " ,", TRUE, FALSE);
    bool ok = true;
    for (int i = 0; ok && i < s->layer_count; i++)
        ok = layer_keep_fields(&s->layers[i], names, m);
    CSLDestroy(names);
    return ok;
}

/* ---- Features ---- */

static OGRGeometryH window_make(CSLConstList sides, bool is_dense)
{
    double x[] = {CPLAtof(sides[0]), CPLAtof(sides[2])},
           y[] = {CPLAtof(sides[1]), CPLAtof(sides[3])};
    OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
    for (int corner = 0; corner <= 4; corner++)
        OGR_G_AddPoint_2D(ring, x[corner / 2 % 2], y[(corner + 1) / 2 % 2]);
    double step = fmax(fabs(x[1] - x[0]), fabs(y[1] - y[0])) / WINDOW_STEPS;
    if (is_dense && step > 0)
        OGR_G_Segmentize(ring, step);
    OGRGeometryH window = OGR_G_CreateGeometry(wkbPolygon);
    OGR_G_AddGeometryDirectly(window, ring);
    return window;
}

static bool window_transform(OGRGeometryH window, OGRSpatialReferenceH from, const layer *l,
                             messages *m)
{
    if (!crs_is_known(l->columns[0].crs))
        return messages_fail(m, "-spat_srs needs a CRS, but layer '%s' has none", l->name);
    OGR_G_AssignSpatialReference(window, from);
    return (OGR_G_TransformTo(window, l->columns[0].crs) == OGRERR_NONE &&
            !messages_gdal_failed(m)) ||
           messages_fail(m, "cannot bring -spat into the CRS of layer '%s'", l->name);
}

static bool layer_filter_window(layer *l, CSLConstList sides, OGRSpatialReferenceH crs, messages *m)
{
    if (!sides || l->column_count == 0)
        return true;
    OGRGeometryH window = window_make(sides, crs != NULL);
    bool ok = !crs || window_transform(window, crs, l, m);
    int index = OGR_FD_GetGeomFieldIndex(OGR_L_GetLayerDefn(l->handle),
                                         OGR_GFld_GetNameRef(l->columns[0].definition));
    if (l->columns[0].text_field >= 0) { /* the driver would drop the rows that it cannot parse */
        l->window = window;
        return ok;
    }
    if (ok)
        OGR_L_SetSpatialFilterEx(l->handle, index, window);
    OGR_G_DestroyGeometry(window);
    return ok && (!messages_gdal_failed(m) ||
                  messages_fail(m, "cannot apply -spat to layer '%s'", l->name));
}

bool selection_filter_rows(const layer *l, const char *where, messages *m)
{
    if (OGR_L_SetAttributeFilter(l->handle, where) != OGRERR_NONE || messages_gdal_failed(m))
        return messages_fail(m, "cannot apply -where to layer '%s'", l->name);
    OGR_L_ResetReading(l->handle);
    return true;
}

bool selection_filter(source *s, messages *m)
{
    const source_options *o = &s->options;
    OGRSpatialReferenceH crs = NULL;
    bool ok = crs_parse(&crs, "-spat_srs", o->window_crs, m) &&
              (!o->where || (s->condition = selection_text(o->where, m)));
    for (layer *l = s->layers; ok && l < s->layers + s->layer_count; l++)
        ok = layer_filter_window(l, o->window, crs, m) &&
             (!o->where || selection_filter_rows(l, s->condition, m));
    crs_release(crs);
    return ok;
}
