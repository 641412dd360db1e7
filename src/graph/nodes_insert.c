/* Inserting nodes into the layer's paths. */
#include "graph/steps.h"

#include "base/search.h"
#include "base/sort.h"

/* A node on its way into one path. */
typedef struct {
    uint32_t after; /* the layer's vertex that it follows */
    uint32_t rank;  /* its turn among those that follow the same vertex */
    tsm_point at;
} insertion;

typedef TSM_ARRAY(insertion) insertions;

static bool is_before_segment(const void *node, const void *segment)
{
    return ((const tsm_node *)node)->segment < *(const uint32_t *)segment;
}

static size_t first_node_from(const tsm_nodes *nodes, uint32_t segment)
{
    return TSM_COUNT_BEFORE(nodes->list, is_before_segment, &segment);
}

/* Lists the insertions for a path's run along one edge. */
static bool plan_use(insertions *plan, const tsm_nodes *nodes, const tsm_graph *graph,
                     const tsm_path *path, tsm_use use)
{
    uint32_t start = graph->starts[use.edge], segments = tsm_graph_segments(graph, use.edge);
    size_t end = first_node_from(nodes, start + segments);
    for (size_t i = first_node_from(nodes, start); i < end; i++) {
        uint32_t step = nodes->list.at[i].segment - start;
        uint32_t vertex = use.offset + (use.reversed ? segments - 1 - step : step);
        insertion next = {path->first + vertex % (path->count - 1),
                          (uint32_t)(use.reversed ? end - i : i), nodes->list.at[i].at};
        if (!TSM_PUSH(*plan, next))
            return false;
    }
    return true;
}

static int compare_insertions(const void *left, const void *right)
{
    const insertion *a = left, *b = right;
    return a->after != b->after ? tsm_compare_numbers(a->after, b->after)
                                : tsm_compare_numbers(a->rank, b->rank);
}

/* Appends a point that is on the segment from `vertex`, with the Z and M that it has there. */
static void append(tsm_vertices *to, tsm_point at, const tsm_vertices *from, uint32_t vertex)
{
    to->points.at[to->points.count++] = at;
    if (!from->zm.count)
        return;
    const tsm_point *p = from->points.at + vertex;
    const tsm_zm *zm = from->zm.at + vertex;
    to->zm.at[to->zm.count++] =
        tsm_same(at, p[0]) ? zm[0] : tsm_zm_between(zm[0], zm[1], tsm_segment_foot(at, p[0], p[1]));
}

/* Copies a path with its insertions, which start at *next and end at a sentinel. */
static void copy_path(tsm_vertices *to, const tsm_vertices *from, tsm_path *path,
                      const insertion **next)
{
    size_t first = to->points.count;
    for (uint32_t i = path->first; i < path->first + path->count; i++) {
        append(to, from->points.at[i], from, i);
        for (; (*next)->after == i; ++*next)
            append(to, (*next)->at, from, i);
    }
    path->first = (uint32_t)first;
    path->count = (uint32_t)(to->points.count - first);
}

static tsm_status insert_all(insertions *plan, tsm_layer *layer, tsm_progress *progress,
                             tsm_error *error)
{
    size_t total = layer->vertices.points.count + plan->count;
    if (total >= TSM_MOST_VERTICES)
        return TSM_FAIL(error, TSM_ERROR_LIMIT, "more than %u vertices with the crossings",
                        TSM_MOST_VERTICES);
    tsm_vertices noded = {0};
    if (!TSM_PUSH(*plan, ((insertion){.after = UINT32_MAX})) ||
        !TSM_RESERVE(noded.points, total + 1) ||
        !TSM_RESERVE(noded.zm, layer->vertices.zm.count ? total + 1 : 1) ||
        !TSM_SORT_CANCELLABLE(*plan, compare_insertions, progress)) {
        tsm_vertices_free(&noded);
        return TSM_ERROR_MEMORY;
    }
    const insertion *next = plan->at;
    for (size_t p = 0; p < layer->paths.count; p++)
        copy_path(&noded, &layer->vertices, &layer->paths.at[p], &next);
    tsm_vertices_free(&layer->vertices);
    layer->vertices = noded;
    return TSM_OK;
}

tsm_status tsm_nodes_insert(const tsm_nodes *nodes, const tsm_graph *graph, tsm_layer *layer,
                            tsm_progress *progress, tsm_error *error)
{
    insertions plan = {0};
    bool ok = true;
    for (size_t p = 0; p < layer->paths.count; p++)
        for (uint32_t u = graph->first_use[p]; ok && u < graph->first_use[p + 1]; u++)
            ok = plan_use(&plan, nodes, graph, &layer->paths.at[p], graph->uses[u]) &&
                 tsm_progress_step(progress, u) == TSM_OK;
    tsm_status status = ok ? insert_all(&plan, layer, progress, error) : TSM_ERROR_MEMORY;
    free(plan.at);
    return status;
}
