/* What an SRID's coordinates measure. */
#ifndef SQL_CRS_H
#define SQL_CRS_H

#include <postgres.h>

/* All zero if the SRID is 0 or not in spatial_ref_sys. */
typedef struct crs_measures {
    double metres_per_unit;                                  /* if projected */
    double semi_major, inverse_flattening, degrees_per_unit; /* if longitude and latitude */
} crs_measures;

/* `schema` is the one that holds spatial_ref_sys. */
crs_measures crs_look_up(Oid schema, int32 srid);

#endif
