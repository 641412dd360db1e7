/* All that is settled for the layer as a whole, before any edge is fitted. Lengths are in the unit
 * of the options: on longitude and latitude, metres. */
#ifndef TSM_PREPARE_H
#define TSM_PREPARE_H

#include "constraints/areas.h"
#include "constraints/profile.h"
#include "constraints/tangents.h"
#include "lonlat/projection.h"
#include "pipeline/hints.h"
#include "pipeline/options.h"
#include "sieve/sieve.h"
#include "snap/slivers.h"
#include "snap/snap.h"

typedef struct {
    tsm_graph graph;            /* in the layer's coordinates */
    tsm_graph moved;            /* that graph once it is relaxed; empty with keep_zone */
    tsm_projection projection;  /* empty on the plane */
    tsm_graph *plane;           /* the graph to smooth: the last of those that there is */
    double tolerance;           /* the largest limit, which the figures report */
    double least_tolerance;     /* of any edge */
    double drift;               /* how far the graph may be from the input */
    double precision;           /* the step of the grid, in the unit of the coordinates; or 0 */
    double rounding;            /* how far the nearest grid point can be */
    double max_angle;           /* in radians, on the plane */
    size_t corners;             /* how many are kept */
    tsm_limits *limits;         /* for each edge */
    tsm_end_tangents *tangents; /* likewise, or NULL */
    tsm_area_account *areas;    /* likewise */
    tsm_grid grid;              /* looked for only with from_raster */
    tsm_profile profile;
    tsm_hints hints;
    bool keeps_area; /* as a promise */
    tsm_snapped snapped;
    tsm_sieved sieved;
    tsm_slivers slivers; /* those that are left after any snapping */
} tsm_prepared_layer;

/* Builds the layer's graph, with its limits and constraints. `prepared` is zeroed at first, must
 * not be moved, and is freed by the caller even after a failure. */
tsm_status tsm_prepare_layer(tsm_prepared_layer *prepared, tsm_layer *layer,
                             const tsm_options *options, tsm_progress *progress, tsm_error *error);

/* The same as far as the sieve, which leaves only `sieved` and `drift` filled. */
tsm_status tsm_prepare_only_sieve(tsm_prepared_layer *prepared, tsm_layer *layer,
                                  const tsm_options *options, tsm_progress *progress,
                                  tsm_error *error);

/* Frees all that it holds, and zeroes it. */
void tsm_prepared_layer_free(tsm_prepared_layer *prepared);

#endif
