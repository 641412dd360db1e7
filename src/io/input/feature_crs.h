/* Geometries that name their own CRS, such as PostGIS's EWKT and EWKB in a CSV file. */
#ifndef IO_INPUT_FEATURE_CRS_H
#define IO_INPUT_FEATURE_CRS_H

#include "io/input/layer.h"

/* Returns the geometry of a text that starts with "SRID=n;", for the caller to destroy, or NULL. */
OGRGeometryH feature_crs_parse_ewkt(const char *text);

/* Returns the SRID in EWKT or in hexadecimal EWKB, or 0. */
int feature_crs_srid(const char *text);

/* Gives a column that declares no CRS that of a feature: the EPSG code `srid` or, for 0, the
 * geometry's own, if it has one. Returns the cause of a failure, or NULL. */
const char *feature_crs_adopt(column *c, int srid, OGRGeometryH geometry);

#endif
