/* The vertices that carry the profile of Z along each edge: its peaks, pits and changes of slope.
 * Z is written only at vertices, so the result needs one of its own at each, however straight the
 * line is on the map. Z is taken to be in the unit of the tolerance. */
#ifndef TSM_PROFILE_H
#define TSM_PROFILE_H

#include "graph/graph.h"

typedef struct {
    bool *is_needed;        /* for each point of the graph; NULL in a layer without Z or M */
    const uint32_t *starts; /* the graph's */
} tsm_profile;

/* Fills the zeroed profile from all features. The caller frees `is_needed`, even after a failure.
 */
tsm_status tsm_profile_find(tsm_profile *profile, const tsm_graph *graph, const tsm_layer *layer,
                            const tsm_globe *globe, tsm_progress *progress);

/* The first vertex of the edge, from that one on, that is needed; or UINT32_MAX. */
uint32_t tsm_profile_next(const tsm_profile *profile, uint32_t edge, uint32_t vertex);

#endif
