/* The edge of the world: the two ends of the range of longitudes, and the poles. Linework along it
 * is where a world layer was cut open, and must not move. */
#ifndef TSM_WORLD_EDGE_H
#define TSM_WORLD_EDGE_H

#include "graph/graph.h"

typedef struct {
    tsm_box range;       /* -180 to 180 or 0 to 360, as the layer has it; endless if neither fits */
    double antimeridian; /* 180 degrees */
    double tolerance;    /* of the features that have none of their own */
} tsm_world;

/* Fills `world`, refuses a latitude beyond a pole, and pins the vertices on the edge of the world.
 * `tolerance` is in units of the coordinates. */
tsm_status tsm_world_pin_edge(tsm_world *world, tsm_layer *layer, const tsm_globe *globe,
                              double tolerance, tsm_error *error);

/* Replaces the layer's pins by those of its paths as they are now, in the same world. */
tsm_status tsm_world_pin_again(const tsm_world *world, tsm_layer *layer, tsm_error *error);

/* Locks the edges that run along the edge of the world. */
void tsm_world_lock_edge(const tsm_world *world, const tsm_layer *layer, tsm_graph *graph);

#endif
