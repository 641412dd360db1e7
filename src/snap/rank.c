/* Which edge gives way to which, and what meets at each junction. */
#include "snap/pass.h"

#include "base/sort.h"

/* What decides an edge's rank: locked edges first, then polygons' borders, then the longer. */
typedef struct {
    bool is_locked, is_border;
    double length;
    uint32_t edge;
} rank_key;

static int compare_keys(const void *left, const void *right)
{
    const rank_key *a = left, *b = right;
    if (a->is_locked != b->is_locked)
        return b->is_locked - a->is_locked;
    if (a->is_border != b->is_border)
        return b->is_border - a->is_border;
    return a->length != b->length ? tsm_compare_numbers(b->length, a->length)
                                  : tsm_compare_numbers(a->edge, b->edge);
}

static void note_borders(const tsm_snap_pass *pass, rank_key *keys)
{
    const tsm_graph *graph = &pass->graph;
    tsm_parts_walk walk = tsm_parts_all(pass->layer->parts.at, pass->layer->parts.count);
    while (tsm_parts_next_path(&walk))
        for (uint32_t u = graph->first_use[walk.path]; u < graph->first_use[walk.path + 1]; u++)
            keys[graph->uses[u].edge].is_border |= walk.part.type == TSM_WKB_POLYGON;
}

static bool rank_edges(tsm_snap_pass *pass)
{
    const tsm_graph *graph = &pass->graph;
    rank_key *keys = tsm_alloc_zeroed(graph->edge_count, sizeof *keys);
    if (!keys)
        return false;
    note_borders(pass, keys);
    for (uint32_t e = 0; e < graph->edge_count && graph->edges[e].kind != TSM_EDGE_OBSTACLE; e++) {
        keys[e].edge = e;
        keys[e].is_locked = graph->edges[e].is_locked;
        keys[e].length =
            tsm_path_length(tsm_graph_points(graph, e), tsm_graph_segments(graph, e) + 1);
        pass->ranked++;
    }
    bool ok = tsm_sort(keys, pass->ranked, sizeof *keys, compare_keys, pass->progress);
    for (uint32_t rank = 0; ok && rank < pass->ranked; rank++) {
        pass->by_rank[rank] = keys[rank].edge;
        pass->edges[keys[rank].edge].rank = rank;
    }
    free(keys);
    return ok;
}

static int compare_places(const void *left, const void *right)
{
    return tsm_compare(((const tsm_edge_end *)left)->at, ((const tsm_edge_end *)right)->at);
}

static int compare_ends(const void *left, const void *right)
{
    const tsm_edge_end *a = left, *b = right;
    int order = compare_places(a, b);
    order = order ? order : tsm_compare_numbers(a->rank, b->rank);
    return order ? order : tsm_compare_numbers(a->point, b->point);
}

/* Lists the edges' ends, grouped by place. */
static bool list_ends(tsm_snap_pass *pass)
{
    if (!TSM_RESERVE(pass->ends, 2 * pass->ranked + 1))
        return false;
    tsm_edge_end *ends = pass->ends.at;
    for (uint32_t i = 0; i < 2 * pass->ranked; i++) {
        uint32_t edge = i / 2, point = pass->graph.starts[edge + i % 2] - i % 2;
        ends[pass->ends.count++] = (tsm_edge_end){.at = pass->graph.points[point],
                                                  .rank = pass->edges[edge].rank,
                                                  .edge = edge,
                                                  .point = point};
    }
    if (!TSM_SORT_CANCELLABLE(pass->ends, compare_ends, pass->progress))
        return false;
    for (uint32_t first = 0, end = 0; first < pass->ends.count; first = end) {
        while (end < pass->ends.count && tsm_same(ends[end].at, ends[first].at))
            end++;
        for (uint32_t i = first; i < end; i++) {
            ends[i].first = first;
            ends[i].end = end;
            pass->edges[ends[i].edge].ends[ends[i].point != pass->graph.starts[ends[i].edge]] = i;
        }
    }
    return true;
}

static void pin(tsm_snap_pass *pass, tsm_point at)
{
    tsm_edge_end key = {.at = at};
    const tsm_edge_end *end =
        bsearch(&key, pass->ends.at, pass->ends.count, sizeof key, compare_places);
    if (end)
        pass->ends.at[end->first].is_pinned = true;
}

/* Pins the junctions that are at a point feature or at a pin of the layer. */
static void note_pins(tsm_snap_pass *pass)
{
    const tsm_layer *layer = pass->layer;
    for (size_t p = 0; p < layer->paths.count; p++)
        if (layer->paths.at[p].kind == TSM_PATH_SPOT && layer->paths.at[p].count > 0)
            pin(pass, layer->vertices.points.at[layer->paths.at[p].first]);
    for (size_t i = 0; i < layer->pins.count; i++)
        pin(pass, layer->pins.at[i]);
}

bool tsm_snap_rank(tsm_snap_pass *pass)
{
    pass->edges = tsm_alloc_zeroed(pass->graph.edge_count, sizeof *pass->edges);
    pass->by_rank = tsm_alloc(pass->graph.edge_count, sizeof *pass->by_rank);
    if (!pass->edges || !pass->by_rank ||
        !tsm_owners_list(&pass->owners, &pass->graph, pass->layer) || !rank_edges(pass) ||
        !list_ends(pass))
        return false;
    note_pins(pass);
    return true;
}
