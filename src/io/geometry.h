/* OGR's geometries into a store, and out of WKB. */
#ifndef IO_GEOMETRY_H
#define IO_GEOMETRY_H

#include "base/array.h"
#include "io/store.h"

#include <ogr_api.h>

/* Room that is reused from one geometry to the next. free(buffer.at) releases it. */
typedef TSM_ARRAY(unsigned char) wkb_buffer;

/* Puts a geometry into the buffer, or nothing for NULL. Returns the cause of a failure, or NULL. */
const char *geometry_to_wkb(OGRGeometryH geometry, wkb_buffer *buffer);

/* The same, and then adds it to a store. */
const char *geometry_store(OGRGeometryH geometry, store_add_fn add, void *owner,
                           wkb_buffer *buffer);

/* Returns a new geometry for the caller to destroy, or NULL on failure. */
OGRGeometryH geometry_from_wkb(const unsigned char *wkb, size_t size);

/* Counts the vertices of all parts and rings. NULL has none. */
size_t geometry_count_vertices(OGRGeometryH geometry);

/* Takes the empty parts and holes out of a geometry of straight lines. */
void geometry_remove_empty_parts(OGRGeometryH geometry);

/* Returns the type without Z, M and curves: a CurvePolygonZ gives wkbPolygon. */
OGRwkbGeometryType geometry_linear_type(OGRGeometryH geometry);

#endif
