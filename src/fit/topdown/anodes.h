/* Approximation nodes: the points of the zone's medial line that may become control points.
 *
 * They are found when asked for, each from a point of a seed line that runs through the zone. The
 * seed is the input, or the offset line where the input is not inside its zone. An a-node is named
 * by u, a vertex number of the seed plus a share of the next segment; on a ring u goes on round.
 */
#ifndef TSM_TOPDOWN_ANODES_H
#define TSM_TOPDOWN_ANODES_H

#include "fit/offset.h"

typedef struct {
    double u;
    double position; /* on the edge */
    tsm_point at;
    double width;      /* its distance from the borders; infinite at a fixed end */
    float centring;    /* 1 on the medial line, down to 0 on the seed */
    float slack_scale; /* the share of the usual slack that its spans get */
    bool is_off_band;  /* the band between the near and the far limit is too narrow here */
    bool is_checked;   /* the span that starts with it is valid */
    bool is_settled;   /* it could not be done without, and nothing near it has changed since */
} tsm_anode;

typedef struct {
    const tsm_zone *zone;
    tsm_stretch stretch;
    tsm_rays seed;
} tsm_anodes;

/* Builds the seed line. Free `seed.at` whatever the outcome. */
tsm_status tsm_anodes_start(tsm_anodes *anodes, const tsm_zone *zone, tsm_stretch stretch,
                            tsm_progress *progress);

/* The a-node for u, moved from the seed towards the medial line by the share `centring`. */
tsm_anode tsm_anode_at(const tsm_anodes *anodes, double u, float centring, float slack_scale);

/* The point of the seed line at u. */
tsm_point tsm_anodes_seed(const tsm_anodes *anodes, double u);

/* The u of the stretch's end, or of one lap. */
static inline double tsm_anodes_end(const tsm_anodes *anodes)
{
    return (double)(anodes->seed.count - 1);
}

#endif
