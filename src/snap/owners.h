/* Which features have each edge of a graph. */
#ifndef TSM_SNAP_OWNERS_H
#define TSM_SNAP_OWNERS_H

#include "graph/graph.h"

typedef struct {
    uint32_t *starts;   /* edge e has features[starts[e]] up to features[starts[e + 1]] */
    uint32_t *features; /* rising, for each edge */
} tsm_owners;

/* Lists the features of each edge. False when memory is short. Call tsm_owners_free() whatever the
 * outcome. */
bool tsm_owners_list(tsm_owners *owners, const tsm_graph *graph, const tsm_layer *layer);

/* Whether no feature has both edges. They are then called foreign to each other, and only then can
 * they be two copies of one border. */
bool tsm_share_no_feature(const tsm_owners *owners, uint32_t a, uint32_t b);

/* Frees the lists and leaves them empty. */
void tsm_owners_free(tsm_owners *owners);

#endif
