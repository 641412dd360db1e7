/* The leaves of the index near a place, of one edge or of all the others.
 *
 * An offset line, or a search for the longest chord, asks many questions about each place before it
 * moves on. So the leaves around the last place are remembered, and most searches need not go down
 * the tree.
 */
#ifndef TSM_NEARBY_H
#define TSM_NEARBY_H

#include "geom/index.h"

enum { TSM_MOST_REMEMBERED = 40 };

/* The leaves that meet one box. */
typedef struct {
    double margin; /* how far beyond a question to look */
    bool is_set;
    bool is_crowded; /* the box has more leaves than fit here */
    tsm_box box;
    int counts[2];
    const tsm_leaf *leaves[2][TSM_MOST_REMEMBERED]; /* of the others, and of the edge */
} tsm_leaf_cache;

/* A search that goes through the cache's leaves, or else down the tree. */
typedef struct {
    const tsm_leaf *const *next, *const *end; /* NULL when walking the tree */
    uint32_t only_line;
    tsm_search search; /* its reach may be lowered on the way */
} tsm_nearby;

/* Starts a search for the leaves within reach of the box: of the edge if `of_edge`, and else of all
 * other edges. `cache` may be NULL, and otherwise serves one edge and one thread. */
void tsm_nearby_start(tsm_nearby *nearby, const tsm_index *index, tsm_leaf_cache *cache,
                      uint32_t edge, bool of_edge, tsm_box box, double reach);

/* The next leaf whose box is within reach, or NULL. */
static inline const tsm_leaf *tsm_nearby_next(tsm_nearby *nearby)
{
    const tsm_leaf *leaf;
    if (!nearby->next) {
        while ((leaf = tsm_search_next(&nearby->search)) && nearby->only_line != TSM_NO_LINE &&
               leaf->line != nearby->only_line)
            continue;
        return leaf;
    }
    while (nearby->next < nearby->end) {
        leaf = *nearby->next++;
        if (tsm_box_distance2(leaf->box, nearby->search.box) <= nearby->search.reach2)
            return leaf;
    }
    return NULL;
}

#endif
