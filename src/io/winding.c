#include "io/winding.h"

#include <cpl_conv.h>

/* Sorting by containment is quadratic in the rings, and a large archipelago always has islands
 * within the mainland's box. Past this many parts, the directions are believed. */
enum { MOST_PARTS = 256 };

static OGREnvelope part_box(OGRGeometryH geometry, int index)
{
    OGREnvelope box;
    OGR_G_GetEnvelope(OGR_G_GetGeometryRef(geometry, index), &box);
    return box;
}

static bool box_contains(OGREnvelope outer, OGREnvelope inner)
{
    return outer.MinX <= inner.MinX && inner.MaxX <= outer.MaxX && outer.MinY <= inner.MinY &&
           inner.MaxY <= outer.MaxY;
}

static bool polygon_has_stray_hole(OGRGeometryH polygon)
{
    int count = OGR_G_GetGeometryCount(polygon);
    if (count < 2)
        return false;
    OGREnvelope shell = part_box(polygon, 0);
    for (int i = 1; i < count; i++) {
        if (!box_contains(shell, part_box(polygon, i)))
            return true;
    }
    return false;
}

static bool parts_may_nest(OGRGeometryH multipolygon)
{
    int count = OGR_G_GetGeometryCount(multipolygon);
    if (count > MOST_PARTS)
        return false;
    OGREnvelope boxes[MOST_PARTS];
    for (int i = 0; i < count; i++) {
        boxes[i] = part_box(multipolygon, i);
        for (int j = 0; j < i; j++) {
            if (box_contains(boxes[i], boxes[j]) || box_contains(boxes[j], boxes[i]))
                return true;
        }
    }
    return false;
}

static bool geometry_is_suspect(OGRGeometryH geometry)
{
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    return (type == wkbPolygon && polygon_has_stray_hole(geometry)) ||
           (type == wkbMultiPolygon && parts_may_nest(geometry));
}

static OGRGeometryH geometry_read_by_containment(OGRLayerH shapefile, GIntBig fid)
{
    CPLSetThreadLocalConfigOption("OGR_ORGANIZE_POLYGONS", "DEFAULT");
    OGRFeatureH feature = OGR_L_GetFeature(shapefile, fid);
    CPLSetThreadLocalConfigOption("OGR_ORGANIZE_POLYGONS", NULL);
    if (!feature)
        return NULL;
    OGRGeometryH geometry = OGR_F_StealGeometry(feature);
    OGR_F_Destroy(feature);
    return geometry;
}

static bool ring_is_clockwise(OGRGeometryH ring)
{
    double x0 = OGR_G_GetX(ring, 0), y0 = OGR_G_GetY(ring, 0), last_x = 0, last_y = 0, sum = 0;
    for (int i = 1, count = OGR_G_GetPointCount(ring); i < count; i++) {
        double x = OGR_G_GetX(ring, i) - x0, y = OGR_G_GetY(ring, i) - y0;
        sum += last_x * y - last_y * x;
        last_x = x;
        last_y = y;
    }
    return sum < 0;
}

static void ring_reverse(OGRGeometryH ring)
{
    int has_z = OGR_G_Is3D(ring), has_m = OGR_G_IsMeasured(ring);
    for (int i = 0, k = OGR_G_GetPointCount(ring) - 1; i < k; i++, k--) {
        double a[4], b[4];
        OGR_G_GetPointZM(ring, i, a, a + 1, a + 2, a + 3);
        OGR_G_GetPointZM(ring, k, b, b + 1, b + 2, b + 3);
        OGR_G_SetPointZM(ring, i, b[0], b[1], b[2], b[3]);
        OGR_G_SetPointZM(ring, k, a[0], a[1], a[2], a[3]);
    }
    OGR_G_Set3D(ring, has_z);
    OGR_G_SetMeasured(ring, has_m);
}

void winding_orient(OGRGeometryH geometry)
{
    bool is_polygon = wkbFlatten(OGR_G_GetGeometryType(geometry)) == wkbPolygon;
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        OGRGeometryH member = OGR_G_GetGeometryRef(geometry, i);
        if (!is_polygon)
            winding_orient(member);
        else if (!OGR_G_IsEmpty(member) && ring_is_clockwise(member) != (i == 0))
            ring_reverse(member);
    }
}

bool winding_repair(OGRLayerH shapefile, OGRFeatureH feature)
{
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (!geometry || !geometry_is_suspect(geometry))
        return false;
    CPLPushErrorHandler(CPLQuietErrorHandler); /* a validity test warns of what it finds */
    OGRGeometryH sorted = geometry_read_by_containment(shapefile, OGR_F_GetFID(feature));
    bool better = sorted && !OGR_G_Equals(sorted, geometry) && OGR_G_IsValid(sorted) &&
                  !OGR_G_IsValid(geometry);
    CPLPopErrorHandler();
    if (better)
        OGR_F_SetGeometryDirectly(feature, sorted);
    else
        OGR_G_DestroyGeometry(sorted);
    return better;
}
