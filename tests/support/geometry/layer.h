/* A layer held twice: as GEOS geometries, and as the flat list of their paths. */
#ifndef TSM_TESTS_LAYER_H
#define TSM_TESTS_LAYER_H

#include <geos_c.h>

#include "path.h"

typedef struct {
    GEOSGeometry **features;
    size_t feature_count;
    path *paths; /* in the order of features, parts and rings; empty parts have none */
    size_t path_count;
} layer;

/* Initialises GEOS. Call it before anything else here. */
void geos_start(void);

/* Adds a feature, which the layer then owns. */
void layer_add(layer *to, GEOSGeometry *feature);

/* These move the path into a new feature, and leave it empty. A polygon's ring is closed for it. */
void layer_add_line(layer *to, path *line);
void layer_add_polygon(layer *to, path *outline);

/* Adds a point as a new feature. */
void layer_add_point(layer *to, point position);

/* Adds the features of tab-separated WKT. False if one cannot be read. */
bool layer_add_wkt(layer *to, const char *text);

/* Prints each feature as a tab and WKT that reads back to the same bits. */
void layer_print(const layer *source);

/* The same features with each path rewritten: `edit` adds to `result` what replaces path `index`.
 */
typedef void (*path_edit)(const layer *source, size_t index, path *result, void *data);
layer layer_edited(const layer *source, path_edit edit, void *data);

/* A length that stands for a few roundings of the layer's largest coordinate. */
double layer_rounding(const layer *source);

/* Frees the features and their paths. */
void layer_free(layer *source);

/* A point, or a line if the path has more vertices. */
GEOSGeometry *path_to_geos(const path *line);

/* A linear ring with the vertices of the path. */
GEOSGeometry *path_to_geos_ring(const path *ring);

#endif
