/* A layer while it is being prepared, and the steps of that. */
#ifndef TSM_PREPARATION_H
#define TSM_PREPARATION_H

#include "lonlat/world_edge.h"
#include "pipeline/budget.h"
#include "pipeline/prepare.h"

#define TSM_DEGREE (M_PI / 180)

typedef struct {
    tsm_prepared_layer *prepared;
    tsm_layer *layer;
    const tsm_options *options;
    tsm_progress *progress;
    tsm_error *error;
    tsm_budget budget;
    tsm_world world;
    double unit;     /* the most that one unit of the coordinates measures; 1 on the plane */
    double stroking; /* how far the layer has been moved, before its graph is built */
    bool may_cross;  /* the layer is one line, which is taken as crossing/crossing.h says */
} tsm_preparation;

/* Whether the coordinates are longitude and latitude. */
static inline bool tsm_is_on_globe(const tsm_preparation *p)
{
    return tsm_globe_exists(&p->options->globe);
}

/* Makes chords of arcs, snaps near borders together, and removes what is too small. */
tsm_status tsm_prepare_paths(tsm_preparation *p);

/* Builds the graph with its limits, locks and pins, and finds its slivers and hints. */
tsm_status tsm_prepare_graph(tsm_preparation *p);

/* Relaxes the graph, or untangles a line that may cross itself, unless the options forbid it. */
tsm_status tsm_prepare_moves(tsm_preparation *p);

#endif
