/* The CRS of the source's coordinates: as declared or as the user says, and one for all layers. */
#ifndef IO_CRS_CRS_H
#define IO_CRS_CRS_H

#include "io/input/source.h"

#include <ogr_srs_api.h>

/* Reads the value of an option, with x before y. Leaves `crs` as it is for a NULL `text`. */
bool crs_parse(OGRSpatialReferenceH *crs, const char *option, const char *text, messages *m);

/* NULL is allowed. */
void crs_release(OGRSpatialReferenceH crs);

/* To every column. */
void crs_assign(source *s, OGRSpatialReferenceH crs);

/* Before reading: applies -s_srs or -a_srs to the layers, and notes -t_srs as the target. */
bool crs_take_options(source *s, messages *m);

/* Before reading, for a format that would reproject what is written: makes WGS 84 the target. */
bool crs_target_wgs84(source *s, const char *format_name, messages *m);

/* After reading: takes away a CRS that cannot be true of the coordinates. */
bool crs_check_declared(source *s, messages *m);

/* Refuses layers in different CRSs. The source is then settled. */
bool crs_check_shared(const source *s, messages *m);

/* For work in the plane only: refuses a settled source in longitude and latitude. */
bool crs_check_planar(const source *s, messages *m);

/* The CRS that all coordinates of the settled source are in, or NULL. Before that, the first. */
OGRSpatialReferenceH crs_of_source(const source *s);

/* For distances in space: warns if the CRS gives heights another unit than x and y. */
void crs_warn_of_heights(const source *s, messages *m);

const char *crs_name(OGRSpatialReferenceH crs);

/* False for NULL. */
bool crs_is_lonlat(OGRSpatialReferenceH crs);
double crs_degrees_per_unit(OGRSpatialReferenceH lonlat);

/* False for NULL and for the placeholders that a GeoPackage without a CRS reports. */
bool crs_is_known(OGRSpatialReferenceH crs);

/* Whether equal coordinates mean the same place, whatever the names and the order of the axes. */
bool crs_is_same(OGRSpatialReferenceH a, OGRSpatialReferenceH b);

#endif
