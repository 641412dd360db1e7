/* Geometries as plain paths in x and y, which is all that a picture needs of them. */
#ifndef IO_PREVIEW_DRAWING_H
#define IO_PREVIEW_DRAWING_H

#include "base/array.h"
#include "geom/point.h"

#include <ogr_api.h>

/* The page knows these by their numbers. */
typedef enum drawn_kind { DRAWN_POINT, DRAWN_LINE, DRAWN_RING } drawn_kind;

typedef struct drawn_path {
    drawn_kind kind;
    size_t first, count; /* of the drawing's points; never none */
} drawn_path;

/* One geometry. */
typedef struct drawn_shape {
    size_t first, count; /* of the drawing's paths */
    size_t vertices;     /* as it is stored */
    bool has_arcs;       /* which are drawn as many chords */
} drawn_shape;

/* All zeros is an empty drawing. */
typedef struct drawing {
    TSM_ARRAY(tsm_point) points;
    TSM_ARRAY(drawn_path) paths;
} drawing;

/* Adds a geometry, which may be NULL, and destroys it. Returns false if memory is short. */
bool drawing_add(drawing *d, OGRGeometryH geometry, drawn_shape *shape);

/* Frees the drawing. */
void drawing_free(drawing *d);

#endif
