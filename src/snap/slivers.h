/* How much of a layer runs in slivers: along an edge of other features, and very near it. */
#ifndef TSM_SNAP_SLIVERS_H
#define TSM_SNAP_SLIVERS_H

#include "graph/graph.h"

typedef struct {
    double share; /* of the edges' length */
    double width; /* a round distance that snaps them; 0 without slivers */
} tsm_slivers;

/* Estimates the slivers from a sample of the segments. A layer without any costs next to
 * nothing. `snap` is the distance that it has been snapped with, or 0. */
tsm_status tsm_slivers_measure(const tsm_graph *graph, const tsm_layer *layer,
                               const tsm_globe *globe, double snap, tsm_slivers *slivers,
                               tsm_progress *progress);

#endif
