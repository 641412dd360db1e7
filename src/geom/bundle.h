/* A tree for bundles: long segments that lie close together, as in a hatching, in concentric rings
 * or in a fan from one point.
 *
 * The box of a long diagonal segment is mostly empty, and in a bundle every box overlaps many
 * others. So each node here is also bounded by four lines that follow its segments: one along each
 * side, and one across each end.
 */
#ifndef TSM_BUNDLE_H
#define TSM_BUNDLE_H

#include "base/progress.h"
#include "geom/point.h"

enum { TSM_BUNDLE_DEPTH = 80, TSM_BUNDLE_LEAF_SEGMENTS = 4 };

#define TSM_BUNDLE_MOST_SEGMENTS (1U << 28)
#define TSM_MIXED_LINES (UINT32_MAX - 1)

/* The segment from points[first] to the next point. */
typedef struct {
    uint32_t first, line;
} tsm_bundle_segment;

/* The points p with normal . p <= offset. The normal has length 1. */
typedef struct {
    tsm_point normal;
    double offset;
} tsm_half_plane;

typedef struct {
    uint32_t first, count; /* of the ordered segments */
    uint32_t children;     /* the first of two nodes, or 0 if it has few segments */
    uint32_t line;         /* that of all its segments, or TSM_MIXED_LINES */
    tsm_box box;
    tsm_half_plane bounds[4]; /* the two sides, and then the two ends */

    /* If all its segments end at one point and point between its two sides from there: that point,
     * and the length of the shortest. Otherwise the length is 0. */
    tsm_point hub;
    double shortest;
} tsm_bundle_node;

/* The root is the first. */
typedef TSM_ARRAY(tsm_bundle_node) tsm_bundle_tree;

/* Fills an empty tree, and puts the segments in its order. There is at least one, and none is a
 * point. False when memory is short or the run is stopped. */
bool tsm_bundle_build(tsm_bundle_tree *tree, const tsm_point *points, tsm_bundle_segment *segments,
                      uint32_t count, tsm_progress *progress);

/* What a search looks near: a box, or one line inside it. */
typedef struct {
    bool is_line;
    tsm_point ends[2];
    double width; /* distances count from this far off the line */

    /* If this is set for an end, a segment that has the same end matters only if it enters the cone
     * from there to the disc of `radius` about the other end. */
    bool has_cone[2];
    double radius;
} tsm_bundle_query;

/* A lower bound on the squared distance from the query to those of the node's segments that matter.
 * It may be infinity if they are all beyond the reach. Rounding errors only make it lower. */
double tsm_bundle_distance2(const tsm_bundle_node *node, tsm_box box, const tsm_bundle_query *query,
                            double reach2);

#endif
