#include "io/input/gpx.h"

#include "base/search.h"
#include "io/geometry.h"
#include "io/input/dataset.h"

#include <cpl_string.h>
#include <math.h>

/* OGR's time zone: 100 is UTC, each step from there is 15 minutes, and 0 and 1 name none. */
enum { ZONE_LOCAL = 1, ZONE_UTC = 100, ZONE_STEP_SECONDS = 900 };

static bool handle_is_empty(OGRLayerH handle)
{
    OGRFeatureH feature = OGR_L_GetNextFeature(handle);
    bool is_empty = !feature;
    OGR_F_Destroy(feature);
    OGR_L_ResetReading(handle);
    return is_empty;
}

bool gpx_is_left_out(GDALDatasetH dataset, OGRLayerH handle)
{
    return handle && EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), "GPX") &&
           (strstr(OGR_L_GetName(handle), "_points") || handle_is_empty(handle));
}

/* Counts the days from 1 January 1970. Years are taken to start in March, so that a leap day comes
 * last and each five months have 153 days. */
static int date_days(int year, int month, int day)
{
    enum { DAYS_TO_1970 = 719468 }; /* from 1 March of the year 0 */
    year -= month <= 2;
    int day_of_year = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;
    return 365 * year + year / 4 - year / 100 + year / 400 + day_of_year - DAYS_TO_1970;
}

static double field_seconds(OGRFeatureH feature, int field)
{
    int year, month, day, hour, minute, zone;
    float second;
    if (!OGR_F_GetFieldAsDateTimeEx(feature, field, &year, &month, &day, &hour, &minute, &second,
                                    &zone))
        return NAN;
    int east = zone > ZONE_LOCAL ? (zone - ZONE_UTC) * ZONE_STEP_SECONDS : 0;
    return 86400.0 * date_days(year, month, day) + 3600 * hour + 60 * minute - east +
           round(second * 1000.0) / 1000;
}

/* The fields up to the height only number the point. `is_named` has a flag for each field. */
static gpx_point point_read(OGRFeatureH feature, const layer *l, bool *is_named, messages *m)
{
    int height = OGR_F_GetFieldIndex(feature, "ele"), time = OGR_F_GetFieldIndex(feature, "time");
    for (int i = height + 1; i < OGR_F_GetFieldCount(feature); i++) {
        if (i != time && !is_named[i] && (is_named[i] = OGR_F_IsFieldSetAndNotNull(feature, i)))
            messages_warn(m, "layer '%s': its points keep their heights and times, but lose '%s'",
                          l->name, OGR_Fld_GetNameRef(OGR_F_GetFieldDefnRef(feature, i)));
    }
    return (gpx_point){
        OGR_F_GetFieldAsInteger64(feature, 0),
        OGR_F_IsFieldSetAndNotNull(feature, height) ? OGR_F_GetFieldAsDouble(feature, height) : NAN,
        field_seconds(feature, time)};
}

/* The file is opened again, since its own layer of points may be chosen too, and have a filter. */
bool gpx_read_points(gpx_points *points, const layer *l, messages *m)
{
    const char *name = OGR_L_GetName(l->handle);
    points->count = 0;
    if (!layer_is_format(l, "GPX") || !(EQUAL(name, "tracks") || EQUAL(name, "routes")))
        return true;
    GDALDatasetH dataset = dataset_try_open(GDALGetDescription(l->dataset), NULL);
    OGRLayerH handle =
        dataset ? GDALDatasetGetLayerByName(dataset,
                                            EQUAL(name, "tracks") ? "track_points" : "route_points")
                : NULL;
    bool ok = handle != NULL;
    bool *is_named =
        ok ? CPLCalloc((size_t)OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(handle)), sizeof(bool))
           : NULL;
    for (OGRFeatureH feature; ok && (feature = OGR_L_GetNextFeature(handle));) {
        gpx_point point = point_read(feature, l, is_named, m);
        ok = TSM_PUSH(*points, point);
        OGR_F_Destroy(feature);
    }
    CPLFree(is_named);
    if (dataset)
        GDALClose(dataset);
    return (ok && !messages_gdal_failed(m)) ||
           messages_fail(m, "cannot read the points of layer '%s'", l->name);
}

static bool point_is_before(const void *point, const void *line)
{
    return ((const gpx_point *)point)->line < *(const GIntBig *)line;
}

/* Gives the heights or the times of `count` points. One that is missing is taken from its
 * neighbours, in proportion. Returns false if all are. */
static bool values_fill(double *values, const gpx_point *points, size_t count, bool of_time)
{
    size_t done = 0;
    for (size_t i = 0; i < count; i++) {
        double value = of_time ? points[i].seconds : points[i].height;
        if (!isfinite(value))
            continue;
        double last = done > 0 ? values[done - 1] : value;
        for (size_t k = done; k <= i; k++)
            values[k] = value + (last - value) * (double)(i - k) / (double)(i + 1 - done);
        done = i + 1;
    }
    for (size_t k = done; done > 0 && k < count; k++)
        values[k] = values[done - 1];
    return done > 0;
}

/* Sets Z or M along a line or its parts. Returns how many values that took. */
static size_t line_set(OGRGeometryH line, const double *values, bool of_time)
{
    size_t used = 0;
    for (int i = 0; i < OGR_G_GetGeometryCount(line); i++)
        used += line_set(OGR_G_GetGeometryRef(line, i), values + used, of_time);
    bool is_part = wkbFlatten(OGR_G_GetGeometryType(line)) == wkbLineString;
    for (int i = 0; is_part && i < OGR_G_GetPointCount(line); i++)
        (of_time ? OGR_G_SetPointM : OGR_G_SetPoint)(line, i, OGR_G_GetX(line, i),
                                                     OGR_G_GetY(line, i), values[used++]);
    (of_time ? OGR_G_SetMeasured : OGR_G_Set3D)(line, TRUE);
    return used;
}

bool gpx_complete_line(const gpx_points *points, OGRFeatureH feature)
{
    OGRGeometryH line = OGR_F_GetGeometryRef(feature);
    GIntBig fid = OGR_F_GetFID(feature), next = fid + 1;
    size_t first = TSM_COUNT_BEFORE(*points, point_is_before, &fid);
    size_t count = TSM_COUNT_BEFORE(*points, point_is_before, &next) - first;
    if (count == 0 || count != geometry_count_vertices(line))
        return false;
    double *values = CPLMalloc(count * sizeof *values);
    if (values_fill(values, points->at + first, count, false))
        line_set(line, values, false);
    bool has_times = values_fill(values, points->at + first, count, true);
    if (has_times)
        line_set(line, values, true);
    CPLFree(values);
    return has_times;
}
