#include "io/output/longitudes.h"

#include <math.h>

/* World layers go this far past 180 and 90 degrees by accident. */
#define OVERSHOOT 1e-9

static double angle_trim(double angle, double most)
{
    return fabs(angle) > most && fabs(angle) <= most + OVERSHOOT ? copysign(most, angle) : angle;
}

static void path_shift(OGRGeometryH path, double shift)
{
    int has_z = OGR_G_Is3D(path), has_m = OGR_G_IsMeasured(path);
    for (int i = 0; i < OGR_G_GetPointCount(path); i++) {
        double x, y, z, m;
        OGR_G_GetPointZM(path, i, &x, &y, &z, &m);
        OGR_G_SetPointZM(path, i, angle_trim(x + shift, 180), angle_trim(y, 90), z, m);
    }
    OGR_G_Set3D(path, has_z);
    OGR_G_SetMeasured(path, has_m);
}

bool longitudes_fit(OGRGeometryH geometry)
{
    OGREnvelope e;
    OGR_G_GetEnvelope(geometry, &e);
    if (fmax(-e.MinX, e.MaxX) <= 180 && fmax(-e.MinY, e.MaxY) <= 90)
        return true;
    int members = OGR_G_GetGeometryCount(geometry);
    for (int i = 0; i < members; i++) {
        if (!longitudes_fit(OGR_G_GetGeometryRef(geometry, i)))
            return false;
    }
    if (members > 0)
        return true;
    double middle = (e.MinX + e.MaxX) / 2;
    double shift = fabs(middle) > 180 + OVERSHOOT ? -copysign(360, middle) : 0;
    path_shift(geometry, shift);
    return fmax(-e.MinX - shift, e.MaxX + shift) <= 180 + OVERSHOOT;
}
