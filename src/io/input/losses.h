/* What is lost in reading, where GDAL says nothing or too little. */
#ifndef IO_INPUT_LOSSES_H
#define IO_INPUT_LOSSES_H

#include "io/input/source.h"

/* Warns if a layer that was just opened has a CRS that cannot be read. Takes GDAL's pending error
 * as the reason. */
void losses_warn_of_crs(const layer *l, const source_options *options, messages *m);

/* Warns of a missing .dbf, of tiles, and of field types that GDAL does not have. Call it before the
 * layers have filters. */
void losses_warn_of_source(const source *s, messages *m);

/* For a layer in which some features came without a geometry. Fails if it is GeoJSON and the file
 * has one for them, which GDAL drops if it is malformed. */
bool losses_check_null_geometries(const layer *l, messages *m);

#endif
