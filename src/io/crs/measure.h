/* Lengths in a CRS: in its own unit if it is planar, and in metres for longitude and latitude. */
#ifndef IO_CRS_MEASURE_H
#define IO_CRS_MEASURE_H

#include "io/input/source.h"
#include "toposmooth.h"

/* Each takes NULL for no CRS. */

/* Gives the job the unit or the ellipsoid. */
bool measure_inform_job(OGRSpatialReferenceH crs, tsm_job *job, messages *m);

/* Returns the name of the unit of lengths, or NULL. */
const char *measure_length_unit(OGRSpatialReferenceH crs);

/* Returns the name of the unit of the coordinates, or NULL. */
const char *measure_coordinate_unit(OGRSpatialReferenceH crs);

/* Returns the metres in a unit of the coordinates, or 0 if there is no such number. */
double measure_metres_per_unit(OGRSpatialReferenceH crs);

/* Returns the length of a LineString. */
double measure_line(OGRSpatialReferenceH crs, OGRGeometryH line);

/* Returns how far from 0 the coordinates of the source go, as a length. */
double measure_magnitude(const source *s);

/* Makes the extents of the source's columns hold all that is within `length` of them. */
void measure_grow_extents(source *s, double length);

#endif
