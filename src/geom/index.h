/* A static R-tree over the segments of many polylines.
 *
 * Where the boxes of its leaves would overlap many deep, their segments go into a second tree
 * instead (geom/bundle.h), each as a leaf of its own. A search goes through both.
 */
#ifndef TSM_INDEX_H
#define TSM_INDEX_H

#include "geom/bundle.h"

enum {
    TSM_LEAF_SEGMENTS = 8,
    TSM_INDEX_FANOUT = 8,
    TSM_INDEX_DEPTH = 11, /* 8^11 leaves are more than 32-bit vertex numbers can fill */
};

#define TSM_NO_LINE UINT32_MAX

/* Consecutive segments of one line. Segment i runs from points[i] to points[i + 1]. */
typedef struct {
    tsm_box box;
    uint32_t first, end;
    uint32_t line;
    bool is_bundled;
} tsm_leaf;

typedef struct tsm_index_node tsm_index_node;

typedef struct {
    const tsm_point *points;
    tsm_leaf *leaves;
    size_t leaf_count;
    size_t boxed_count; /* the leaves of the R-tree, which come first */
    tsm_index_node *nodes;
    size_t node_count;
    tsm_bundle_tree bundles;
} tsm_index;

/* Indexes the segments of the lines. Line i is points[starts[i]] up to, not including,
 * points[starts[i + 1]]; it may have no segment. The points must outlive the index. False when
 * memory is short or the progress says stop. */
bool tsm_index_build(tsm_index *index, const tsm_point *points, const uint32_t *starts,
                     size_t line_count, tsm_progress *progress);

/* The same index, built on several threads if it is large. */
bool tsm_index_build_on(unsigned threads, tsm_index *index, const tsm_point *points,
                        const uint32_t *starts, size_t line_count, tsm_progress *progress);

/* An index of boxes, each given as a line of its two corners. It has no bundles. */
bool tsm_index_build_of_boxes(tsm_index *index, const tsm_point *corners, const uint32_t *starts,
                              size_t count, tsm_progress *progress);

/* Frees the index, and zeroes it. */
void tsm_index_free(tsm_index *index);

/* A walk over the leaves near a box, nearer branches first. */
typedef struct {
    const tsm_index *index;
    tsm_box box;
    double reach2; /* squared; the caller may lower it on the way */
    uint32_t skipped_line;
    tsm_point facing; /* the caller may set it, and then need not get what is behind the box */
    tsm_bundle_query query;
    int depth;
    struct {
        double distance2;
        uint32_t child;
    } stack[TSM_INDEX_DEPTH * TSM_INDEX_FANOUT];
} tsm_search;

/* Starts a search for the leaves within the square root of `reach2` of the box. Whole branches that
 * hold only `skipped_line` are passed over at once. */
void tsm_search_start(tsm_search *search, const tsm_index *index, tsm_box box, double reach2,
                      uint32_t skipped_line);

/* Tells a search that has just been started that only the reach of this line in its box matters. */
static inline void tsm_search_along(tsm_search *search, tsm_point a, tsm_point b)
{
    search->query = (tsm_bundle_query){.is_line = true, .ends = {a, b}};
}

/* The same for a reach that grows from nothing at the tip to `radius` at the other end. A segment
 * that has only the tip in common with that cone may be left out. */
static inline void tsm_search_in_cone(tsm_search *search, tsm_point tip, tsm_point end,
                                      double radius)
{
    search->query = (tsm_bundle_query){true, {tip, end}, 0, {true, false}, radius};
}

/* The next leaf, or NULL. Every leaf that has a segment within reach comes, and none whose box is
 * out of reach. */
const tsm_leaf *tsm_search_next(tsm_search *search);

/* Receives segments a < b. Returns false to end the walk. */
typedef bool (*tsm_pair_fn)(void *context, uint32_t a, uint32_t b);

/* A join may be used on pieces of curves, if the sine of the angle between a piece's direction and
 * its segment is this at most: what it leaves out does not turn back along the curve either. */
#define TSM_JOIN_MOST_SINE 0.1

/* A join of the index with itself. */
typedef struct {
    const tsm_index *index;
    const bool *chosen; /* for each leaf; NULL chooses all */
    tsm_pair_fn visit;
    void *context;
    bool skips_shared_ends; /* pairs that only part from a common end need not be visited */
} tsm_join;

/* Visits the pairs of segments that are within `reach`, and some others, with one of them in
 * `leaf`. It leaves out pairs between which their line does not turn back, where that is quick to
 * see. Called for every chosen leaf, it gives each pair that may touch, and has a segment in such a
 * leaf, once. False if a visit said so. */
bool tsm_join_leaf(const tsm_join *join, size_t leaf, double reach);

#endif
