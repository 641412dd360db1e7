/* The spline file in JSON, as docs/splines.md describes it. */
#include "io/attributes.h"
#include "io/crs/crs.h"
#include "io/crs/measure.h"
#include "io/splines/export.h"

#include <cpl_conv.h>
#include <cpl_string.h>

/* Rises when a key changes its meaning or goes, not when one is added. */
enum { FORMAT_VERSION = 1 };

static const char *type_name(OGRwkbGeometryType type)
{
    static const char *const names[] = {
        "Point",           "LineString",   "Polygon",           "MultiPoint",
        "MultiLineString", "MultiPolygon", "GeometryCollection"};
    return type == wkbLinearRing ? "LinearRing" : names[type - wkbPoint];
}

/* Opens an array that has one line for each member. */
static void lines_open(json *j, const char *key)
{
    json_open(j, key, '[');
    j->flat_from = j->depth + 1;
}

static void lines_close(json *j)
{
    json_close(j, ']');
    j->flat_from = 0;
}

static void point_write(json *j, const char *key, tsm_point p)
{
    json_numbers(j, key, (double[]){p.x, p.y}, 2);
}

static void crs_write(json *j, const spline_export *ex)
{
    char *text = export_crs_text(ex);
    if (!text) {
        json_string(j, "crs", NULL);
        return;
    }
    OGRSpatialReferenceH crs = crs_of_source(ex->source);
    const char *authority = OSRGetAuthorityName(crs, NULL), *code = OSRGetAuthorityCode(crs, NULL);
    json_open(j, "crs", '{');
    json_string(j, "id", authority && code ? CPLSPrintf("%s:%s", authority, code) : NULL);
    json_string(j, "unit", measure_coordinate_unit(crs));
    json_string(j, "wkt", text);
    json_close(j, '}');
    CPLFree(text);
}

static void spline_write(json *j, const exported_spline *spline)
{
    json_open(j, NULL, '{');
    json_integer(j, "degree", spline->degree);
    json_boolean(j, "periodic", spline->is_periodic);
    json_open(j, "knots", '[');
    for (size_t i = 0; i <= spline->count + spline->degree; i++)
        json_number(j, NULL, spline->knots[i]);
    json_close(j, ']');
    json_open(j, "control_points", '[');
    for (size_t i = 0; i < spline->count; i++)
        point_write(j, NULL, spline->controls[i]);
    json_close(j, ']');
    json_close(j, '}');
}

static void edges_write(json *j, spline_export *ex)
{
    ptrdiff_t count = (ptrdiff_t)tsm_job_figure(ex->job, "edges");
    lines_open(j, "edges");
    for (ptrdiff_t edge = 0; edge < count; edge++) {
        json_open(j, NULL, '{');
        json_open(j, "splines", '[');
        exported_spline spline;
        for (size_t i = 0; export_spline(ex, edge, i, &spline); i++)
            spline_write(j, &spline);
        json_close(j, ']');
        json_close(j, '}');
    }
    lines_close(j);
}

static void parts_open(void *data, OGRwkbGeometryType type)
{
    json_open(data, NULL, '{');
    json_string(data, "type", type_name(type));
    json_open(data, "parts", '[');
}

static void parts_close(void *data, OGRwkbGeometryType type)
{
    (void)type;
    json_close(data, ']');
    json_close(data, '}');
}

static void path_write(void *data, const exported_path *path)
{
    json *j = data;
    json_open(j, NULL, '{');
    json_string(j, "type", type_name(path->type));
    json_open(j, "edges", '[');
    for (size_t i = 0; i < path->edge_count; i++)
        json_integer(j, NULL, path->edges[i]);
    json_close(j, ']');
    if (path->is_point)
        point_write(j, "point", path->point);
    if (path->is_level)
        json_number(j, "z", path->z);
    json_close(j, '}');
}

static void feature_write(json *j, spline_export *ex, const layer *l, const row *r)
{
    static const export_visitor visitor = {parts_open, path_write, parts_close};
    json_open(j, NULL, '{');
    json_integer(j, "fid", OGR_F_GetFID(r->feature));
    attributes_write(j, "attributes", r->feature);
    json_open(j, "geometries", '[');
    for (int i = 0; i < l->column_count; i++) {
        if (!export_visit(ex, r->slot + (size_t)i, &visitor, j))
            json_string(j, NULL, NULL);
    }
    json_close(j, ']');
    json_close(j, '}');
}

static bool field_is_geometry(const layer *l, int field)
{
    for (int i = 0; i < l->column_count; i++) {
        if (l->columns[i].text_field == field)
            return true;
    }
    return false;
}

static void columns_write(json *j, const layer *l)
{
    lines_open(j, "fields");
    for (int i = 0; i < OGR_FD_GetFieldCount(l->definition); i++) {
        if (field_is_geometry(l, i))
            continue;
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(l->definition, i);
        json_open(j, NULL, '{');
        json_string(j, "name", OGR_Fld_GetNameRef(field));
        json_string(j, "type", OGR_GetFieldTypeName(OGR_Fld_GetType(field)));
        json_close(j, '}');
    }
    lines_close(j);
    lines_open(j, "geometry_columns");
    for (int i = 0; i < l->column_count; i++)
        json_string(j, NULL, OGR_GFld_GetNameRef(l->columns[i].definition));
    lines_close(j);
}

static void layer_write(json *j, spline_export *ex, const layer *l)
{
    json_open(j, NULL, '{');
    json_string(j, "name", l->name);
    columns_write(j, l);
    lines_open(j, "features");
    for (size_t i = 0; i < l->row_count; i++)
        if (export_has_row(ex, l, &l->rows[i]))
            feature_write(j, ex, l, &l->rows[i]);
    lines_close(j);
    json_close(j, '}');
}

void export_write_json(spline_export *ex, FILE *file)
{
    json j = {.file = file};
    json_open(&j, NULL, '{');
    json_string(&j, "format", "toposmooth-splines");
    json_integer(&j, "format_version", FORMAT_VERSION);
    json_string(&j, "version", PACKAGE_VERSION);
    json_number(&j, "tolerance", tsm_job_figure(ex->job, "tolerance"));
    json_number(&j, "max_deviation", tsm_job_figure(ex->job, "max_deviation"));
    crs_write(&j, ex);
    edges_write(&j, ex);
    json_open(&j, "layers", '[');
    for (int i = 0; i < ex->source->layer_count; i++)
        layer_write(&j, ex, &ex->source->layers[i]);
    json_close(&j, ']');
    json_close(&j, '}');
}
