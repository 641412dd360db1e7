#include "relax/touch.h"

#include "base/thread_pool.h"

/* In the size of the coordinates. Seen from a junction, it grows with the number of pieces. */
#define ROUNDING (16 * DBL_EPSILON)

enum { LEAVES_PER_TASK = 4096 };

typedef struct {
    const tsm_sheet *sheet;
    atomic_bool *is_touched;
    bool *is_joined; /* for each leaf: it has a segment that is not yet known to be touched */
} search;

static bool note_if_touching(void *context, uint32_t a, uint32_t b)
{
    const search *s = context;
    const tsm_point *points = s->sheet->graph->points;
    const tsm_point *pair[2] = {points + a, points + b};
    double least =
        ROUNDING * tsm_max(tsm_max(tsm_magnitude(points[a]), tsm_magnitude(points[a + 1])),
                           tsm_max(tsm_magnitude(points[b]), tsm_magnitude(points[b + 1])));
    double nearest2 = INFINITY;
    for (int i = 0; i < 4; i++) {
        const tsm_point *other = pair[1 - i / 2], end = pair[i / 2][i % 2];
        if (tsm_same(end, other[0]) || tsm_same(end, other[1]))
            least *= sqrt(TSM_MOST_PIECES); /* this comes twice */
        else
            nearest2 = tsm_min(nearest2, tsm_segment_distance2(end, other[0], other[1]));
    }
    bool is_join =
        b == a + 1 && tsm_dot(tsm_sub(points[b], points[a]), tsm_sub(points[b + 1], points[b])) > 0;
    if (nearest2 < least * least && !is_join)
        s->is_touched[a] = s->is_touched[b] = true;
    return true;
}

/* Marks the touched segments of some leaves. */
static tsm_status find_touched(void *context, size_t task, unsigned worker)
{
    (void)worker;
    const search *s = context;
    const tsm_index *index = &s->sheet->graph->index;
    tsm_join join = {index, s->is_joined, note_if_touching, context, true};
    tsm_status status = TSM_OK;
    for (size_t i = task * LEAVES_PER_TASK;
         i < index->leaf_count && i < (task + 1) * LEAVES_PER_TASK && status == TSM_OK; i++) {
        const tsm_leaf *leaf = &index->leaves[i];
        double size = tsm_max(tsm_magnitude(leaf->box.low), tsm_magnitude(leaf->box.high));
        if (s->is_joined[i])
            tsm_join_leaf(&join, i, 2 * TSM_MOST_PIECES * ROUNDING * size);
        status = tsm_progress_step(s->sheet->progress, i);
    }
    return status;
}

tsm_status tsm_sheet_find_touched(const tsm_sheet *sheet, atomic_bool *is_touched)
{
    const tsm_graph *graph = sheet->graph;
    size_t leaves = graph->index.leaf_count;
    search s = {sheet, is_touched, tsm_alloc(leaves, sizeof *s.is_joined)};
    if (!s.is_joined)
        return TSM_ERROR_MEMORY;
    for (size_t end = 0; end < 2 * graph->edge_count; end++)
        if (sheet->arms[end].is_crowded)
            is_touched[end % 2 ? graph->starts[end / 2 + 1] - 2 : graph->starts[end / 2]] = true;
    for (size_t i = 0; i < leaves; i++) {
        const tsm_leaf *leaf = &graph->index.leaves[i];
        s.is_joined[i] = leaf->end > leaf->first + 1 || !is_touched[leaf->first];
    }
    tsm_status status =
        tsm_pool_run(sheet->how->threads, (leaves + LEAVES_PER_TASK - 1) / LEAVES_PER_TASK,
                     find_touched, &s, sheet->progress);
    free(s.is_joined);
    return status;
}
