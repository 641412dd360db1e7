/* The input: features taken apart into paths, with enough structure to put them together again. */
#ifndef TSM_LAYER_H
#define TSM_LAYER_H

#include "base/error.h"
#include "geom/wkb.h"

/* Vertices, paths and parts are numbered in 32 bits, and the graph may double the first. */
#define TSM_MOST_VERTICES 1000000000U

typedef enum {
    TSM_PATH_SPOT,   /* a point, or a line or ring that is empty or never leaves its first vertex */
    TSM_PATH_OPEN,   /* has no repeated points */
    TSM_PATH_CLOSED, /* a ring or closed line: the same, and its last vertex repeats the first */
} tsm_path_kind;

typedef struct {
    uint32_t first, count; /* vertices */
    uint32_t feature;
    tsm_path_kind kind;
} tsm_path;

/* One WKB geometry. Its members follow it in the layer's parts, depth first. */
typedef struct {
    uint8_t type, dimensions;
    uint32_t count; /* members of a collection, or paths of anything else */
} tsm_part;

typedef struct {
    uint32_t first_part, end_part; /* none for a null geometry */
    uint32_t first_path;
} tsm_feature;

typedef struct {
    tsm_points points;
    TSM_ARRAY(tsm_zm) zm; /* one for each point, or none while no feature has Z or M */
} tsm_vertices;

typedef struct {
    TSM_ARRAY(tsm_feature) features;
    TSM_ARRAY(tsm_part) parts;
    TSM_ARRAY(tsm_path) paths;
    tsm_vertices vertices;
    size_t given_vertices; /* as they came, repeats included */
} tsm_layer;

/* Appends a feature, or leaves the layer as it was. */
tsm_status tsm_layer_read(tsm_layer *layer, const unsigned char *wkb, size_t size,
                          tsm_error *error);

/* The same to the last bit in any order of the features; 0 without segments. */
double tsm_layer_mean_segment(const tsm_layer *layer);

/* Z and M at `share` of the way from a vertex to the next. Never outside the two values. */
tsm_zm tsm_zm_between(tsm_zm a, tsm_zm b, double share);

void tsm_vertices_free(tsm_vertices *vertices);
void tsm_layer_free(tsm_layer *layer);

#endif
