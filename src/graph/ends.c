#include "graph/ends.h"

#include "base/sort.h"
#include "lonlat/globe.h"

enum { MOST_STEPS = 2048 };

static int compare_ends(const void *left, const void *right)
{
    const tsm_end *a = left, *b = right;
    int order = tsm_compare(a->at, b->at);
    order = order ? order : tsm_compare(a->next, b->next);
    return order ? order : tsm_compare_numbers(a->number, b->number);
}

/* Lists the ends of all edges, and the pins. Returns how many there are. */
static size_t list_ends(const tsm_graph *graph, const tsm_points *pins, tsm_end *ends)
{
    size_t count = 0;
    for (uint32_t edge = 0; edge < graph->edge_count; edge++) {
        if (graph->edges[edge].kind != TSM_EDGE_LINE)
            continue;
        const tsm_point *p = tsm_graph_points(graph, edge);
        uint32_t last = tsm_graph_segments(graph, edge);
        ends[count++] = (tsm_end){p[0], p[1], 2 * edge};
        ends[count++] = (tsm_end){p[last], p[last - 1], 2 * edge + 1};
    }
    for (size_t i = 0; i < pins->count; i++)
        ends[count++] = (tsm_end){pins->at[i], {INFINITY, INFINITY}, TSM_NO_END};
    return count;
}

tsm_status tsm_graph_visit_junctions(const tsm_graph *graph, const tsm_points *pins,
                                     tsm_junction_fn visit, void *context, tsm_progress *progress)
{
    tsm_end *ends = tsm_alloc(2 * graph->edge_count + pins->count, sizeof *ends);
    if (!ends)
        return TSM_ERROR_MEMORY;
    size_t count = list_ends(graph, pins, ends);
    tsm_status status = tsm_sort(ends, count, sizeof *ends, compare_ends, progress)
                            ? TSM_OK
                            : tsm_progress_failure(progress);
    for (size_t first = 0, next = 0, done = 0; first < count && status == TSM_OK; first = next) {
        while (next < count && tsm_same(ends[next].at, ends[first].at))
            next++;
        visit(context, ends + first, next - first);
        status = tsm_progress_step(progress, done++);
    }
    free(ends);
    return status;
}

tsm_point tsm_graph_look_ahead(const tsm_graph *graph, uint32_t end, double distance,
                               tsm_point metres)
{
    uint32_t segments = tsm_graph_segments(graph, end / 2);
    ptrdiff_t step = end % 2 ? -1 : 1;
    const tsm_point *start = tsm_graph_points(graph, end / 2) + (end % 2 ? segments : 0),
                    *p = start;
    tsm_point reached = p[step];
    for (uint32_t i = 0; i < (segments + 1) / 2 && i < MOST_STEPS && distance > 0; i++, p += step) {
        double length = tsm_length(tsm_in_metres(tsm_sub(p[step], p[0]), metres));
        reached = distance < length ? tsm_lerp(p[0], p[step], distance / length) : p[step];
        distance -= length;
    }
    return tsm_in_metres(tsm_sub(reached, *start), metres);
}
