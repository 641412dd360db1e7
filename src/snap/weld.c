/* Merges the ends of segments that are copies of each other.
 *
 * Where several features meet, a round may leave two junctions a hair apart and a sliver from there
 * to the next vertex. Both junctions then have the same features, so that neither would pair.
 */
#include "snap/pass.h"
#include "snap/ruler.h"

/* The ends of two copies are no farther apart than this share of their length. */
#define APART_PER_LENGTH 0.1

static tsm_end *junction(const tsm_snap_pass *r, uint32_t edge, uint32_t which)
{
    return &r->ends.at[r->ends.at[r->standings[edge].ends[which]].first];
}

static bool is_loose(const tsm_snap_pass *r, const tsm_end *end)
{
    return !end->is_welded && tsm_snap_may_move(r, end->edge, end->point);
}

static void weld(tsm_snap_pass *r, tsm_end *from, tsm_end *to)
{
    if (from == to)
        return;
    if (!is_loose(r, from)) {
        tsm_end *fixed = from;
        from = to;
        to = fixed;
    }
    if (!is_loose(r, from) || tsm_snap_has_landed(r, to->point))
        return;
    from->is_welded = to->is_welded = true;
    for (uint32_t i = from->first; i < from->end; i++)
        r->berths[r->ends.at[i].point] = r->berths[to->point];
}

static void weld_to_copy(tsm_snap_pass *r, uint32_t edge)
{
    const tsm_point *p = tsm_graph_points(&r->graph, edge);
    tsm_ruler rulers[] = {tsm_ruler_at(r->globe, p[0]), tsm_ruler_at(r->globe, p[1])};
    double reach = tsm_min(r->distance, APART_PER_LENGTH * tsm_ruler_distance(rulers[0], p[1]));
    tsm_point middle = tsm_lerp(p[0], p[1], 0.5);
    tsm_search search;
    tsm_search_start(&search, &r->graph.index, (tsm_box){middle, middle},
                     tsm_ruler_reach2(tsm_ruler_at(r->globe, middle), reach), edge);
    const tsm_leaf *leaf;
    for (int seen = 0; seen < TSM_SNAP_MOST_LEAVES && (leaf = tsm_search_next(&search)); seen++) {
        uint32_t other = leaf->line;
        if (other >= r->ranked || tsm_graph_segments(&r->graph, other) > 1 ||
            !tsm_snap_outranks(r, other, edge) || !tsm_are_strangers(&r->owners, edge, other))
            continue;
        const tsm_point *q = tsm_graph_points(&r->graph, other);
        uint32_t flip = tsm_ruler_distance(rulers[0], q[1]) < tsm_ruler_distance(rulers[0], q[0]);
        if (tsm_ruler_distance(rulers[0], q[flip]) > reach ||
            tsm_ruler_distance(rulers[1], q[!flip]) > reach)
            continue;
        weld(r, junction(r, edge, 0), junction(r, other, flip));
        weld(r, junction(r, edge, 1), junction(r, other, !flip));
        return;
    }
}

tsm_status tsm_snap_weld(tsm_snap_pass *r)
{
    for (size_t i = 0; i < r->ends.count; i++)
        r->ends.at[i].is_welded = false;
    tsm_status status = TSM_OK;
    for (size_t rank = 0; rank < r->ranked && status == TSM_OK; rank++) {
        uint32_t edge = r->by_rank[rank];
        if (tsm_graph_segments(&r->graph, edge) == 1 && r->standings[edge].has_strangers)
            weld_to_copy(r, edge);
        status = tsm_progress_step(r->progress, rank);
    }
    return status;
}
