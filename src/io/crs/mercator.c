#include "io/crs/mercator.h"

#include <math.h>

/* The tiles end at 85.05 degrees, so what is nearer to a pole than this is never seen. */
#define LAST_LATITUDE 89.999

/* World layers miss 180 degrees by this much by accident. */
#define OVERSHOOT 1e-6

OGRGeometryH mercator_world(void)
{
    static const double corners[][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}};
    OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
    for (size_t i = 0; i < sizeof corners / sizeof *corners; i++)
        OGR_G_AddPoint_2D(ring, corners[i][0] * MERCATOR_HALF_WORLD,
                          corners[i][1] * MERCATOR_HALF_WORLD);
    OGRGeometryH world = OGR_G_CreateGeometry(wkbPolygon);
    OGR_G_AddGeometryDirectly(world, ring);
    return world;
}

bool mercator_holds(OGREnvelope box, double margin)
{
    return fmax(fmax(-box.MinX, box.MaxX), fmax(-box.MinY, box.MaxY)) + margin <
           MERCATOR_HALF_WORLD;
}

static double x_of(double longitude)
{
    return MERCATOR_HALF_WORLD *
           (fabs(longitude) > 180 - OVERSHOOT ? copysign(1, longitude) : longitude / 180);
}

static double y_of(double latitude)
{
    double angle = fmax(fmin(latitude, LAST_LATITUDE), -LAST_LATITUDE) * (M_PI / 180);
    return MERCATOR_HALF_WORLD / M_PI * asinh(tan(angle));
}

static void geometry_project(OGRGeometryH geometry)
{
    int members = OGR_G_GetGeometryCount(geometry);
    for (int i = 0; i < members; i++)
        geometry_project(OGR_G_GetGeometryRef(geometry, i));
    for (int i = 0; members == 0 && !OGR_G_IsEmpty(geometry) && i < OGR_G_GetPointCount(geometry);
         i++)
        OGR_G_SetPoint_2D(geometry, i, x_of(OGR_G_GetX(geometry, i)),
                          y_of(OGR_G_GetY(geometry, i)));
}

OGRGeometryH mercator_project(OGRGeometryH lonlat)
{
    OGREnvelope box;
    OGR_G_GetEnvelope(lonlat, &box);
    if (fmax(-box.MinX, box.MaxX) > 180 + OVERSHOOT) {
        OGRGeomTransformerH cutter =
            OGR_GeomTransformer_Create(NULL, (char *[]){"WRAPDATELINE=YES", NULL});
        OGRGeometryH cut = OGR_GeomTransformer_Transform(cutter, lonlat);
        OGR_GeomTransformer_Destroy(cutter);
        OGR_G_DestroyGeometry(lonlat);
        lonlat = cut;
    }
    if (lonlat)
        geometry_project(lonlat);
    return lonlat;
}
