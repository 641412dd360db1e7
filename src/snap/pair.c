/* Finds, for each vertex, the edges of other features that it runs along. */
#include "base/thread_pool.h"
#include "geom/predicates.h"
#include "snap/pass.h"
#include "snap/ruler.h"

/* An edge this many times farther than the nearest is another border, however large the distance.
 */
#define FARTHER 8

/* A vertex runs along an edge if its foot advances by this share of its own advance: cos 60. */
#define LEAST_ADVANCE 0.5

enum { MOST_CANDIDATES = 8 };

static const tsm_partner nobody = {.gap = INFINITY, .edge = TSM_NONE};

typedef struct {
    tsm_partner at[MOST_CANDIDATES]; /* one for each edge */
    int count;
    double reach;
    bool is_shared; /* the vertex is a junction with a stranger */
} candidates;

static bool ends_at(const tsm_graph *graph, uint32_t edge, tsm_point p)
{
    return tsm_same(graph->points[graph->starts[edge]], p) ||
           tsm_same(graph->points[graph->starts[edge + 1] - 1], p);
}

static bool may_pair(const tsm_snap_pass *r, uint32_t edge, uint32_t other)
{
    return other < r->ranked &&
           !(r->graph.edges[edge].is_locked && r->graph.edges[other].is_locked) &&
           tsm_are_strangers(&r->owners, edge, other);
}

static bool is_stranger_to_all(const tsm_snap_pass *r, const tsm_end *end, uint32_t other)
{
    for (uint32_t i = end->first; i < end->end; i++)
        if (!tsm_are_strangers(&r->owners, r->ends.at[i].edge, other))
            return false;
    return true;
}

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

static void gather(const tsm_snap_pass *r, uint32_t edge, uint32_t i, candidates *c)
{
    const tsm_point *p = r->graph.points;
    const tsm_end *end = tsm_snap_end(r, edge, i);
    tsm_ruler ruler = tsm_ruler_at(r->globe, p[i]);
    tsm_search search;
    tsm_search_start(&search, &r->graph.index, (tsm_box){p[i], p[i]},
                     tsm_ruler_reach2(ruler, c->reach), edge);
    const tsm_leaf *leaf;
    for (int seen = 0; seen < TSM_SNAP_MOST_LEAVES && (leaf = tsm_search_next(&search)); seen++) {
        if (!may_pair(r, edge, leaf->line))
            continue;
        bool is_shared = end && ends_at(&r->graph, leaf->line, p[i]);
        c->is_shared |= is_shared;
        if (is_shared || (end && !is_stranger_to_all(r, end, leaf->line)))
            continue;
        for (uint32_t s = leaf->first; s < leaf->end; s++) {
            tsm_point foot = tsm_ruler_foot(ruler, p[s], p[s + 1]);
            double gap = tsm_ruler_distance(ruler, foot);
            if (gap <= c->reach)
                consider(c, (tsm_partner){foot, gap, leaf->line, s});
        }
        search.reach2 = tsm_ruler_reach2(ruler, c->reach);
    }
}

/* Whether the vertex's own features have linework between it and the foot, or its edge passes far
 * nearer to the foot elsewhere, as only an overshoot may. Its edge may stand between if the vertex
 * is the one to go. */
static bool is_hidden(const tsm_snap_pass *r, uint32_t edge, uint32_t i, tsm_partner partner,
                      int side)
{
    const tsm_point *p = r->graph.points;
    const tsm_end *end = tsm_snap_end(r, edge, i), *ends = r->ends.at;
    if ((!end || tsm_end_is_free(end)) && ends_at(&r->graph, edge, partner.foot))
        return false;
    bool dangles = tsm_end_is_free(ends + r->standings[edge].ends[0]) ||
                   tsm_end_is_free(ends + r->standings[edge].ends[1]);
    double near = end || dangles ? 0 : partner.gap / FARTHER;
    tsm_ruler ruler = tsm_ruler_at(r->globe, partner.foot);
    tsm_search search;
    tsm_search_start(&search, &r->graph.index, tsm_box_of(p[i], partner.foot),
                     tsm_ruler_reach2(ruler, near), TSM_NO_LINE);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        if (leaf->line >= r->ranked || (end ? is_stranger_to_all(r, end, leaf->line)
                                            : tsm_are_strangers(&r->owners, edge, leaf->line)))
            continue;
        bool may_cross = side == TSM_BETTER && leaf->line == edge;
        for (const tsm_point *s = p + leaf->first; s < p + leaf->end; s++)
            if (!tsm_same(s[0], p[i]) && !tsm_same(s[1], p[i]) &&
                ((leaf->line == edge &&
                  tsm_ruler_distance(ruler, tsm_ruler_foot(ruler, s[0], s[1])) < near) ||
                 (!may_cross && tsm_segments_meet(p[i], partner.foot, s[0], s[1]))))
                return true;
    }
    return false;
}

/* Takes the best ranked of the better edges, and the nearest of the worse. */
static void pair_vertex(tsm_snap_pass *r, uint32_t edge, uint32_t i)
{
    candidates c = {.reach = r->distance};
    gather(r, edge, i, &c);
    tsm_partner chosen[2] = {nobody, nobody};
    for (const tsm_partner *next = c.at; next < c.at + c.count; next++) {
        if (next->gap > c.reach)
            continue;
        uint32_t rival = chosen[TSM_BETTER].edge == TSM_NONE ? edge : chosen[TSM_BETTER].edge;
        if (tsm_snap_outranks(r, next->edge, rival))
            chosen[TSM_BETTER] = *next;
        else if (tsm_snap_outranks(r, edge, next->edge) && next->gap < chosen[TSM_WORSE].gap)
            chosen[TSM_WORSE] = *next;
    }
    for (int side = 0; side < 2; side++) {
        if (chosen[side].edge != TSM_NONE && !is_hidden(r, edge, i, chosen[side], side))
            r->partners[side][i] = chosen[side];
        else if (c.is_shared)
            r->partners[side][i] = (tsm_partner){r->graph.points[i], 0, TSM_NONE, TSM_NONE};
    }
}

static bool has_stranger_near(const tsm_snap_pass *r, uint32_t edge, uint32_t first, uint32_t end)
{
    tsm_box box = tsm_box_around(r->graph.points + first, end - first);
    double reach2 = tsm_max(tsm_ruler_reach2(tsm_ruler_at(r->globe, box.low), r->distance),
                            tsm_ruler_reach2(tsm_ruler_at(r->globe, box.high), r->distance));
    tsm_search search;
    tsm_search_start(&search, &r->graph.index, box, reach2, edge);
    int seen = 0;
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (++seen > TSM_SNAP_MOST_LEAVES || may_pair(r, edge, leaf->line))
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
} row;

static uint32_t beside(const row *w, uint32_t i, bool is_forward)
{
    if (is_forward)
        return i + 1 < w->count ? i + 1 : w->is_ring ? 0 : TSM_NONE;
    return i > 0 ? i - 1 : w->is_ring ? w->count - 1 : TSM_NONE;
}

static bool is_paired(const row *w, uint32_t i)
{
    return i != TSM_NONE && isfinite(w->partners[i].gap);
}

static bool runs_along(const row *w, uint32_t i, uint32_t j)
{
    return tsm_ruler_distance(tsm_ruler_at(w->globe, w->partners[i].foot), w->partners[j].foot) >=
           LEAST_ADVANCE * tsm_ruler_distance(tsm_ruler_at(w->globe, w->points[i]), w->points[j]);
}

/* Where an edge comes in steeply, only its nearest vertex is paired: the others would be dragged
 * into one place. */
static void trim_approaches(const row *w, bool is_forward)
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
            w->partners[i] = nobody;
    }
}

static bool is_paired_off_ends(const row *w, uint32_t i)
{
    tsm_point foot = w->partners[i].foot;
    return is_paired(w, i) && !tsm_same(foot, w->points[0]) &&
           !tsm_same(foot, w->points[w->count - 1]);
}

/* To be near a stranger only at the junction with it is no sliver. */
static void trim_junctions(const row *w)
{
    for (uint32_t i = 1; !w->is_ring && i + 1 < w->count; i++)
        if (!is_paired_off_ends(w, i - 1) && !is_paired_off_ends(w, i) &&
            !is_paired_off_ends(w, i + 1))
            w->partners[i] = nobody;
}

static void trim(tsm_snap_pass *r, uint32_t edge, int side)
{
    uint32_t first = r->graph.starts[edge], segments = tsm_graph_segments(&r->graph, edge);
    bool is_ring = r->graph.edges[edge].kind == TSM_EDGE_RING;
    row w = {r->globe, r->graph.points + first, r->partners[side] + first, segments + !is_ring,
             is_ring};
    trim_approaches(&w, true);
    trim_approaches(&w, false);
    bool is_overshoot = false;
    for (uint32_t i = 0; i <= segments; i += segments)
        is_overshoot |= tsm_end_is_free(tsm_snap_end(r, edge, first + i)) && is_paired(&w, i);
    if (!is_overshoot)
        trim_junctions(&w);
    if (is_ring)
        w.partners[segments] = w.partners[0];
}

static tsm_status pair_edge(void *context, size_t task, unsigned worker)
{
    (void)worker;
    tsm_snap_pass *r = context;
    uint32_t edge = r->by_rank[task], last = r->graph.starts[edge + 1];
    tsm_status status = TSM_OK;
    for (uint32_t first = r->graph.starts[edge], end; first < last && status == TSM_OK;
         first = end) {
        end = last - first > TSM_LEAF_SEGMENTS ? first + TSM_LEAF_SEGMENTS : last;
        bool is_near = has_stranger_near(r, edge, first, end);
        r->standings[edge].has_strangers |= is_near;
        for (uint32_t i = first; i < end; i++) {
            r->partners[TSM_BETTER][i] = r->partners[TSM_WORSE][i] = nobody;
            if (is_near)
                pair_vertex(r, edge, i);
        }
        status = tsm_progress_step(r->progress, first / TSM_LEAF_SEGMENTS);
    }
    for (int side = 0; side < 2 && status == TSM_OK; side++)
        trim(r, edge, side);
    return status;
}

tsm_status tsm_snap_pair(tsm_snap_pass *r, unsigned threads)
{
    return tsm_pool_run(threads, r->ranked, pair_edge, r, r->progress);
}
