#include "io/crs/measure.h"

#include "io/crs/crs.h"

#include <math.h>

#define RADIANS_PER_DEGREE (M_PI / 180)

/* The midpoint rule is good to a few millionths on steps this long. */
#define STEP_RADIANS 0.005

bool measure_inform_job(OGRSpatialReferenceH crs, tsm_job *job, messages *m)
{
    tsm_status status = TSM_OK;
    if (crs_is_lonlat(crs))
        status = tsm_job_set_ellipsoid(job, OSRGetSemiMajor(crs, NULL),
                                       OSRGetInvFlattening(crs, NULL), crs_degrees_per_unit(crs));
    else if (measure_metres_per_unit(crs) > 0)
        status = tsm_job_set_unit(job, measure_metres_per_unit(crs));
    return status == TSM_OK ||
           messages_fail(m, "cannot measure in %s: %s", crs_name(crs), tsm_job_error(job));
}

const char *measure_length_unit(OGRSpatialReferenceH crs)
{
    return crs_is_lonlat(crs) ? "metre" : measure_coordinate_unit(crs);
}

const char *measure_coordinate_unit(OGRSpatialReferenceH crs)
{
    char *name = NULL;
    if (crs_is_lonlat(crs))
        OSRGetAngularUnits(crs, &name);
    else if (crs)
        OSRGetLinearUnits(crs, &name);
    return name;
}

double measure_metres_per_unit(OGRSpatialReferenceH crs)
{
    return crs && !crs_is_lonlat(crs) ? OSRGetLinearUnits(crs, NULL) : 0;
}

typedef struct ellipsoid {
    double semi_major, squared_eccentricity;
    double radians; /* in a unit of the coordinates */
} ellipsoid;

static ellipsoid ellipsoid_of(OGRSpatialReferenceH crs)
{
    double a = OSRGetSemiMajor(crs, NULL), b = OSRGetSemiMinor(crs, NULL);
    return (ellipsoid){a, 1 - (b / a) * (b / a), crs_degrees_per_unit(crs) * RADIANS_PER_DEGREE};
}

/* Returns the length in metres of a short step at `latitude`. The angles are in radians. */
static double ellipsoid_step(ellipsoid e, double latitude, double east, double north)
{
    double w = 1 - e.squared_eccentricity * sin(latitude) * sin(latitude);
    return e.semi_major / sqrt(w) *
           hypot(east * cos(latitude), north * (1 - e.squared_eccentricity) / w);
}

double measure_line(OGRSpatialReferenceH crs, OGRGeometryH line)
{
    if (!crs_is_lonlat(crs))
        return OGR_G_Length(line);
    ellipsoid e = ellipsoid_of(crs);
    double length = 0;
    for (int i = 1; i < OGR_G_GetPointCount(line); i++) {
        double start = OGR_G_GetY(line, i - 1) * e.radians;
        double east = (OGR_G_GetX(line, i) - OGR_G_GetX(line, i - 1)) * e.radians;
        double north = OGR_G_GetY(line, i) * e.radians - start;
        int steps = 1 + (int)(fabs(north) / STEP_RADIANS);
        for (int k = 0; k < steps; k++)
            length += ellipsoid_step(e, start + north * (k + 0.5) / steps, east, north) / steps;
    }
    return length;
}

double measure_magnitude(const source *s)
{
    OGRSpatialReferenceH crs = crs_of_source(s);
    OGREnvelope e = source_extent(s);
    double most = fmax(fmax(-e.MinX, e.MaxX), fmax(-e.MinY, e.MaxY));
    return crs_is_lonlat(crs) ? most * ellipsoid_of(crs).radians * OSRGetSemiMajor(crs, NULL)
                              : most;
}

static void extent_grow(OGREnvelope *extent, OGRSpatialReferenceH crs, double length)
{
    double across = length, up = length;
    if (crs_is_lonlat(crs)) {
        ellipsoid e = ellipsoid_of(crs);
        double angle = fmin(length / ellipsoid_step(e, 0, 0, 1), M_PI);
        double latitude = fmin(fmax(-extent->MinY, extent->MaxY) * e.radians + angle, M_PI / 2);
        up = angle / e.radians;
        across = fmin(up / cos(latitude), M_PI / e.radians);
    }
    *extent = (OGREnvelope){.MinX = extent->MinX - across,
                            .MaxX = extent->MaxX + across,
                            .MinY = extent->MinY - up,
                            .MaxY = extent->MaxY + up};
}

void measure_grow_extents(source *s, double length)
{
    OGRSpatialReferenceH crs = crs_of_source(s);
    for (layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++)
            extent_grow(&l->columns[i].extent, crs, length);
    }
}
