#include "zone/nearby.h"

/* Strictly, so that a reach that was rounded away on adding it still counts. */
static bool holds(tsm_box outer, tsm_box inner)
{
    return outer.low.x < inner.low.x && outer.low.y < inner.low.y && outer.high.x > inner.high.x &&
           outer.high.y > inner.high.y;
}

static void remember(tsm_leaf_cache *memory, const tsm_index *index, uint32_t edge, tsm_box box)
{
    memory->box = tsm_box_grow(box, memory->margin);
    memory->is_set = true;
    memory->is_crowded = false;
    memory->counts[0] = memory->counts[1] = 0;
    tsm_search search;
    tsm_search_start(&search, index, memory->box, 0, TSM_NO_LINE);
    for (const tsm_leaf *leaf; !memory->is_crowded && (leaf = tsm_search_next(&search));) {
        bool of_edge = leaf->line == edge;
        memory->leaves[of_edge][memory->counts[of_edge]++] = leaf;
        memory->is_crowded = memory->counts[of_edge] == TSM_MOST_REMEMBERED;
    }
}

static bool recall(tsm_leaf_cache *memory, const tsm_index *index, uint32_t edge, tsm_box box)
{
    if (!memory->is_set || !holds(memory->box, box))
        remember(memory, index, edge, box);
    return !memory->is_crowded && holds(memory->box, box);
}

void tsm_nearby_start(tsm_nearby *walk, const tsm_index *index, tsm_leaf_cache *memory,
                      uint32_t edge, bool of_edge, tsm_box box, double reach)
{
    tsm_search_start(&walk->search, index, box, reach * reach, of_edge ? TSM_NO_LINE : edge);
    walk->only_line = of_edge ? edge : TSM_NO_LINE;
    walk->next = walk->end = NULL;
    if (memory && isfinite(reach) &&
        recall(memory, index, edge, tsm_box_grow(box, reach * (1 + 1e-9)))) {
        walk->next = memory->leaves[of_edge];
        walk->end = walk->next + memory->counts[of_edge];
    }
}
