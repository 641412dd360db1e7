/* An edge against itself, which its zone does not cover. */
#include "certify/tests.h"
#include "geom/predicates.h"

typedef struct {
    const tsm_point *points;
    uint32_t last; /* chord */
    bool is_closed;
    bool *touches;
} inspection;

/* Whether the chords from a to b and from b to c have more than b in common. */
static bool folds(tsm_point a, tsm_point b, tsm_point c)
{
    return tsm_compare(a, b) * tsm_compare(b, c) <= 0 && tsm_orient(a, b, c) == 0;
}

static bool inspect_pair(void *context, uint32_t a, uint32_t b)
{
    const inspection *in = context;
    const tsm_point *p = in->points;
    bool touch;
    if (b == a + 1)
        touch = folds(p[a], p[b], p[b + 1]);
    else if (in->is_closed && a == 0 && b == in->last)
        touch = folds(p[b], p[0], p[1]);
    else
        touch = tsm_segments_meet(p[a], p[a + 1], p[b], p[b + 1]);
    if (touch)
        in->touches[a] = in->touches[b] = true;
    return true;
}

static bool has_unjudged(const tsm_trace *trace, const tsm_leaf *leaf)
{
    for (uint32_t i = leaf->first; i < leaf->end; i++)
        if (trace->marks.at[i].leash < 0)
            return true;
    return false;
}

tsm_status tsm_certify_simple(const tsm_trace *trace, bool is_closed, bool *touches,
                              tsm_watch *watch)
{
    const uint32_t starts[2] = {0, (uint32_t)trace->points.count};
    inspection in = {trace->points.at, starts[1] - 2, is_closed, NULL};
    in.touches = touches;
    tsm_index index;
    if (!tsm_index_build(&index, trace->points.at, starts, 1))
        return TSM_ERROR_MEMORY;
    bool *chosen = tsm_alloc(index.leaf_count, sizeof *chosen);
    tsm_status status = chosen ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 0; i < index.leaf_count && status == TSM_OK; i++)
        chosen[i] = has_unjudged(trace, &index.leaves[i]);
    for (size_t i = 0; i < index.leaf_count && status == TSM_OK; i++) {
        if (chosen[i])
            tsm_index_pairs(&index, i, chosen, inspect_pair, &in);
        status = tsm_watch_step(watch, i);
    }
    free(chosen);
    tsm_index_free(&index);
    return status;
}
