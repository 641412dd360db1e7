/* Removing what is too small for the map, before anything is smoothed. docs/small.md has the rules.
 */
#ifndef TSM_SIEVE_H
#define TSM_SIEVE_H

#include "lonlat/world_edge.h"

typedef struct {
    double area; /* what is smaller goes; in square metres on a globe */
    bool drops_features, keeps_boundary;
    const tsm_globe *globe;
    const tsm_world *world; /* what lies along its edge stays; NULL on the plane */
    unsigned threads;
} tsm_sieving;

typedef enum {
    TSM_REMOVED_ISLAND,
    TSM_REMOVED_HOLE,
    TSM_REMOVED_CLOSED_LINE,
    TSM_REMOVED_NESTED, /* an open line or a point within one of those */
    TSM_MERGED_FACE,
    TSM_REMOVAL_KINDS
} tsm_removal_kind;

/* A path that has gone. */
typedef struct {
    tsm_removal_kind kind;
    uint32_t feature;
    size_t first, count; /* its points: two at least, so that they make a line */
} tsm_removal;

typedef struct tsm_watch tsm_watch;

typedef struct {
    tsm_watch *watch; /* NULL, unless the caller has set it for a tile: see watch.h */
    double area;      /* the one used */
    TSM_ARRAY(tsm_removal) removals;
    tsm_points points;
    size_t dropped_features;
    /* Still too small, but a feature keeps its largest part. A tile counts its own. */
    size_t small_features;
} tsm_sieved;

/* Sieves the layer in place. It must have no arcs. `sieved` is zeroed at first, and is freed by the
 * caller even after a failure. */
tsm_status tsm_layer_sieve(tsm_layer *layer, tsm_sieving how, tsm_sieved *sieved,
                           tsm_progress *progress, tsm_error *error);

/* A phrase on why such a path has gone. */
const char *tsm_removal_reason(tsm_removal_kind kind);

/* Frees the lists, and zeroes it. */
void tsm_sieved_free(tsm_sieved *sieved);

#endif
