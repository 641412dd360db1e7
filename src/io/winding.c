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

bool winding_mend(OGRLayerH shapefile, OGRFeatureH feature)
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
