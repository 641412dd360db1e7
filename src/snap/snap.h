/* Borders that nearly coincide become shared. docs/snap.md has the rules. */
#ifndef TSM_SNAP_H
#define TSM_SNAP_H

#include "lonlat/world_edge.h"

typedef struct {
    double distance; /* no path moves farther; in metres on a globe */
    const tsm_globe *globe;
    const tsm_world *world; /* its frame does not move; NULL on the plane */
    unsigned threads;
} tsm_snapping;

typedef struct {
    double move;     /* bounds the Fréchet distance of every path from what it was */
    size_t vertices; /* moved or added */
} tsm_snapped;

/* Snaps the layer in place. It must have no arcs. Its pins and its locked features stay where they
 * are. */
tsm_status tsm_layer_snap(tsm_layer *layer, tsm_snapping how, tsm_snapped *snapped,
                          tsm_progress *progress, tsm_error *error);

#endif
