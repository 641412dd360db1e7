/* Finding where segments touch or cross without a common vertex. */
#include "base/sort.h"
#include "base/thread_pool.h"
#include "geom/predicates.h"
#include "graph/steps.h"

enum { LEAVES_PER_TASK = 256 };

/* One thread's share of the search. */
typedef struct {
    const tsm_graph *graph;
    tsm_progress *progress;
    tsm_nodes found;
} finder;

static bool add_node(finder *f, uint32_t segment, uint32_t other, tsm_node node)
{
    tsm_point along = tsm_sub(f->graph->points[segment + 1], f->graph->points[segment]);
    double x = along.x < 0 ? -node.at.x : node.at.x, y = along.y < 0 ? -node.at.y : node.at.y;
    node.segment = segment;
    node.other = other;
    node.order = fabs(along.y) > fabs(along.x) ? (tsm_point){y, x} : (tsm_point){x, y};
    return TSM_PUSH(f->found.list, node);
}

static bool add_crossing(finder *f, uint32_t a, uint32_t b)
{
    const tsm_point *p = f->graph->points;
    tsm_node node = {.segment = a};
    node.at = tsm_segments_crossing(p[a], p[a + 1], p[b], p[b + 1], &node.residue);
    node.is_rounded = tsm_orient(p[a], p[a + 1], node.at) || tsm_orient(p[b], p[b + 1], node.at);
    return add_node(f, a, b, node) && add_node(f, b, a, node);
}

/* Segment a needs a node where an end of b lies on it, and is fragile where one nearly does. */
static bool examine_ends(finder *f, uint32_t a, uint32_t b)
{
    const tsm_point *p = f->graph->points;
    tsm_point along = tsm_sub(p[a + 1], p[a]);
    double hair = TSM_HAIRLINE * tsm_max(tsm_magnitude(p[a]), tsm_magnitude(p[a + 1]));
    bool ok = true;
    for (const tsm_point *end = p + b; ok && end <= p + b + 1; end++) {
        if (fabs(tsm_cross(along, tsm_sub(*end, p[a]))) > 4 * hair * tsm_magnitude(along) ||
            !tsm_boxes_meet(tsm_box_of(p[a], p[a + 1]), (tsm_box){*end, *end}) ||
            tsm_same(*end, p[a]) || tsm_same(*end, p[a + 1]))
            continue;
        if (tsm_orient(p[a], p[a + 1], *end) == 0)
            ok = add_node(f, a, b, (tsm_node){.at = *end});
        else
            ok = TSM_PUSH(f->found.fragile, a);
    }
    return ok;
}

static bool examine_pair(void *context, uint32_t a, uint32_t b)
{
    finder *f = context;
    const tsm_point *p = f->graph->points;
    return examine_ends(f, a, b) && examine_ends(f, b, a) &&
           (!tsm_segments_cross(p[a], p[a + 1], p[b], p[b + 1]) || add_crossing(f, a, b));
}

static tsm_status search_leaves(void *context, size_t task, unsigned worker)
{
    finder *f = (finder *)context + worker;
    const tsm_index *index = &f->graph->index;
    size_t first = task * LEAVES_PER_TASK;
    tsm_status status = TSM_OK;
    for (size_t i = first; i < first + LEAVES_PER_TASK && i < index->leaf_count; i++) {
        if (!tsm_join_leaf(&(tsm_join){index, NULL, examine_pair, f, true}, i, 0))
            return TSM_ERROR_MEMORY;
        if (i % 16 == 0 && (status = tsm_progress_poll(f->progress)) != TSM_OK)
            break;
    }
    return status;
}

static int compare_nodes(const void *left, const void *right)
{
    const tsm_node *a = left, *b = right;
    if (a->segment != b->segment)
        return tsm_compare_numbers(a->segment, b->segment);
    int order = tsm_compare(a->order, b->order);
    return order ? order : tsm_compare_numbers(a->other, b->other);
}

/* Joins and sorts what the threads have found. */
static bool gather(tsm_nodes *nodes, finder *finders, unsigned count)
{
    *nodes = finders[0].found;
    finders[0].found = (tsm_nodes){0};
    for (const finder *f = finders + 1; f < finders + count; f++)
        if (!TSM_APPEND(nodes->list, f->found.list) ||
            !TSM_APPEND(nodes->fragile, f->found.fragile))
            return false;
    return TSM_SORT_CANCELLABLE(nodes->list, compare_nodes, finders->progress);
}

void tsm_nodes_free(tsm_nodes *nodes)
{
    free(nodes->list.at);
    free(nodes->fragile.at);
    *nodes = (tsm_nodes){0};
}

tsm_status tsm_nodes_find(tsm_nodes *nodes, const tsm_graph *graph, unsigned threads,
                          tsm_progress *progress)
{
    finder *finders = tsm_alloc(threads, sizeof *finders);
    if (!finders)
        return TSM_ERROR_MEMORY;
    for (unsigned i = 0; i < threads; i++)
        finders[i] = (finder){.graph = graph, .progress = progress};
    size_t tasks = (graph->index.leaf_count + LEAVES_PER_TASK - 1) / LEAVES_PER_TASK;
    tsm_status status = tsm_pool_run(threads, tasks, search_leaves, finders, progress);
    if (status == TSM_OK && !gather(nodes, finders, threads))
        status = TSM_ERROR_MEMORY;
    for (unsigned i = 0; i < threads; i++)
        tsm_nodes_free(&finders[i].found);
    free(finders);
    return status;
}
