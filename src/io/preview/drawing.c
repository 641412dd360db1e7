#include "io/preview/drawing.h"

#include "io/geometry.h"

#define ARC_STEP_DEGREES 2

static bool drawing_add_path(drawing *d, OGRGeometryH line, drawn_kind kind)
{
    drawn_path path = {kind, d->points.count, (size_t)OGR_G_GetPointCount(line)};
    if (!TSM_RESERVE(d->points, path.first + path.count))
        return false;
    tsm_point *to = d->points.at + path.first;
    OGR_G_GetPoints(line, &to->x, sizeof *to, &to->y, sizeof *to, NULL, 0);
    d->points.count += path.count;
    return TSM_PUSH(d->paths, path);
}

static bool drawing_add_paths(drawing *d, OGRGeometryH geometry, bool is_ring)
{
    OGRwkbGeometryType type = geometry_linear_type(geometry);
    if (OGR_G_IsEmpty(geometry))
        return true;
    if (type == wkbPoint)
        return drawing_add_path(d, geometry, DRAWN_POINT);
    if (type == wkbLineString)
        return drawing_add_path(d, geometry, is_ring ? DRAWN_RING : DRAWN_LINE);
    bool ok = true;
    for (int i = 0; ok && i < OGR_G_GetGeometryCount(geometry); i++)
        ok = drawing_add_paths(d, OGR_G_GetGeometryRef(geometry, i), type == wkbPolygon);
    return ok;
}

bool drawing_add(drawing *d, OGRGeometryH geometry, drawn_shape *shape)
{
    *shape = (drawn_shape){.first = d->paths.count, .vertices = geometry_count_vertices(geometry)};
    if (!geometry)
        return true;
    shape->has_arcs = OGR_G_HasCurveGeometry(geometry, TRUE);
    OGRGeometryH linear = OGR_G_HasCurveGeometry(geometry, FALSE)
                              ? OGR_G_GetLinearGeometry(geometry, ARC_STEP_DEGREES, NULL)
                              : geometry;
    bool ok = linear && drawing_add_paths(d, linear, false);
    shape->count = d->paths.count - shape->first;
    if (linear != geometry)
        OGR_G_DestroyGeometry(linear);
    OGR_G_DestroyGeometry(geometry);
    return ok;
}

void drawing_free(drawing *d)
{
    free(d->points.at);
    free(d->paths.at);
    *d = (drawing){0};
}
