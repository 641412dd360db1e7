/* Web Mercator, as tiles need it: the poles are at a finite distance, and no longitude wraps. */
#ifndef IO_CRS_MERCATOR_H
#define IO_CRS_MERCATOR_H

#include <ogr_api.h>
#include <stdbool.h>

#define MERCATOR_CRS "EPSG:3857"

/* The tiles cover the square from minus this to this, in x and in y. */
#define MERCATOR_HALF_WORLD 20037508.342789244

/* Returns that square, as a polygon for the caller to destroy. */
OGRGeometryH mercator_world(void);

/* Whether a box is inside the square, with more than `margin` to spare. */
bool mercator_holds(OGREnvelope box, double margin);

/* Takes over a linear geometry in WGS 84, and returns it projected, or NULL on failure. What runs
 * past 180 degrees is cut there first. */
OGRGeometryH mercator_project(OGRGeometryH lonlat);

#endif
