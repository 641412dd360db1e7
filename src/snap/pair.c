/* Finds, for each vertex, the edges of other features that it runs along. */
#include "base/thread_pool.h"
#include "geom/predicates.h"
#include "snap/metric.h"
#include "snap/pass.h"

/* An edge this many times farther than the nearest is another border, however large the distance.
 */
#define FARTHER 8

/* A vertex runs along an edge if its foot advances by this share of its own advance: cos 60. */
#define LEAST_ADVANCE 0.5

enum { MOST_CANDIDATES = 8 };

static const tsm_partner no_partner = {.gap = INFINITY, .edge = TSM_NONE};

typedef struct {
    tsm_partner at[MOST_CANDIDATES]; /* one for each edge */
    int count;
    double reach;
    bool is_shared; /* the vertex is a junction with a foreign edge */
} candidates;

static bool ends_at(const tsm_graph *graph, uint32_t edge, tsm_point p)
{
    return tsm_same(graph->points[graph->starts[edge]], p) ||
           tsm_same(graph->points[graph->starts[edge + 1] - 1], p);
}

static bool may_pair(const tsm_snap_pass *pass, uint32_t edge, uint32_t other)
{
    return other < pass->ranked &&
           !(pass->graph.edges[edge].is_locked && pass->graph.edges[other].is_locked) &&
           tsm_share_no_feature(&pass->owners, edge, other);
}

static bool is_foreign_to_all(const tsm_snap_pass *pass, const tsm_edge_end *end, uint32_t other)
{
    for (uint32_t i = end->first; i < end->end; i++)
        if (!tsm_share_no_feature(&pass->owners, pass->ends.at[i].edge, other))
            return false;
    return true;
}

/* Keeps the nearest point of each of the nearest edges, and shrinks the reach of the search. */
static void consider(candidates *c, tsm_partner partner)
{
    int i = 0, farthest = 0;
    for (; i < c->count && c->at[i].edge != partner.edge; i++)
        farthest = c->at[i].gap > c->at[farthest].gap ? i : farthest;
    if (i == MOST_CANDIDATES)
        i = farthest;
    if (i == c->count)
        c->at[c->count++] = partner;
    else if (partner.gap < c->at[i].gap)
        c->at[i] = partner;
    c->reach = tsm_min(c->reach, FARTHER * partner.gap);
}

/* Finds the candidates for partner of the edge's vertex i. */
static void gather(const tsm_snap_pass *pass, uint32_t edge, uint32_t i, candidates *c)
{
    const tsm_point *p = pass->graph.points;
    const tsm_edge_end *end = tsm_snap_end(pass, edge, i);
    tsm_metric metric = tsm_metric_at(pass->globe, p[i]);
    tsm_search search;
    tsm_search_start(&search, &pass->graph.index, (tsm_box){p[i], p[i]},
                     tsm_metric_reach2(metric, c->reach), edge);
    const tsm_leaf *leaf;
    for (int seen = 0; seen < TSM_SNAP_MOST_LEAVES && (leaf = tsm_search_next(&search)); seen++) {
        if (!may_pair(pass, edge, leaf->line))
            continue;
        bool is_shared = end && ends_at(&pass->graph, leaf->line, p[i]);
        c->is_shared |= is_shared;
        if (is_shared || (end && !is_foreign_to_all(pass, end, leaf->line)))
            continue;
        for (uint32_t s = leaf->first; s < leaf->end; s++) {
            tsm_point foot = tsm_metric_foot(metric, p[s], p[s + 1]);
            double gap = tsm_metric_distance(metric, foot);
            if (gap <= c->reach)
                consider(c, (tsm_partner){foot, gap, leaf->line, s});
        }
        search.reach2 = tsm_metric_reach2(metric, c->reach);
    }
}

/* Whether the vertex's own features have linework between it and the foot, or its edge passes far
 * nearer to the foot elsewhere, as only an overshoot may. Its edge may stand between if the vertex
 * is the one to go. */
static bool is_hidden(const tsm_snap_pass *pass, uint32_t edge, uint32_t i, tsm_partner partner,
                      int side)
{
    const tsm_point *p = pass->graph.points;
    const tsm_edge_end *end = tsm_snap_end(pass, edge, i), *ends = pass->ends.at;
    if ((!end || tsm_end_is_free(end)) && ends_at(&pass->graph, edge, partner.foot))
        return false;
    bool dangles = tsm_end_is_free(ends + pass->edges[edge].ends[0]) ||
                   tsm_end_is_free(ends + pass->edges[edge].ends[1]);
    double near = end || dangles ? 0 : partner.gap / FARTHER;
    tsm_metric metric = tsm_metric_at(pass->globe, partner.foot);
    tsm_search search;
    tsm_search_start(&search, &pass->graph.index, tsm_box_of(p[i], partner.foot),
                     tsm_metric_reach2(metric, near), TSM_NO_LINE);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        if (leaf->line >= pass->ranked ||
            (end ? is_foreign_to_all(pass, end, leaf->line)
                 : tsm_share_no_feature(&pass->owners, edge, leaf->line)))
            continue;
        bool may_cross = side == TSM_BETTER && leaf->line == edge;
        for (const tsm_point *s = p + leaf->first; s < p + leaf->end; s++)
            if (!tsm_same(s[0], p[i]) && !tsm_same(s[1], p[i]) &&
                ((leaf->line == edge &&
                  tsm_metric_distance(metric, tsm_metric_foot(metric, s[0], s[1])) < near) ||
                 (!may_cross && tsm_segments_meet(p[i], partner.foot, s[0], s[1]))))
                return true;
    }
    return false;
}

/* Takes the best ranked of the better edges, and the nearest of the worse. */
static void pair_vertex(tsm_snap_pass *pass, uint32_t edge, uint32_t i)
{
    candidates c = {.reach = pass->distance};
    gather(pass, edge, i, &c);
    tsm_partner chosen[2] = {no_partner, no_partner};
    for (const tsm_partner *next = c.at; next < c.at + c.count; next++) {
        if (next->gap > c.reach)
            continue;
        uint32_t rival = chosen[TSM_BETTER].edge == TSM_NONE ? edge : chosen[TSM_BETTER].edge;
        if (tsm_snap_outranks(pass, next->edge, rival))
            chosen[TSM_BETTER] = *next;
        else if (tsm_snap_outranks(pass, edge, next->edge) && next->gap < chosen[TSM_WORSE].gap)
            chosen[TSM_WORSE] = *next;
    }
    for (int side = 0; side < 2; side++) {
        if (chosen[side].edge != TSM_NONE && !is_hidden(pass, edge, i, chosen[side], side))
            pass->partners[side][i] = chosen[side];
        else if (c.is_shared)
            pass->partners[side][i] = (tsm_partner){pass->graph.points[i], 0, TSM_NONE, TSM_NONE};
    }
}

/* Whether an edge that may pair with this one comes within the distance of these vertices. */
static bool is_foreign_near(const tsm_snap_pass *pass, uint32_t edge, uint32_t first, uint32_t end)
{
    tsm_box box = tsm_box_around(pass->graph.points + first, end - first);
    double reach2 =
        tsm_max(tsm_metric_reach2(tsm_metric_at(pass->globe, box.low), pass->distance),
                tsm_metric_reach2(tsm_metric_at(pass->globe, box.high), pass->distance));
    tsm_search search;
    tsm_search_start(&search, &pass->graph.index, box, reach2, edge);
    int seen = 0;
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (++seen > TSM_SNAP_MOST_LEAVES || may_pair(pass, edge, leaf->line))
            return true;
    return false;
}

/* One edge's vertices and their partners of one side. */
typedef struct {
    const tsm_globe *globe;
    const tsm_point *points;
    tsm_partner *partners;
    uint32_t count; /* without the repeated point of a ring */
    bool is_ring;
} edge_partners;

/* The next or the previous vertex, or TSM_NONE at an end. */
static uint32_t beside(const edge_partners *w, uint32_t i, bool is_forward)
{
    if (is_forward)
        return i + 1 < w->count ? i + 1 : w->is_ring ? 0 : TSM_NONE;
    return i > 0 ? i - 1 : w->is_ring ? w->count - 1 : TSM_NONE;
}

static bool is_paired(const edge_partners *w, uint32_t i)
{
    return i != TSM_NONE && isfinite(w->partners[i].gap);
}

/* Whether the feet of two vertices are far enough apart for the segment to run along its
 * partner. */
static bool runs_along(const edge_partners *w, uint32_t i, uint32_t j)
{
    return tsm_metric_distance(tsm_metric_at(w->globe, w->partners[i].foot), w->partners[j].foot) >=
           LEAST_ADVANCE * tsm_metric_distance(tsm_metric_at(w->globe, w->points[i]), w->points[j]);
}

/* Where an edge comes in steeply, only its nearest vertex is paired: the others would be dragged
 * into one place. */
static void trim_approaches(const edge_partners *w, bool is_forward)
{
    for (uint32_t k = 0; k < w->count; k++) {
        uint32_t first = is_forward ? k : w->count - 1 - k, before = beside(w, first, !is_forward);
        if (!is_paired(w, first) || before == TSM_NONE || is_paired(w, before))
            continue;
        uint32_t nearest = first;
        for (uint32_t i = first, j; is_paired(w, j = beside(w, i, is_forward)); i = j) {
            if (runs_along(w, i, j))
                break;
            nearest = w->partners[j].gap < w->partners[nearest].gap ? j : nearest;
        }
        for (uint32_t i = first; i != nearest; i = beside(w, i, is_forward))
            w->partners[i] = no_partner;
    }
}

static bool is_paired_off_ends(const edge_partners *w, uint32_t i)
{
    tsm_point foot = w->partners[i].foot;
    return is_paired(w, i) && !tsm_same(foot, w->points[0]) &&
           !tsm_same(foot, w->points[w->count - 1]);
}

/* Unpairs vertices whose feet, like their neighbours', are on the edge's own ends. To be near a
 * foreign edge only at the junction with it is no sliver. */
static void trim_junctions(const edge_partners *w)
{
    for (uint32_t i = 1; !w->is_ring && i + 1 < w->count; i++)
        if (!is_paired_off_ends(w, i - 1) && !is_paired_off_ends(w, i) &&
            !is_paired_off_ends(w, i + 1))
            w->partners[i] = no_partner;
}

/* Drops the edge's partners, of one side, that are not along a sliver. */
static void trim(tsm_snap_pass *pass, uint32_t edge, int side)
{
    uint32_t first = pass->graph.starts[edge], segments = tsm_graph_segments(&pass->graph, edge);
    bool is_ring = pass->graph.edges[edge].kind == TSM_EDGE_RING;
    edge_partners w = {pass->globe, pass->graph.points + first, pass->partners[side] + first,
                       segments + !is_ring, is_ring};
    trim_approaches(&w, true);
    trim_approaches(&w, false);
    bool is_overshoot = false;
    for (uint32_t i = 0; i <= segments; i += segments)
        is_overshoot |= tsm_end_is_free(tsm_snap_end(pass, edge, first + i)) && is_paired(&w, i);
    if (!is_overshoot)
        trim_junctions(&w);
    if (is_ring)
        w.partners[segments] = w.partners[0];
}

static tsm_status pair_edge(void *context, size_t task, unsigned worker)
{
    (void)worker;
    tsm_snap_pass *pass = context;
    uint32_t edge = pass->by_rank[task], last = pass->graph.starts[edge + 1];
    tsm_status status = TSM_OK;
    for (uint32_t first = pass->graph.starts[edge], end; first < last && status == TSM_OK;
         first = end) {
        end = last - first > TSM_LEAF_SEGMENTS ? first + TSM_LEAF_SEGMENTS : last;
        bool is_near = is_foreign_near(pass, edge, first, end);
        pass->edges[edge].has_foreign_near |= is_near;
        for (uint32_t i = first; i < end; i++) {
            pass->partners[TSM_BETTER][i] = pass->partners[TSM_WORSE][i] = no_partner;
            if (is_near)
                pair_vertex(pass, edge, i);
        }
        status = tsm_progress_step(pass->progress, first / TSM_LEAF_SEGMENTS);
    }
    for (int side = 0; side < 2 && status == TSM_OK; side++)
        trim(pass, edge, side);
    return status;
}

tsm_status tsm_snap_pair(tsm_snap_pass *pass, unsigned threads)
{
    return tsm_pool_run(threads, pass->ranked, pair_edge, pass, pass->progress);
}
