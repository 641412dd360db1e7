/* Decides where each vertex goes, and which vertices of other edges each segment is to pass. */
#include "geom/predicates.h"
#include "snap/pass.h"
#include "snap/ruler.h"

/* Two vertices are copies of one if they are within this many gaps, or this share of the segments
 * at them. Others are not merged, because sliding along a border uses up tolerance for nothing. */
#define SAME_IN_GAPS 4
#define SAME_PER_LENGTH 0.05

static bool is_frozen_at(const tsm_snap_pass *r, uint32_t edge, uint32_t i)
{
    return r->is_frozen[i] || (i > r->graph.starts[edge] && r->is_frozen[i - 1]);
}

/* Whether the vertex, with all that meet there, is to be left alone. */
static bool is_frozen(const tsm_snap_pass *r, uint32_t edge, uint32_t i)
{
    const tsm_end *end = tsm_snap_end(r, edge, i);
    if (!end)
        return is_frozen_at(r, edge, i);
    for (uint32_t k = end->first; k < end->end; k++)
        if (is_frozen_at(r, r->ends.at[k].edge, r->ends.at[k].point))
            return true;
    return false;
}

bool tsm_snap_may_move(const tsm_snap_pass *r, uint32_t edge, uint32_t i)
{
    const tsm_end *end = tsm_snap_end(r, edge, i);
    return !r->graph.edges[edge].is_locked && !(end && end->is_pinned) && !is_frozen(r, edge, i);
}

static double shortest_segment_at(const tsm_snap_pass *r, uint32_t edge, uint32_t i,
                                  tsm_ruler ruler)
{
    const tsm_point *p = r->graph.points;
    return tsm_min(i > r->graph.starts[edge] ? tsm_ruler_distance(ruler, p[i - 1]) : INFINITY,
                   i + 1 < r->graph.starts[edge + 1] ? tsm_ruler_distance(ruler, p[i + 1])
                                                     : INFINITY);
}

/* The end of the partner's segment that vertex i is a copy of, or TSM_NONE. */
static uint32_t find_twin(const tsm_snap_pass *r, uint32_t edge, uint32_t i,
                          const tsm_partner *partner)
{
    tsm_ruler ruler = tsm_ruler_at(r->globe, r->graph.points[i]);
    const tsm_point *p = r->graph.points + partner->segment;
    double to_first = tsm_ruler_distance(ruler, p[0]), to_last = tsm_ruler_distance(ruler, p[1]);
    uint32_t twin = partner->segment + (to_last < to_first);
    double length = tsm_min(to_first + to_last, shortest_segment_at(r, edge, i, ruler));
    bool is_same = tsm_min(to_first, to_last) <=
                   tsm_max(SAME_IN_GAPS * partner->gap, SAME_PER_LENGTH * length);
    bool joins_end = tsm_end_is_free(tsm_snap_end(r, edge, i)) &&
                     r->graph.edges[partner->edge].kind == TSM_EDGE_LINE &&
                     tsm_snap_end(r, partner->edge, twin);
    return (is_same || joins_end) && tsm_ruler_distance(ruler, r->berths[twin].at) <= r->distance
               ? twin
               : TSM_NONE;
}

/* A segment that is itself being laid along another edge takes no foot until the next round. */
static bool land_on_segment(tsm_snap_pass *r, uint32_t i, const tsm_partner *partner)
{
    uint32_t s = partner->segment;
    tsm_point p = r->graph.points[i], a = r->berths[s].at, b = r->berths[s + 1].at;
    tsm_ruler ruler = tsm_ruler_at(r->globe, p);
    double share = tsm_ruler_share(ruler, a, b);
    bool is_on = share > 0 && share < 1 && tsm_orient(a, b, p) == 0;
    tsm_berth foot = {is_on ? p : tsm_point_along(a, b, share), partner->edge, 2 * i + 1};
    if (r->is_frozen[s] || (tsm_snap_has_landed(r, s) && tsm_snap_has_landed(r, s + 1)) ||
        tsm_ruler_distance(ruler, foot.at) > r->distance)
        return true;
    if (tsm_same(foot.at, a) || tsm_same(foot.at, b)) {
        r->berths[i] = r->berths[s + tsm_same(foot.at, b)];
        return true;
    }
    r->berths[i] = foot;
    return TSM_PUSH(r->stops, ((tsm_stop){s, share, foot}));
}

/* A dangling end goes to a worse edge too, which would otherwise have to bend to it. Of two
 * such ends, the better stays. */
static void extend_end(tsm_snap_pass *r, uint32_t edge, uint32_t i)
{
    const tsm_partner *partner = &r->partners[TSM_WORSE][i];
    if (partner->edge == TSM_NONE || r->is_frozen[partner->segment])
        return;
    uint32_t twin = find_twin(r, edge, i, partner);
    if (twin == TSM_NONE || !tsm_end_is_free(tsm_snap_end(r, partner->edge, twin)))
        r->berths[i].at = twin == TSM_NONE ? partner->foot : r->graph.points[twin];
}

/* Edges are taken by rank, so a better partner has its berths already. A junction goes where its
 * best edge takes it. */
static bool land_vertex(tsm_snap_pass *r, uint32_t edge, uint32_t i)
{
    const tsm_end *end = tsm_snap_end(r, edge, i);
    const tsm_partner *partner = &r->partners[TSM_BETTER][i];
    if (end && r->ends.at[end->first].is_welded)
        return true;
    if (end && r->ends.at[end->first].point != i) {
        uint32_t leader = r->ends.at[end->first].point;
        if (tsm_snap_has_landed(r, leader))
            r->berths[i] = r->berths[leader];
        return true;
    }
    if ((partner->edge == TSM_NONE && !tsm_end_is_free(end)) || !tsm_snap_may_move(r, edge, i))
        return true;
    if (partner->edge == TSM_NONE) {
        extend_end(r, edge, i);
        return true;
    }
    uint32_t twin = find_twin(r, edge, i, partner);
    if (twin == TSM_NONE)
        return land_on_segment(r, i, partner);
    r->berths[i] = r->berths[twin];
    return true;
}

/* Makes the partner's segment pass the vertex. Beyond the segment's ends, that is left to the
 * vertex there, unless only this one can close the gap. */
static bool attract(tsm_snap_pass *r, uint32_t edge, uint32_t i, int side)
{
    const tsm_partner *partner = &r->partners[side][i];
    if (partner->edge == TSM_NONE || r->graph.edges[partner->edge].is_locked ||
        r->is_frozen[partner->segment] || is_frozen(r, edge, i))
        return true;
    const tsm_point *p = r->graph.points + partner->segment;
    double share = tsm_ruler_share(tsm_ruler_at(r->globe, r->graph.points[i]), p[0], p[1]);
    if (side == TSM_WORSE && (share == 0 || share == 1))
        return true;
    return TSM_PUSH(r->stops, ((tsm_stop){partner->segment, share, r->berths[i]}));
}

/* A junction that cannot go to a better edge makes that come to it. */
static bool is_held(const tsm_snap_pass *r, uint32_t edge, uint32_t i)
{
    const tsm_end *end = tsm_snap_end(r, edge, i);
    uint32_t partner = r->partners[TSM_BETTER][i].edge;
    if (!end || partner == TSM_NONE || tsm_snap_has_landed(r, i))
        return false;
    const tsm_end *leader = &r->ends.at[end->first];
    return leader->is_pinned || tsm_snap_outranks(r, leader->edge, partner);
}

static int compare_stops(const void *left, const void *right)
{
    const tsm_stop *a = left, *b = right;
    int order = tsm_compare_numbers(a->segment, b->segment);
    order = order ? order : tsm_compare_numbers(a->share, b->share);
    return order ? order : tsm_compare_numbers(a->berth.slot, b->berth.slot);
}

tsm_status tsm_snap_land(tsm_snap_pass *r)
{
    const uint32_t *starts = r->graph.starts;
    r->stops.count = 0;
    for (uint32_t edge = 0; edge < r->ranked; edge++)
        for (uint32_t i = starts[edge]; i < starts[edge + 1]; i++)
            r->berths[i] = (tsm_berth){r->graph.points[i], edge, 2 * i};
    tsm_status status = tsm_snap_weld(r);
    for (size_t rank = 0; rank < r->ranked && status == TSM_OK; rank++) {
        uint32_t edge = r->by_rank[rank];
        for (uint32_t i = starts[edge]; i < starts[edge + 1] && status == TSM_OK; i++) {
            bool ok = land_vertex(r, edge, i) && attract(r, edge, i, TSM_WORSE) &&
                      (!is_held(r, edge, i) || attract(r, edge, i, TSM_BETTER));
            status = ok ? tsm_progress_step(r->progress, i) : TSM_ERROR_MEMORY;
        }
    }
    if (status == TSM_OK)
        TSM_SORT(r->stops, compare_stops);
    return status;
}
