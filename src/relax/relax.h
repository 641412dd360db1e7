/* Moves all linework together to a smoother place, before curves are fitted to it.
 *
 * The result is a graph with the same edges and the same topology. Each of its segments is within a
 * proved distance of a stretch of the input, and leaves the rest of the tolerance to its curve.
 * docs/method.md describes the forces and the proofs.
 */
#ifndef TSM_RELAX_H
#define TSM_RELAX_H

#include "base/error.h"
#include "graph/grid.h"
#include "zone/limits.h"

typedef struct {
    const tsm_limits
        *limits; /* for each edge; one that has clearly less than its tolerance stays */
    double snapped, rounding; /* what these may use of an edge's tolerance: each half at most */
    tsm_globe globe;
    tsm_box range;        /* of the coordinates; no line leaves it */
    const tsm_grid *grid; /* if the layer is to be taken as a raster; or NULL */
    double through_angle; /* in radians: the most that a line may turn at a junction that stays */
    double corner_angle;  /* the least at which the joint of two lines is a corner to keep; or 0 */
    bool has_own_tolerances; /* the edges need not all have the same `finest` */
    bool moves_junctions;
    bool keeps_area; /* of each edge, and not only of each small face */
    double reach; /* how far a curve may go from a segment that was smoothed, in the length that it
                     was smoothed over */
    double ring_grain; /* a small free ring is sampled so many times more coarsely than that length
                          asks */
    unsigned threads;
    double done; /* the share of the run's progress at the end */
} tsm_relaxing;

/* Fills the zeroed `moved`, with its shifts and without an index. The graph must outlive it, and
 * the caller frees it even after a failure. */
tsm_status tsm_relax(const tsm_graph *graph, const tsm_layer *layer, const tsm_relaxing *how,
                     tsm_graph *moved, tsm_progress *progress, tsm_error *error);

#endif
