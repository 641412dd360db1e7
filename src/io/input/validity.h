/* Invalid polygons: finding them with GEOS, through GDAL, and repairing them. */
#ifndef IO_INPUT_VALIDITY_H
#define IO_INPUT_VALIDITY_H

#include "base/array.h"

#include <ogr_api.h>

typedef struct flaw {
    size_t slot; /* the job's number for the geometry */
    char reason[128];
    double x, y;
    OGRGeometryH rings; /* as they came, in a MultiLineString */
    bool is_repaired;
} flaw;

typedef TSM_ARRAY(flaw) flaw_list;

/* Whether this GDAL was built with GEOS. */
bool validity_is_available(void);

/* Whether the geometry has polygons that are invalid. If so it fills in `found`, but for the slot.
 */
bool validity_find_flaw(OGRGeometryH geometry, flaw *found);

/* A valid copy, in which polygons are still polygons; or NULL if one would vanish. */
OGRGeometryH validity_repair(OGRGeometryH geometry);

void flaws_free(flaw_list *flaws);

#endif
