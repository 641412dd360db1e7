/* What an SRID's coordinates measure. */
#ifndef SQL_CRS_H
#define SQL_CRS_H

#include <postgres.h>

/* All zero if the SRID is 0 or not in spatial_ref_sys. */
typedef struct crs_units {
    double metres_per_unit;                                  /* if projected */
    double semi_major, inverse_flattening, degrees_per_unit; /* if longitude and latitude */
} crs_units;

/* Reads the SRID from spatial_ref_sys in that schema. Raises an error if PROJ cannot parse it. */
crs_units crs_look_up(Oid schema, int32 srid);

#endif
