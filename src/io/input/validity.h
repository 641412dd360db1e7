/* Invalid polygons: finding them with GEOS, through GDAL, and repairing them. */
#ifndef IO_INPUT_VALIDITY_H
#define IO_INPUT_VALIDITY_H

#include "base/array.h"

#include <ogr_api.h>

typedef struct invalid_polygon {
    size_t slot; /* the job's number for the geometry */
    char reason[128];
    double x, y;
    OGRGeometryH rings; /* as they came, in a MultiLineString */
    bool is_repaired;
} invalid_polygon;

typedef TSM_ARRAY(invalid_polygon) invalid_list;

/* Whether this GDAL was built with GEOS. */
bool validity_is_available(void);

/* Whether the geometry has invalid polygons. If so, fills in all of `found` but the slot. */
bool validity_find_fault(OGRGeometryH geometry, invalid_polygon *found);

/* Returns a valid copy in which polygons are still polygons, or NULL if one would vanish. */
OGRGeometryH validity_repair(OGRGeometryH geometry);

/* Frees the list and its geometries. */
void invalid_list_free(invalid_list *invalid);

#endif
