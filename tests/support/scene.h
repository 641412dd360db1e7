/* A few lines taken as far as the graph, with the zone of the first of them. */
#ifndef TSM_TESTS_SCENE_H
#define TSM_TESTS_SCENE_H

#include "harness.h"
#include "zone/zone.h"

#define POINTS(...) (tsm_point[]){__VA_ARGS__}, COUNT_OF(((tsm_point[]){__VA_ARGS__}))

typedef struct {
    tsm_layer layer;
    tsm_graph graph;
    tsm_progress progress;
    tsm_zone zone;
} scene;

/* Replaces the writer's bytes by a LineString, or a Point if there is only one. */
void scene_write(tsm_wkb_writer *wkb, const tsm_point *points, size_t count);

/* Start from a zeroed scene. */
void scene_add(scene *s, const tsm_point *points, size_t count);

/* Builds the zone of the first line's first edge. Its direction is the graph's, not the line's. */
void scene_build(scene *s, tsm_limits limits, double min_clearance);

/* Frees what the scene holds. */
void scene_free(scene *s);

/* A ragged line that never meets itself, about `size` across; closed, or three quarters of a ring.
 */
void scene_random_line(test_rng *rng, double size, bool closed, tsm_point *points, size_t count);

#endif
