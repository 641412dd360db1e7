#include "zone/nearby.h"

/* Whether `inner` is inside `outer`: strictly, so that a reach that was rounded away on adding it
 * still counts. */
static bool holds(tsm_box outer, tsm_box inner)
{
    return outer.low.x < inner.low.x && outer.low.y < inner.low.y && outer.high.x > inner.high.x &&
           outer.high.y > inner.high.y;
}

static void fill_cache(tsm_leaf_cache *cache, const tsm_index *index, uint32_t edge, tsm_box box)
{
    cache->box = tsm_box_grow(box, cache->margin);
    cache->is_set = true;
    cache->is_crowded = false;
    cache->counts[0] = cache->counts[1] = 0;
    tsm_search search;
    tsm_search_start(&search, index, cache->box, 0, TSM_NO_LINE);
    for (const tsm_leaf *leaf; !cache->is_crowded && (leaf = tsm_search_next(&search));) {
        bool of_edge = leaf->line == edge;
        cache->leaves[of_edge][cache->counts[of_edge]++] = leaf;
        cache->is_crowded = cache->counts[of_edge] == TSM_MOST_REMEMBERED;
    }
}

/* Whether the cache has all leaves that meet the box. It is filled anew if it is for another
 * place. */
static bool cache_covers(tsm_leaf_cache *cache, const tsm_index *index, uint32_t edge, tsm_box box)
{
    if (!cache->is_set || !holds(cache->box, box))
        fill_cache(cache, index, edge, box);
    return !cache->is_crowded && holds(cache->box, box);
}

void tsm_nearby_start(tsm_nearby *nearby, const tsm_index *index, tsm_leaf_cache *cache,
                      uint32_t edge, bool of_edge, tsm_box box, double reach)
{
    tsm_search_start(&nearby->search, index, box, reach * reach, of_edge ? TSM_NO_LINE : edge);
    nearby->only_line = of_edge ? edge : TSM_NO_LINE;
    nearby->next = nearby->end = NULL;
    if (cache && isfinite(reach) &&
        cache_covers(cache, index, edge, tsm_box_grow(box, reach * (1 + 1e-9)))) {
        nearby->next = cache->leaves[of_edge];
        nearby->end = nearby->next + cache->counts[of_edge];
    }
}
