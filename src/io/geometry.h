/* OGR's geometries into a store, and out of WKB. */
#ifndef IO_GEOMETRY_H
#define IO_GEOMETRY_H

#include "base/array.h"
#include "io/store.h"

#include <ogr_api.h>

/* Room that is reused from one geometry to the next. free(buffer.at) releases it. */
typedef TSM_ARRAY(unsigned char) wkb_buffer;

/* Adds a geometry, or a null one for NULL. Returns the cause of a failure, or NULL. */
const char *geometry_store(OGRGeometryH geometry, store geometries, bool is_locked,
                           wkb_buffer *buffer);

/* For the caller to destroy; NULL on failure. */
OGRGeometryH geometry_from_wkb(const unsigned char *wkb, size_t size);

size_t geometry_count_vertices(OGRGeometryH geometry);

OGRwkbGeometryType geometry_linear_type(OGRGeometryH geometry);

#endif
