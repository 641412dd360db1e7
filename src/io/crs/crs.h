/* The CRS of the source's coordinates: as declared or as the user says, and one for all layers. */
#ifndef IO_CRS_CRS_H
#define IO_CRS_CRS_H

#include "io/input/source.h"

#include <ogr_srs_api.h>

/* Reads the value of an option, with x before y. Leaves `crs` as it is for a NULL `text`. */
bool crs_parse(OGRSpatialReferenceH *crs, const char *option, const char *text, messages *m);

/* Releases a CRS, which may be NULL. */
void crs_release(OGRSpatialReferenceH crs);

/* Gives every geometry column of the source this CRS. */
void crs_assign(source *s, OGRSpatialReferenceH crs);

/* Before reading: applies -s_srs or -a_srs to the layers, and notes -t_srs as the target. */
bool crs_take_options(source *s, messages *m);

/* Before reading, for a format that would reproject what is written: makes WGS 84 the target. */
bool crs_target_wgs84(source *s, const char *format_name, messages *m);

/* Before reading, for -zooms: makes Web Mercator the target. */
bool crs_target_tiles(source *s, messages *m);

/* After reading: takes away a CRS that cannot be true of the coordinates. */
bool crs_check_declared(source *s, messages *m);

/* Refuses layers in different CRSs. */
bool crs_check_shared(const source *s, messages *m);

/* Refuses a source in longitude and latitude, for work that needs a plane. */
bool crs_check_planar(const source *s, messages *m);

/* Returns the CRS that all coordinates of a loaded source are in, or NULL. Before loading, it is
 * that of the first layer that has one. */
OGRSpatialReferenceH crs_of_source(const source *s);

/* Warns if a loaded source has no CRS, and its coordinates could all be degrees. */
void crs_warn_of_degrees(const source *s, messages *m);

/* Warns if the CRS gives heights another unit than x and y, which matters for distances in space.
 */
void crs_warn_of_heights(const source *s, messages *m);

/* Returns the name of a CRS, for messages. */
const char *crs_name(OGRSpatialReferenceH crs);

/* Whether the CRS is geographic. False for NULL. */
bool crs_is_lonlat(OGRSpatialReferenceH crs);

/* Returns the size in degrees of the unit of a geographic CRS. */
double crs_degrees_per_unit(OGRSpatialReferenceH lonlat);

/* Whether this is a real CRS: not NULL, and not the placeholder that a GeoPackage without one
 * reports. */
bool crs_is_known(OGRSpatialReferenceH crs);

/* Whether equal coordinates mean the same place, whatever the names and the order of the axes. */
bool crs_is_same(OGRSpatialReferenceH a, OGRSpatialReferenceH b);

#endif
