/* Decides where each vertex goes, and which vertices of other edges each segment is to go through.
 */
#include "geom/predicates.h"
#include "snap/metric.h"
#include "snap/pass.h"

/* Two vertices are copies of one if they are within this many gaps, or this share of the segments
 * at them. Others are not merged, because sliding along a border uses up tolerance for nothing. */
#define SAME_IN_GAPS 4
#define SAME_PER_LENGTH 0.05

static bool is_frozen_at(const tsm_snap_pass *pass, uint32_t edge, uint32_t i)
{
    return pass->is_frozen[i] || (i > pass->graph.starts[edge] && pass->is_frozen[i - 1]);
}

/* Whether the vertex, with all that meet there, is to be left alone. */
static bool is_frozen(const tsm_snap_pass *pass, uint32_t edge, uint32_t i)
{
    const tsm_edge_end *end = tsm_snap_end(pass, edge, i);
    if (!end)
        return is_frozen_at(pass, edge, i);
    for (uint32_t k = end->first; k < end->end; k++)
        if (is_frozen_at(pass, pass->ends.at[k].edge, pass->ends.at[k].point))
            return true;
    return false;
}

bool tsm_snap_may_move(const tsm_snap_pass *pass, uint32_t edge, uint32_t i)
{
    const tsm_edge_end *end = tsm_snap_end(pass, edge, i);
    return !pass->graph.edges[edge].is_locked && !(end && end->is_pinned) &&
           !is_frozen(pass, edge, i);
}

static double shortest_segment_at(const tsm_snap_pass *pass, uint32_t edge, uint32_t i,
                                  tsm_metric metric)
{
    const tsm_point *p = pass->graph.points;
    return tsm_min(i > pass->graph.starts[edge] ? tsm_metric_distance(metric, p[i - 1]) : INFINITY,
                   i + 1 < pass->graph.starts[edge + 1] ? tsm_metric_distance(metric, p[i + 1])
                                                        : INFINITY);
}

/* The end of the partner's segment that vertex i is a copy of, or TSM_NONE. */
static uint32_t find_copy(const tsm_snap_pass *pass, uint32_t edge, uint32_t i,
                          const tsm_partner *partner)
{
    tsm_metric metric = tsm_metric_at(pass->globe, pass->graph.points[i]);
    const tsm_point *p = pass->graph.points + partner->segment;
    double to_first = tsm_metric_distance(metric, p[0]),
           to_last = tsm_metric_distance(metric, p[1]);
    uint32_t copy = partner->segment + (to_last < to_first);
    double length = tsm_min(to_first + to_last, shortest_segment_at(pass, edge, i, metric));
    bool is_same = tsm_min(to_first, to_last) <=
                   tsm_max(SAME_IN_GAPS * partner->gap, SAME_PER_LENGTH * length);
    bool joins_end = tsm_end_is_free(tsm_snap_end(pass, edge, i)) &&
                     pass->graph.edges[partner->edge].kind == TSM_EDGE_LINE &&
                     tsm_snap_end(pass, partner->edge, copy);
    return (is_same || joins_end) &&
                   tsm_metric_distance(metric, pass->destinations[copy].at) <= pass->distance
               ? copy
               : TSM_NONE;
}

/* Sends vertex i to its foot on the partner's segment, which gets a waypoint there. A segment that
 * is itself being routed along another edge takes no foot until the next pass. */
static bool snap_to_segment(tsm_snap_pass *pass, uint32_t i, const tsm_partner *partner)
{
    uint32_t s = partner->segment;
    tsm_point p = pass->graph.points[i], a = pass->destinations[s].at,
              b = pass->destinations[s + 1].at;
    tsm_metric metric = tsm_metric_at(pass->globe, p);
    double share = tsm_metric_share(metric, a, b);
    bool is_on = share > 0 && share < 1 && tsm_orient(a, b, p) == 0;
    tsm_destination foot = {is_on ? p : tsm_point_along(a, b, share), partner->edge, 2 * i + 1};
    if (pass->is_frozen[s] || (tsm_snap_is_snapped(pass, s) && tsm_snap_is_snapped(pass, s + 1)) ||
        tsm_metric_distance(metric, foot.at) > pass->distance)
        return true;
    if (tsm_same(foot.at, a) || tsm_same(foot.at, b)) {
        pass->destinations[i] = pass->destinations[s + tsm_same(foot.at, b)];
        return true;
    }
    pass->destinations[i] = foot;
    return TSM_PUSH(pass->waypoints, ((tsm_waypoint){s, share, foot}));
}

/* A dangling end goes to a worse edge too, which would otherwise have to bend to it. Of two
 * such ends, the better stays. */
static void extend_end(tsm_snap_pass *pass, uint32_t edge, uint32_t i)
{
    const tsm_partner *partner = &pass->partners[TSM_WORSE][i];
    if (partner->edge == TSM_NONE || pass->is_frozen[partner->segment])
        return;
    uint32_t copy = find_copy(pass, edge, i, partner);
    if (copy == TSM_NONE || !tsm_end_is_free(tsm_snap_end(pass, partner->edge, copy)))
        pass->destinations[i].at = copy == TSM_NONE ? partner->foot : pass->graph.points[copy];
}

/* Chooses the vertex's destination. Edges are taken by rank, so a better partner has its own
 * already. A junction goes where its best edge takes it. */
static bool snap_vertex(tsm_snap_pass *pass, uint32_t edge, uint32_t i)
{
    const tsm_edge_end *end = tsm_snap_end(pass, edge, i);
    const tsm_partner *partner = &pass->partners[TSM_BETTER][i];
    if (end && pass->ends.at[end->first].is_welded)
        return true;
    if (end && pass->ends.at[end->first].point != i) {
        uint32_t leader = pass->ends.at[end->first].point;
        if (tsm_snap_is_snapped(pass, leader))
            pass->destinations[i] = pass->destinations[leader];
        return true;
    }
    if ((partner->edge == TSM_NONE && !tsm_end_is_free(end)) || !tsm_snap_may_move(pass, edge, i))
        return true;
    if (partner->edge == TSM_NONE) {
        extend_end(pass, edge, i);
        return true;
    }
    uint32_t copy = find_copy(pass, edge, i, partner);
    if (copy == TSM_NONE)
        return snap_to_segment(pass, i, partner);
    pass->destinations[i] = pass->destinations[copy];
    return true;
}

/* Makes the partner's segment go through the vertex. Beyond the segment's ends, that is left to the
 * vertex there, unless only this one can close the gap. */
static bool attract(tsm_snap_pass *pass, uint32_t edge, uint32_t i, int side)
{
    const tsm_partner *partner = &pass->partners[side][i];
    if (partner->edge == TSM_NONE || pass->graph.edges[partner->edge].is_locked ||
        pass->is_frozen[partner->segment] || is_frozen(pass, edge, i))
        return true;
    const tsm_point *p = pass->graph.points + partner->segment;
    double share = tsm_metric_share(tsm_metric_at(pass->globe, pass->graph.points[i]), p[0], p[1]);
    if (side == TSM_WORSE && (share == 0 || share == 1))
        return true;
    return TSM_PUSH(pass->waypoints,
                    ((tsm_waypoint){partner->segment, share, pass->destinations[i]}));
}

/* Whether the vertex is a junction that cannot go to its better partner, which must then come to
 * it. */
static bool is_held(const tsm_snap_pass *pass, uint32_t edge, uint32_t i)
{
    const tsm_edge_end *end = tsm_snap_end(pass, edge, i);
    uint32_t partner = pass->partners[TSM_BETTER][i].edge;
    if (!end || partner == TSM_NONE || tsm_snap_is_snapped(pass, i))
        return false;
    const tsm_edge_end *leader = &pass->ends.at[end->first];
    return leader->is_pinned || tsm_snap_outranks(pass, leader->edge, partner);
}

static int compare_waypoints(const void *left, const void *right)
{
    const tsm_waypoint *a = left, *b = right;
    int order = tsm_compare_numbers(a->segment, b->segment);
    order = order ? order : tsm_compare_numbers(a->share, b->share);
    return order ? order : tsm_compare_numbers(a->destination.slot, b->destination.slot);
}

tsm_status tsm_snap_choose_destinations(tsm_snap_pass *pass)
{
    const uint32_t *starts = pass->graph.starts;
    pass->waypoints.count = 0;
    for (uint32_t edge = 0; edge < pass->ranked; edge++)
        for (uint32_t i = starts[edge]; i < starts[edge + 1]; i++)
            pass->destinations[i] = (tsm_destination){pass->graph.points[i], edge, 2 * i};
    tsm_status status = tsm_snap_weld(pass);
    for (size_t rank = 0; rank < pass->ranked && status == TSM_OK; rank++) {
        uint32_t edge = pass->by_rank[rank];
        for (uint32_t i = starts[edge]; i < starts[edge + 1] && status == TSM_OK; i++) {
            bool ok = snap_vertex(pass, edge, i) && attract(pass, edge, i, TSM_WORSE) &&
                      (!is_held(pass, edge, i) || attract(pass, edge, i, TSM_BETTER));
            status = ok ? tsm_progress_step(pass->progress, i) : TSM_ERROR_MEMORY;
        }
    }
    if (status == TSM_OK)
        TSM_SORT(pass->waypoints, compare_waypoints);
    return status;
}
