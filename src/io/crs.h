/* Whether the source's coordinates can be smoothed as they are: planar, and all in one CRS. */
#ifndef IO_CRS_H
#define IO_CRS_H

#include "io/source.h"

#include <ogr_srs_api.h>

/* After reading: refuses degrees and mixed CRSs, and takes away a CRS that cannot be true. */
bool crs_settle(source *s, messages *m);

/* The CRS that all coordinates of the settled source are in, or NULL. */
OGRSpatialReferenceH crs_of_source(const source *s);

/* The name of the settled source's unit of length, or NULL when it has no CRS. */
const char *crs_unit(const source *s);

/* For distances in space: warns if the CRS gives heights another unit than x and y. */
void crs_warn_of_heights(const source *s, messages *m);

/* False for NULL and for the placeholders that a GeoPackage without a CRS reports. */
bool crs_is_known(OGRSpatialReferenceH crs);

/* Whether equal coordinates mean the same place, whatever the names and the order of the axes. */
bool crs_is_same(OGRSpatialReferenceH a, OGRSpatialReferenceH b);

#endif
