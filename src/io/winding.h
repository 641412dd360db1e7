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
bool winding_repair(OGRLayerH shapefile, OGRFeatureH feature);

/* Turns shells clockwise and holes anticlockwise, for writing. Before 3.7, GDAL's own way takes
 * time by the square of the rings. */
void winding_orient(OGRGeometryH geometry);

#endif
