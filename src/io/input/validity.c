#include "io/input/validity.h"

#include "io/geometry.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ctype.h>
#include <math.h>

/* GEOS words it as "Self-intersection at or near point 5 5". */
#define PLACE_PREFIX " at or near point "

static bool geometry_is_area(OGRGeometryH geometry)
{
    OGRwkbGeometryType type = geometry_linear_type(geometry);
    return type == wkbPolygon || type == wkbMultiPolygon;
}

static int geometry_member_count(OGRGeometryH geometry)
{
    OGRwkbGeometryType type = geometry_linear_type(geometry);
    return type == wkbMultiPolygon || type == wkbGeometryCollection
               ? OGR_G_GetGeometryCount(geometry)
               : 0;
}

/* Copies the polygons of a geometry into a MultiPolygon. */
static void polygons_gather(OGRGeometryH polygons, OGRGeometryH geometry)
{
    if (geometry_linear_type(geometry) == wkbPolygon && !OGR_G_IsEmpty(geometry))
        OGR_G_AddGeometryDirectly(polygons, OGR_G_GetLinearGeometry(geometry, 0, NULL));
    for (int i = 0; i < geometry_member_count(geometry); i++)
        polygons_gather(polygons, OGR_G_GetGeometryRef(geometry, i));
}

static OGRGeometryH polygons_of(OGRGeometryH geometry)
{
    OGRGeometryH polygons = OGR_G_CreateGeometry(wkbMultiPolygon);
    polygons_gather(polygons, geometry);
    return polygons;
}

/* ---- Finding ---- */

/* GDAL gives GEOS's reason only as a message. */
static void CPL_STDCALL reason_take(CPLErr level, CPLErrorNum number, const char *text)
{
    (void)number;
    invalid_polygon *found = CPLGetErrorHandlerUserData();
    if (level == CE_Debug || *found->reason)
        return;
    const char *exception = strstr(text, "Exception: "), *place = strstr(text, PLACE_PREFIX);
    if (exception)
        text = exception + strlen("Exception: ");
    int length = place ? (int)(place - text) : (int)strcspn(text, "\n");
    snprintf(found->reason, sizeof found->reason, "%.*s", length, text);
    for (char *c = found->reason; *c; c++)
        *c = (char)tolower((unsigned char)*c);
    if (place) {
        char *rest;
        found->x = CPLStrtod(place + strlen(PLACE_PREFIX), &rest);
        found->y = CPLStrtod(rest, NULL);
    }
}

static bool areas_are_valid(OGRGeometryH geometry, invalid_polygon *found)
{
    if (geometry_is_area(geometry)) {
        CPLPushErrorHandlerEx(reason_take, found);
        bool valid = OGR_G_IsEmpty(geometry) || OGR_G_IsValid(geometry);
        CPLPopErrorHandler();
        return valid;
    }
    for (int i = 0; i < geometry_member_count(geometry); i++) {
        if (!areas_are_valid(OGR_G_GetGeometryRef(geometry, i), found))
            return false;
    }
    return true;
}

bool validity_is_available(void)
{
    OGRGeometryH point = OGR_G_CreateGeometry(wkbPoint);
    OGR_G_SetPoint_2D(point, 0, 0, 0);
    CPLPushErrorHandler(CPLQuietErrorHandler);
    bool works = OGR_G_IsValid(point);
    CPLPopErrorHandler();
    OGR_G_DestroyGeometry(point);
    return works;
}

bool validity_find_fault(OGRGeometryH geometry, invalid_polygon *found)
{
    *found = (invalid_polygon){.x = NAN, .y = NAN};
    if (areas_are_valid(geometry, found))
        return false;
    if (!*found->reason)
        CPLStrlcpy(found->reason, "invalid polygon", sizeof found->reason);
    found->rings = OGR_G_ForceToMultiLineString(polygons_of(geometry));
    OGR_G_FlattenTo2D(found->rings);
    if (isnan(found->x) && !OGR_G_IsEmpty(found->rings))
        OGR_G_GetPoint(OGR_G_GetGeometryRef(found->rings, 0), 0, &found->x, &found->y, NULL);
    return true;
}

void invalid_list_free(invalid_list *invalid)
{
    for (size_t i = 0; i < invalid->count; i++)
        OGR_G_DestroyGeometry(invalid->at[i].rings);
    free(invalid->at);
    *invalid = (invalid_list){0};
}

/* ---- Repairing ---- */

/* GEOS takes no ring of under four points. Such a ring encloses nothing. */
static void polygons_drop_short_rings(OGRGeometryH polygons)
{
    for (int i = OGR_G_GetGeometryCount(polygons) - 1; i >= 0; i--) {
        OGRGeometryH polygon = OGR_G_GetGeometryRef(polygons, i);
        for (int k = OGR_G_GetGeometryCount(polygon) - 1; k >= 0; k--) {
            if (OGR_G_GetPointCount(OGR_G_GetGeometryRef(polygon, k)) < 4)
                OGR_G_RemoveGeometry(k > 0 ? polygon : polygons, k > 0 ? k : i, TRUE);
        }
    }
}

/* What collapses to a line or a point, such as a spike, is dropped. */
static OGRGeometryH area_repair(OGRGeometryH area)
{
    OGRGeometryH polygons = polygons_of(area);
    polygons_drop_short_rings(polygons);
    OGRGeometryH valid = OGR_G_MakeValid(polygons);
    OGR_G_DestroyGeometry(polygons);
    if (!valid)
        return NULL;
    polygons = polygons_of(valid);
    OGR_G_DestroyGeometry(valid);
    int count = OGR_G_GetGeometryCount(polygons);
    if (count == 0) {
        OGR_G_DestroyGeometry(polygons);
        return NULL;
    }
    OGR_G_SetMeasured(polygons, OGR_G_IsMeasured(area));
    bool stays_single = count == 1 && geometry_linear_type(area) == wkbPolygon;
    return stays_single ? OGR_G_ForceToPolygon(polygons) : polygons;
}

static OGRGeometryH geometry_repair(OGRGeometryH geometry)
{
    if (areas_are_valid(geometry, &(invalid_polygon){0}))
        return OGR_G_Clone(geometry);
    if (geometry_is_area(geometry))
        return area_repair(geometry);
    OGRGeometryH collection = OGR_G_CreateGeometry(wkbGeometryCollection);
    for (int i = 0; i < geometry_member_count(geometry); i++) {
        OGRGeometryH member = geometry_repair(OGR_G_GetGeometryRef(geometry, i));
        if (!member) {
            OGR_G_DestroyGeometry(collection);
            return NULL;
        }
        OGR_G_AddGeometryDirectly(collection, member);
    }
    return collection;
}

OGRGeometryH validity_repair(OGRGeometryH geometry)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    OGRGeometryH repaired = geometry_repair(geometry);
    CPLPopErrorHandler();
    return repaired;
}
