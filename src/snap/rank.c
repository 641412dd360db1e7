/* Which edge gives way to which, and what meets at each junction. */
#include "snap/pass.h"

#include "base/sort.h"

typedef struct {
    bool is_locked, is_border;
    double length;
    uint32_t edge;
} claim;

static int compare_claims(const void *left, const void *right)
{
    const claim *a = left, *b = right;
    if (a->is_locked != b->is_locked)
        return b->is_locked - a->is_locked;
    if (a->is_border != b->is_border)
        return b->is_border - a->is_border;
    return a->length != b->length ? tsm_compare_numbers(b->length, a->length)
                                  : tsm_compare_numbers(a->edge, b->edge);
}

static void note_borders(const tsm_snap_pass *r, claim *claims)
{
    const tsm_graph *graph = &r->graph;
    tsm_parts_walk walk = tsm_parts_all(r->layer->parts.at, r->layer->parts.count);
    while (tsm_parts_next_path(&walk))
        for (uint32_t u = graph->first_use[walk.path]; u < graph->first_use[walk.path + 1]; u++)
            claims[graph->uses[u].edge].is_border |= walk.part.type == TSM_WKB_POLYGON;
}

static bool rank_edges(tsm_snap_pass *r)
{
    const tsm_graph *graph = &r->graph;
    claim *claims = tsm_alloc_zeroed(graph->edge_count, sizeof *claims);
    if (!claims)
        return false;
    note_borders(r, claims);
    for (uint32_t e = 0; e < graph->edge_count && graph->edges[e].kind != TSM_EDGE_OBSTACLE; e++) {
        claims[e].edge = e;
        claims[e].is_locked = graph->edges[e].is_locked;
        claims[e].length =
            tsm_path_length(tsm_graph_points(graph, e), tsm_graph_segments(graph, e) + 1);
        r->ranked++;
    }
    bool ok = tsm_sort(claims, r->ranked, sizeof *claims, compare_claims, r->progress);
    for (uint32_t rank = 0; ok && rank < r->ranked; rank++) {
        r->by_rank[rank] = claims[rank].edge;
        r->standings[claims[rank].edge].rank = rank;
    }
    free(claims);
    return ok;
}

static int compare_places(const void *left, const void *right)
{
    return tsm_compare(((const tsm_end *)left)->at, ((const tsm_end *)right)->at);
}

static int compare_ends(const void *left, const void *right)
{
    const tsm_end *a = left, *b = right;
    int order = compare_places(a, b);
    order = order ? order : tsm_compare_numbers(a->rank, b->rank);
    return order ? order : tsm_compare_numbers(a->point, b->point);
}

static bool list_ends(tsm_snap_pass *r)
{
    if (!TSM_RESERVE(r->ends, 2 * r->ranked + 1))
        return false;
    tsm_end *ends = r->ends.at;
    for (uint32_t i = 0; i < 2 * r->ranked; i++) {
        uint32_t edge = i / 2, point = r->graph.starts[edge + i % 2] - i % 2;
        ends[r->ends.count++] = (tsm_end){.at = r->graph.points[point],
                                          .rank = r->standings[edge].rank,
                                          .edge = edge,
                                          .point = point};
    }
    if (!TSM_SORT_CANCELLABLE(r->ends, compare_ends, r->progress))
        return false;
    for (uint32_t first = 0, end = 0; first < r->ends.count; first = end) {
        while (end < r->ends.count && tsm_same(ends[end].at, ends[first].at))
            end++;
        for (uint32_t i = first; i < end; i++) {
            ends[i].first = first;
            ends[i].end = end;
            r->standings[ends[i].edge].ends[ends[i].point != r->graph.starts[ends[i].edge]] = i;
        }
    }
    return true;
}

static void pin(tsm_snap_pass *r, tsm_point at)
{
    tsm_end key = {.at = at};
    const tsm_end *end = bsearch(&key, r->ends.at, r->ends.count, sizeof key, compare_places);
    if (end)
        r->ends.at[end->first].is_pinned = true;
}

static void note_pins(tsm_snap_pass *r)
{
    const tsm_layer *layer = r->layer;
    for (size_t p = 0; p < layer->paths.count; p++)
        if (layer->paths.at[p].kind == TSM_PATH_SPOT && layer->paths.at[p].count > 0)
            pin(r, layer->vertices.points.at[layer->paths.at[p].first]);
    for (size_t i = 0; i < layer->pins.count; i++)
        pin(r, layer->pins.at[i]);
}

bool tsm_snap_rank(tsm_snap_pass *r)
{
    r->standings = tsm_alloc_zeroed(r->graph.edge_count, sizeof *r->standings);
    r->by_rank = tsm_alloc(r->graph.edge_count, sizeof *r->by_rank);
    if (!r->standings || !r->by_rank || !tsm_owners_list(&r->owners, &r->graph, r->layer) ||
        !rank_edges(r) || !list_ends(r))
        return false;
    note_pins(r);
    return true;
}
