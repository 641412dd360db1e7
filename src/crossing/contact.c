#include "crossing/crossing.h"
#include "geom/predicates.h"

/* Whether two segments of the path meet at no more than a vertex between them. */
static bool are_apart(void *context, uint32_t a, uint32_t b)
{
    const tsm_layer *layer = context;
    const tsm_point *p = layer->vertices.points.at;
    if (b == a + 1)
        return !tsm_segments_double_back(p[a], p[b], p[b + 1]);
    if (a == 0 && b + 2 == layer->paths.at->count && layer->paths.at->kind == TSM_PATH_CLOSED)
        return !tsm_segments_double_back(p[b], p[a], p[a + 1]);
    return !tsm_segments_meet(p[a], p[a + 1], p[b], p[b + 1]);
}

/* It ends at the first contact: a tangle has as many as the square of its vertices. */
tsm_status tsm_crossing_find_contact(const tsm_layer *layer, bool *has_contact,
                                     tsm_progress *progress)
{
    const uint32_t starts[2] = {0, layer->paths.at->count};
    tsm_index index;
    if (!tsm_index_build(&index, layer->vertices.points.at, starts, 1, progress))
        return tsm_progress_failure(progress);
    tsm_join join = {.index = &index, .visit = are_apart, .context = (void *)layer};
    tsm_status status = TSM_OK;
    *has_contact = false;
    for (size_t i = 0; i < index.leaf_count && !*has_contact && status == TSM_OK; i++) {
        *has_contact = !tsm_join_leaf(&join, i, 0);
        status = tsm_progress_step(progress, i);
    }
    tsm_index_free(&index);
    return status;
}
