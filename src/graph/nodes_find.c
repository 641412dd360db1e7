#include "base/crew.h"
#include "geom/predicates.h"
#include "graph/steps.h"

enum { LEAVES_PER_TASK = 256 };

/* One thread's share of the search. */
typedef struct {
    const tsm_graph *graph;
    tsm_watch *watch;
    double snap;
    tsm_nodes found;
} finder;

static bool add_node(finder *f, uint32_t segment, tsm_point at)
{
    const tsm_point *ends = f->graph->points + segment;
    if (tsm_same(at, ends[0]) || tsm_same(at, ends[1]))
        return true;
    tsm_point along = tsm_sub(ends[1], ends[0]);
    double x = along.x < 0 ? -at.x : at.x, y = along.y < 0 ? -at.y : at.y;
    tsm_node node = {segment, at, {x, y}};
    if (fabs(along.y) > fabs(along.x))
        node.order = (tsm_point){y, x};
    return TSM_PUSH(f->found.list, node);
}

static bool add_crossing(finder *f, uint32_t a, uint32_t b)
{
    const tsm_point *p = f->graph->points;
    const tsm_point ends[4] = {p[a], p[a + 1], p[b], p[b + 1]};
    tsm_point exact = tsm_segments_crossing(ends[0], ends[1], ends[2], ends[3]), at = exact;
    double unit = DBL_EPSILON * tsm_magnitude(exact), nearest = f->snap * unit;
    for (int i = 0; i < 4; i++) {
        if (tsm_distance(ends[i], exact) < nearest) {
            nearest = tsm_distance(ends[i], exact);
            at = ends[i];
        }
    }
    f->found.drift = tsm_max(f->found.drift, tsm_distance(at, exact) + unit);
    return add_node(f, a, at) && add_node(f, b, at);
}

/* Nodes segment a where an end of segment b lies on it. */
static bool add_ends_held(finder *f, uint32_t a, uint32_t b)
{
    const tsm_point *p = f->graph->points;
    for (uint32_t end = b; end <= b + 1; end++)
        if (tsm_segment_holds(p[a], p[a + 1], p[end]) && !add_node(f, a, p[end]))
            return false;
    return true;
}

static bool examine_pair(void *context, uint32_t a, uint32_t b)
{
    finder *f = context;
    const tsm_point *p = f->graph->points;
    if (tsm_segments_cross(p[a], p[a + 1], p[b], p[b + 1]))
        return add_crossing(f, a, b);
    return add_ends_held(f, a, b) && add_ends_held(f, b, a);
}

static tsm_status search_leaves(void *context, size_t task, unsigned worker)
{
    finder *f = (finder *)context + worker;
    const tsm_index *index = &f->graph->index;
    size_t first = task * LEAVES_PER_TASK;
    tsm_status status = TSM_OK;
    for (size_t i = first; i < first + LEAVES_PER_TASK && i < index->leaf_count; i++) {
        if (!tsm_index_pairs(index, i, NULL, examine_pair, f))
            return TSM_ERROR_MEMORY;
        if (i % 16 == 0 && (status = tsm_watch_poll(f->watch)) != TSM_OK)
            break;
    }
    return status;
}

static int compare_nodes(const void *left, const void *right)
{
    const tsm_node *a = left, *b = right;
    return a->segment != b->segment ? tsm_compare_numbers(a->segment, b->segment)
                                    : tsm_compare(a->order, b->order);
}

static bool gather(tsm_nodes *nodes, const finder *finders, unsigned count)
{
    for (const finder *f = finders; f < finders + count; f++) {
        nodes->drift = tsm_max(nodes->drift, f->found.drift);
        for (size_t i = 0; i < f->found.list.count; i++)
            if (!TSM_PUSH(nodes->list, f->found.list.at[i]))
                return false;
    }
    if (nodes->list.count == 0)
        return true;
    tsm_node *list = nodes->list.at;
    qsort(list, nodes->list.count, sizeof *list, compare_nodes);
    size_t kept = 1;
    for (size_t i = 1; i < nodes->list.count; i++)
        if (compare_nodes(&list[kept - 1], &list[i]) != 0)
            list[kept++] = list[i];
    nodes->list.count = kept;
    return true;
}

tsm_status tsm_nodes_find(tsm_nodes *nodes, const tsm_graph *graph, double snap, unsigned threads,
                          tsm_watch *watch)
{
    finder *finders = tsm_alloc(threads, sizeof *finders);
    if (!finders)
        return TSM_ERROR_MEMORY;
    for (unsigned i = 0; i < threads; i++)
        finders[i] = (finder){.graph = graph, .watch = watch, .snap = snap};
    size_t tasks = (graph->index.leaf_count + LEAVES_PER_TASK - 1) / LEAVES_PER_TASK;
    tsm_status status = tsm_crew_run(threads, tasks, search_leaves, finders, watch);
    if (status == TSM_OK && !gather(nodes, finders, threads))
        status = TSM_ERROR_MEMORY;
    for (unsigned i = 0; i < threads; i++)
        free(finders[i].found.list.at);
    free(finders);
    return status;
}
