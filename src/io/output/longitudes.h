/* For a driver that wraps longitudes vertex by vertex. */
#ifndef IO_OUTPUT_LONGITUDES_H
#define IO_OUTPUT_LONGITUDES_H

#include <ogr_api.h>
#include <stdbool.h>

/* Brings the geometry into range as a whole. False if a line of it runs across the antimeridian. */
bool longitudes_fit(OGRGeometryH geometry);

#endif
