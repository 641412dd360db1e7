/* Puts the paths together again from the routes of their edges. */
#include "snap/metric.h"
#include "snap/pass.h"

/* A vertex of a path that is being put together. */
typedef struct {
    tsm_point at;
    tsm_zm zm;
    double move;
    tsm_vertex_history history;
    bool is_start; /* it stands for the path's first vertex */
} corner;

typedef struct {
    tsm_snap_pass *pass;
    const tsm_path *path;
    bool is_reversed; /* the corners run against the path */
    TSM_ARRAY(corner) corners;
} writer;

/* Makes one corner of two at the same place. The segment that follows is the later corner's. */
static void merge(corner *c, const corner *later)
{
    c->move = tsm_max(c->move, later->move);
    c->history.step = later->history.step;
    uint32_t *origins = c->history.origins;
    origins[0] = later->history.origins[0] < origins[0] ? later->history.origins[0] : origins[0];
    origins[1] = later->history.origins[1] > origins[1] ? later->history.origins[1] : origins[1];
    c->is_start |= later->is_start;
}

/* Whether going on to `next` would go straight back from the tip. A path that goes back along the
 * same route did so in the input, and keeps its spike. */
static bool is_new_spike(const corner *base, const corner *tip, tsm_point next)
{
    return tsm_same(base->at, next) && base->history.step != tip->history.step;
}

/* Lets the base stand for the tip too, and freezes both segments if that is too far a move. */
static void cut_spike(tsm_snap_pass *pass, corner *base, const corner *tip)
{
    double depth = tsm_metric_distance(tsm_metric_at(pass->globe, base->at), tip->at);
    base->move = tsm_max(base->move, tip->move + depth);
    base->is_start |= tip->is_start;
    if (base->move > pass->distance) {
        tsm_snap_freeze(pass, base->history.step, base->history.step + 1);
        tsm_snap_freeze(pass, tip->history.step, tip->history.step + 1);
    }
}

static bool add_corner(writer *w, corner next)
{
    corner *c = w->corners.at;
    size_t count = w->corners.count;
    if (count >= 2 && is_new_spike(&c[count - 2], &c[count - 1], next.at)) {
        cut_spike(w->pass, &c[count - 2], &c[count - 1]);
        count = --w->corners.count;
    }
    if (count == 0 || !tsm_same(c[count - 1].at, next.at))
        return TSM_PUSH(w->corners, next);
    merge(&c[count - 1], &next);
    return true;
}

/* A step that stands for one of the path's vertices has its Z and M exactly. */
static tsm_zm zm_of(const writer *w, tsm_use use, const tsm_route_step *step)
{
    const tsm_vertices *old = &w->pass->layer->vertices;
    if (old->zm.count == 0)
        return (tsm_zm){0, 0};
    uint32_t segments = tsm_graph_segments(&w->pass->graph, use.edge);
    double position = tsm_min(ceil(step->from), step->to);
    uint32_t whole = (uint32_t)tsm_min(position, segments - 1);
    uint32_t vertex = use.offset + (use.reversed ? segments - 1 - whole : whole);
    const tsm_zm *zm = old->zm.at + w->path->first + vertex % (w->path->count - 1);
    return tsm_zm_between(zm[use.reversed], zm[!use.reversed], position - whole);
}

/* A junction is numbered as its first end, and any other place after those, by its step. */
static tsm_vertex_history history_of(const tsm_snap_pass *pass, tsm_use use, bool is_backward,
                                     uint32_t s)
{
    const tsm_snap_edge *route = &pass->edges[use.edge];
    bool is_first = s == route->first_step, is_last = s + 1 == route->end_step;
    uint32_t a = pass->ends.at[route->ends[!is_first]].first,
             b = pass->ends.at[route->ends[is_last]].first;
    if (!is_first && !is_last)
        a = b = (uint32_t)pass->ends.count + s;
    return (tsm_vertex_history){s - is_backward, {a < b ? a : b, a < b ? b : a}};
}

/* Appends the route of one of the path's edges. */
static bool add_use(writer *w, tsm_use use)
{
    const tsm_snap_pass *pass = w->pass;
    const tsm_snap_edge *route = &pass->edges[use.edge];
    uint32_t lap = w->path->count - 1;
    double start = (lap - use.offset % lap) % lap;
    start = use.reversed ? tsm_graph_segments(&pass->graph, use.edge) - start : start;
    bool is_backward = use.reversed != w->is_reversed, ok = true;
    for (uint32_t i = 0; ok && i < route->end_step - route->first_step; i++) {
        uint32_t s = is_backward ? route->end_step - 1 - i : route->first_step + i;
        const tsm_route_step *step = &pass->steps.at[s];
        ok = add_corner(w, (corner){step->at, zm_of(w, use, step), step->move,
                                    history_of(pass, use, is_backward, s),
                                    step->from <= start && start <= step->to});
    }
    return ok;
}

/* Joins the last corner to the first, and cuts a spike there. The ring is then the corners from the
 * one returned to the last, with none repeated. */
static size_t close_ring(writer *w)
{
    corner *c = w->corners.at;
    size_t first = 0, last = w->corners.count - 1;
    for (; last > first; first++, last--) {
        merge(&c[last], &c[first]);
        if (last - first < 3 || !is_new_spike(&c[last - 1], &c[last], c[first + 1].at))
            break;
        cut_spike(w->pass, &c[last - 1], &c[last]);
    }
    w->corners.count = last + 1;
    return first + (last > first);
}

static bool put_corner(tsm_draft *draft, const corner *c, bool has_zm)
{
    return TSM_PUSH(draft->vertices.points, c->at) && TSM_PUSH(draft->moves, c->move) &&
           TSM_PUSH(draft->histories, c->history) &&
           (!has_zm || TSM_PUSH(draft->vertices.zm, c->zm));
}

static bool put_spot(writer *w)
{
    const tsm_vertices *old = &w->pass->layer->vertices;
    bool ok = true;
    for (uint32_t i = w->path->first; ok && i < w->path->first + w->path->count; i++) {
        corner c = {.at = old->points.at[i], .zm = old->zm.count ? old->zm.at[i] : (tsm_zm){0, 0}};
        ok = put_corner(&w->pass->draft, &c, old->zm.count > 0);
    }
    return ok;
}

/* Copies the path to the draft. The ends keep their Z and M, and a ring starts where it did. */
static bool put_corners(writer *w)
{
    const tsm_vertices *old = &w->pass->layer->vertices;
    bool is_closed = w->path->kind == TSM_PATH_CLOSED, ok = true;
    size_t first = is_closed ? close_ring(w) : 0, count = w->corners.count - first, start = 0;
    while (is_closed && start < count && !w->corners.at[first + start].is_start)
        start++;
    size_t total = count + is_closed;
    for (size_t i = 0; ok && i < total; i++) {
        const corner *corners = w->corners.at + first;
        size_t k = start + (w->is_reversed ? total - 1 - i : i);
        corner c = corners[k % count];
        if (w->is_reversed)
            c.history.step = corners[(k + count - 1) % count].history.step;
        if (old->zm.count && (i == 0 || i + 1 == total))
            c.zm = old->zm.at[w->path->first + (i ? w->path->count - 1 : 0)];
        ok = put_corner(&w->pass->draft, &c, old->zm.count > 0);
    }
    return ok;
}

/* A way through a path's uses. */
typedef struct {
    const tsm_use *uses;
    uint32_t count, start;
    bool is_reversed;
} traversal;

static tsm_use use_on(traversal t, uint32_t i)
{
    return t.uses[(t.is_reversed ? t.start + t.count - i : t.start + i) % t.count];
}

/* An order of traversals, by their edges and directions. */
static bool comes_before(traversal a, traversal b)
{
    for (uint32_t i = 0; i < a.count; i++) {
        tsm_use u = use_on(a, i), v = use_on(b, i);
        if (u.edge != v.edge)
            return u.edge < v.edge;
        if ((u.reversed != a.is_reversed) != (v.reversed != b.is_reversed))
            return u.reversed == a.is_reversed;
    }
    return false;
}

/* Which of overlapping spikes is cut depends on the way through, so that is chosen by the edges. */
static traversal first_traversal(const tsm_use *uses, uint32_t count, bool is_closed)
{
    traversal best = {uses, count, 0, false};
    for (uint32_t start = is_closed ? 0 : count - 1; start < count; start++) {
        traversal ahead = {uses, count, start, false}, back = {uses, count, start, true};
        best = is_closed && comes_before(ahead, best) ? ahead : best;
        best = comes_before(back, best) ? back : best;
    }
    return best;
}

static bool put_path(writer *w, size_t p)
{
    const tsm_graph *graph = &w->pass->graph;
    w->path = &w->pass->layer->paths.at[p];
    if (w->path->kind == TSM_PATH_SPOT)
        return put_spot(w);
    traversal t = first_traversal(graph->uses + graph->first_use[p],
                                  graph->first_use[p + 1] - graph->first_use[p],
                                  w->path->kind == TSM_PATH_CLOSED);
    w->is_reversed = t.is_reversed;
    w->corners.count = 0;
    for (uint32_t i = 0; i < t.count; i++)
        if (!add_use(w, use_on(t, i)))
            return false;
    return w->corners.count == 0 || put_corners(w);
}

tsm_status tsm_snap_rewrite(tsm_snap_pass *pass)
{
    tsm_draft *draft = &pass->draft;
    draft->vertices.points.count = draft->vertices.zm.count = 0;
    draft->moves.count = draft->histories.count = 0;
    writer w = {.pass = pass};
    tsm_status status = TSM_OK;
    for (size_t p = 0; p < pass->layer->paths.count && status == TSM_OK; p++) {
        status = put_path(&w, p) ? tsm_progress_step(pass->progress, p) : TSM_ERROR_MEMORY;
        if (draft->moves.count >= TSM_MOST_VERTICES)
            status = TSM_ERROR_LIMIT;
        draft->starts[p + 1] = (uint32_t)draft->moves.count;
    }
    free(w.corners.at);
    return status;
}
