/* PostGIS's type geometry, reached through its own input and send functions, since PostGIS installs
 * no library or headers. */
#ifndef SQL_GEOMETRY_H
#define SQL_GEOMETRY_H

#include <postgres.h>

#include <fmgr.h>
#include <lib/stringinfo.h>

typedef struct geometry_type {
    FmgrInfo send, input;
    Oid input_parameter;
    Oid schema; /* where PostGIS is installed */
} geometry_type;

typedef struct geometry_wkb {
    const unsigned char *bytes;
    size_t size;
    int32 srid;
} geometry_wkb;

/* Finds the type as that of the function's first argument, so search_path plays no part. */
void geometry_type_find(geometry_type *type, const FmgrInfo *function);

/* Converts a geometry to EWKB, in the current memory context. */
geometry_wkb geometry_to_wkb(geometry_type *type, Datum geometry);

/* Converts WKB to a geometry with the SRID `wkb.srid`. */
Datum geometry_from_wkb(geometry_type *type, geometry_wkb wkb);

/* Appends text that PostGIS reads as this geometry, with every bit. */
void geometry_append_text(StringInfo text, geometry_wkb wkb);

#endif
