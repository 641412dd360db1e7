/* Shapefile polygons whose rings run the wrong way.
 *
 * A shapefile tells a hole from a shell only by its direction, and GDAL takes its word. Where the
 * writer got that wrong, holes arrive as parts and shells as holes. */
#ifndef IO_WINDING_H
#define IO_WINDING_H

#include <ogr_api.h>
#include <stdbool.h>

/* Sorts the rings of a feature just read from `shapefile` by what contains what, if that makes an
 * invalid polygon valid. Returns whether it did. */
bool winding_mend(OGRLayerH shapefile, OGRFeatureH feature);

#endif
