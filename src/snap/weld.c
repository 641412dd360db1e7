/* Merges the ends of segments that are copies of each other.
 *
 * Where several features meet, a pass may leave two junctions a hair apart and a sliver from there
 * to the next vertex. Both junctions then have the same features, so that neither would pair.
 */
#include "snap/metric.h"
#include "snap/pass.h"

/* The ends of two copies are no farther apart than this share of their length. */
#define APART_PER_LENGTH 0.1

/* The first of the ends that meet at the edge's start (0) or end (1). */
static tsm_edge_end *junction(const tsm_snap_pass *pass, uint32_t edge, uint32_t which)
{
    return &pass->ends.at[pass->ends.at[pass->edges[edge].ends[which]].first];
}

static bool may_weld(const tsm_snap_pass *pass, const tsm_edge_end *end)
{
    return !end->is_welded && tsm_snap_may_move(pass, end->edge, end->point);
}

/* Sends all ends at one junction to the other, whichever of the two may move. */
static void weld(tsm_snap_pass *pass, tsm_edge_end *from, tsm_edge_end *to)
{
    if (from == to)
        return;
    if (!may_weld(pass, from)) {
        tsm_edge_end *fixed = from;
        from = to;
        to = fixed;
    }
    if (!may_weld(pass, from) || tsm_snap_is_snapped(pass, to->point))
        return;
    from->is_welded = to->is_welded = true;
    for (uint32_t i = from->first; i < from->end; i++)
        pass->destinations[pass->ends.at[i].point] = pass->destinations[to->point];
}

/* Welds both ends of an edge of one segment to those of a better one that is its copy, if any. */
static void weld_to_copy(tsm_snap_pass *pass, uint32_t edge)
{
    const tsm_point *p = tsm_graph_points(&pass->graph, edge);
    tsm_metric metrics[] = {tsm_metric_at(pass->globe, p[0]), tsm_metric_at(pass->globe, p[1])};
    double reach =
        tsm_min(pass->distance, APART_PER_LENGTH * tsm_metric_distance(metrics[0], p[1]));
    tsm_point middle = tsm_lerp(p[0], p[1], 0.5);
    tsm_search search;
    tsm_search_start(&search, &pass->graph.index, (tsm_box){middle, middle},
                     tsm_metric_reach2(tsm_metric_at(pass->globe, middle), reach), edge);
    const tsm_leaf *leaf;
    for (int seen = 0; seen < TSM_SNAP_MOST_LEAVES && (leaf = tsm_search_next(&search)); seen++) {
        uint32_t other = leaf->line;
        if (other >= pass->ranked || tsm_graph_segments(&pass->graph, other) > 1 ||
            !tsm_snap_outranks(pass, other, edge) ||
            !tsm_share_no_feature(&pass->owners, edge, other))
            continue;
        const tsm_point *q = tsm_graph_points(&pass->graph, other);
        uint32_t flip =
            tsm_metric_distance(metrics[0], q[1]) < tsm_metric_distance(metrics[0], q[0]);
        if (tsm_metric_distance(metrics[0], q[flip]) > reach ||
            tsm_metric_distance(metrics[1], q[!flip]) > reach)
            continue;
        weld(pass, junction(pass, edge, 0), junction(pass, other, flip));
        weld(pass, junction(pass, edge, 1), junction(pass, other, !flip));
        return;
    }
}

tsm_status tsm_snap_weld(tsm_snap_pass *pass)
{
    for (size_t i = 0; i < pass->ends.count; i++)
        pass->ends.at[i].is_welded = false;
    tsm_status status = TSM_OK;
    for (size_t rank = 0; rank < pass->ranked && status == TSM_OK; rank++) {
        uint32_t edge = pass->by_rank[rank];
        if (tsm_graph_segments(&pass->graph, edge) == 1 && pass->edges[edge].has_foreign_near)
            weld_to_copy(pass, edge);
        status = tsm_progress_step(pass->progress, rank);
    }
    return status;
}
