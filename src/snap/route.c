/* Lays each edge through its berths and stops.
 *
 * Between two berths on a better edge the route copies that edge's own, so the two are the same bit
 * for bit. Berths out of order make it retrace its steps exactly, and such spikes are taken out.
 */
#include "snap/pass.h"
#include "snap/ruler.h"

typedef struct {
    tsm_snap_pass *round;
    uint32_t *step_of; /* for each slot; stale if the step was part of a spike */
    bool *is_needed;   /* for each slot: a foot where routes part or bend */
    uint32_t edge, segment;
    bool ok;
} router;

static void absorb(tsm_step *step, const tsm_step *other)
{
    step->from = tsm_min(step->from, other->from);
    step->to = tsm_max(step->to, other->to);
    step->foot = step->foot == other->foot ? step->foot : TSM_NONE;
    step->is_new |= other->is_new || step->from < step->to;
}

static void add_step(router *w, tsm_point at, uint32_t foot, double share, bool is_new)
{
    tsm_snap_pass *r = w->round;
    double position = w->segment - r->graph.starts[w->edge] + share;
    tsm_step step = {at, position, position, 0, w->edge, foot, is_new};
    size_t count = r->steps.count - r->standings[w->edge].first_step;
    if (count >= 2 && tsm_same(r->steps.at[r->steps.count - 2].at, at))
        r->steps.count--;
    if (count >= 1 && tsm_same(r->steps.at[r->steps.count - 1].at, at))
        absorb(&r->steps.at[r->steps.count - 1], &step);
    else
        w->ok = w->ok && TSM_PUSH(r->steps, step);
}

static uint32_t foot_of(tsm_berth berth)
{
    return tsm_slot_is_foot(berth.slot) ? berth.slot : TSM_NONE;
}

static void add_berth(router *w, tsm_berth berth, double share, bool is_new)
{
    add_step(w, berth.at, foot_of(berth), share, is_new);
    if (berth.edge == w->edge)
        w->step_of[berth.slot] = (uint32_t)w->round->steps.count - 1;
}

static void add_vertex(router *w, uint32_t i)
{
    tsm_berth berth = w->round->berths[i];
    add_berth(w, berth, i - w->segment, !tsm_same(berth.at, w->round->graph.points[i]));
}

/* The berth's step on a finished route, or TSM_NONE. */
static uint32_t find_step(const router *w, uint32_t edge, tsm_berth berth)
{
    const tsm_standing *route = &w->round->standings[edge];
    uint32_t tries[] = {w->step_of[berth.slot], route->first_step, route->end_step - 1};
    for (int i = 0; i < 3; i++)
        if (tries[i] >= route->first_step && tries[i] < route->end_step &&
            tsm_same(w->round->steps.at[tries[i]].at, berth.at))
            return tries[i];
    return TSM_NONE;
}

/* Some steps of a route, which may go round if that is closed. */
typedef struct {
    uint32_t first, lap; /* of the route */
    uint32_t from, count;
    bool is_forward;
} walk;

static tsm_step walk_step(const router *w, walk way, uint32_t i)
{
    uint32_t along = way.is_forward ? way.from + i : way.from + way.lap - i;
    return w->round->steps.at[way.first + along % way.lap];
}

static bool stays_near(const router *w, walk way)
{
    const tsm_point *p = w->round->graph.points + w->segment;
    for (uint32_t i = 1; i < way.count; i++) {
        tsm_ruler ruler = tsm_ruler_at(w->round->globe, walk_step(w, way, i).at);
        if (tsm_ruler_distance(ruler, tsm_ruler_foot(ruler, p[0], p[1])) > w->round->distance)
            return false;
    }
    return true;
}

static bool plan_walk(const router *w, uint32_t edge, tsm_berth a, tsm_berth b, walk *way)
{
    const tsm_snap_pass *r = w->round;
    if (!tsm_snap_outranks(r, edge, w->edge))
        return false;
    uint32_t from = find_step(w, edge, a), to = find_step(w, edge, b);
    if (from == TSM_NONE || to == TSM_NONE)
        return false;
    uint32_t first = r->standings[edge].first_step, last = r->standings[edge].end_step - 1;
    bool is_closed = last > first && tsm_same(r->steps.at[first].at, r->steps.at[last].at);
    *way = (walk){first, last - first + !is_closed, from - first, to > from ? to - from : from - to,
                  to > from};
    walk around = {first, way->lap, way->from, way->lap - way->count, !way->is_forward};
    if (is_closed && around.count < way->count) {
        walk longer = *way;
        *way = around;
        around = longer;
    }
    if (stays_near(w, *way))
        return true;
    *way = around;
    return is_closed && stays_near(w, around);
}

/* Follows a better edge from a to b, if one has both and stays near the segment. */
static bool follow(router *w, tsm_berth a, tsm_berth b)
{
    walk way;
    if (!plan_walk(w, a.edge, a, b, &way) &&
        (a.edge == b.edge || !plan_walk(w, b.edge, a, b, &way)))
        return false;
    tsm_snap_pass *r = w->round;
    const tsm_point *p = r->graph.points + w->segment;
    tsm_step *last = &r->steps.at[r->steps.count - 1];
    last->foot = last->foot == walk_step(w, way, 0).foot ? last->foot : TSM_NONE;
    for (uint32_t i = 1; i < way.count; i++) {
        tsm_step step = walk_step(w, way, i);
        add_step(w, step.at, step.foot,
                 tsm_ruler_share(tsm_ruler_at(r->globe, step.at), p[0], p[1]), true);
    }
    return true;
}

static void pass_stops(router *w, const tsm_stop *stops, size_t count)
{
    tsm_berth last = w->round->berths[w->segment], end = w->round->berths[w->segment + 1];
    bool is_bent = false;
    for (size_t i = 0; i < count; i++)
        is_bent |= stops[i].berth.edge != w->edge;
    w->is_needed[last.slot] = w->is_needed[end.slot] = true;
    for (size_t i = 0; i < count && w->ok; i++) {
        (void)follow(w, last, stops[i].berth);
        last = stops[i].berth;
        add_berth(w, last, stops[i].share, true);
        w->is_needed[last.slot] |= is_bent;
    }
    if (count > 0 && w->ok)
        (void)follow(w, last, end);
}

static size_t first_stop(const tsm_snap_pass *r, uint32_t segment)
{
    size_t low = 0, high = r->stops.count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (r->stops.at[middle].segment < segment)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static tsm_status lay_edge(router *w)
{
    tsm_snap_pass *r = w->round;
    uint32_t first = r->graph.starts[w->edge], last = r->graph.starts[w->edge + 1] - 1;
    r->standings[w->edge].first_step = (uint32_t)r->steps.count;
    w->is_needed[r->berths[first].slot] = w->is_needed[r->berths[last].slot] = true;
    w->segment = first;
    add_vertex(w, first);
    tsm_status status = TSM_OK;
    for (size_t stop = first_stop(r, first); w->segment < last && w->ok && status == TSM_OK;
         w->segment++) {
        size_t end = stop;
        bool has_feet = false;
        for (; end < r->stops.count && r->stops.at[end].segment == w->segment; end++)
            has_feet |= r->stops.at[end].berth.edge == w->edge;
        if (!r->is_frozen[w->segment] &&
            (has_feet || !follow(w, r->berths[w->segment], r->berths[w->segment + 1])))
            pass_stops(w, end > stop ? r->stops.at + stop : NULL, end - stop);
        add_vertex(w, w->segment + 1);
        stop = end;
        status = tsm_progress_step(r->progress, w->segment);
    }
    r->standings[w->edge].end_step = (uint32_t)r->steps.count;
    return w->ok ? status : TSM_ERROR_MEMORY;
}

/* How far a step is from the input, if it stands for this position. The last term is for rounding.
 */
static double move_at(const tsm_snap_pass *r, const tsm_step *step, double position)
{
    uint32_t whole = (uint32_t)tsm_min(position, tsm_graph_segments(&r->graph, step->edge) - 1);
    uint32_t i = r->graph.starts[step->edge] + whole;
    double share = position - whole, earlier = r->moves[i] * (1 - share) + r->moves[i + 1] * share;
    if (!step->is_new)
        return earlier;
    const tsm_point *p = r->graph.points + i;
    /* The leash is carried along the segments on both sides, to other latitudes. */
    const tsm_point *first = p - (whole > 0);
    const tsm_point *last = p + 1 + (whole + 1 < tsm_graph_segments(&r->graph, step->edge));
    tsm_box box = tsm_box_join(tsm_box_around(first, (size_t)(last - first) + 1),
                               (tsm_box){step->at, step->at});
    tsm_ruler ruler = tsm_ruler_over(r->globe, step->at, box);
    return earlier + tsm_ruler_distance(ruler, tsm_point_along(p[0], p[1], share)) +
           4 * DBL_EPSILON * tsm_magnitude(ruler.unit) *
               tsm_max(tsm_magnitude(p[0]), tsm_magnitude(p[1]));
}

/* The steps' positions match the route with the edge, in order. Between two steps both move
 * linearly, so they are farthest apart at a step. */
static void measure_route(tsm_snap_pass *r, const tsm_standing *route)
{
    double reached = 0;
    for (uint32_t s = route->first_step; s < route->end_step; s++) {
        tsm_step *step = &r->steps.at[s];
        step->from = tsm_max(step->from, reached);
        step->to = reached = tsm_max(step->to, step->from);
        step->move = move_at(r, step, step->to);
        for (uint32_t i = (uint32_t)step->from; step->from < step->to && i < step->to; i++)
            step->move = tsm_max(step->move, move_at(r, step, tsm_max(i, step->from)));
    }
}

/* A foot that all routes pass straight through has only Z and M to carry. */
static void drop_idle_feet(const router *w, tsm_standing *route)
{
    tsm_snap_pass *r = w->round;
    tsm_step *steps = r->steps.at;
    uint32_t kept = route->first_step + 1;
    for (uint32_t s = kept; s < route->end_step; s++) {
        tsm_step step = steps[s];
        if (step.foot == TSM_NONE || w->is_needed[step.foot] || s + 1 == route->end_step) {
            steps[kept++] = step;
        } else if (r->partners[TSM_BETTER][step.foot / 2].edge != step.edge) {
            r->changes++;
            steps[kept - 1].to = step.to;
            steps[kept - 1].is_new = steps[s + 1].is_new = true;
            steps[kept - 1].move = tsm_max(steps[kept - 1].move, step.move);
            steps[s + 1].move = tsm_max(steps[s + 1].move, step.move);
        }
    }
    route->end_step = kept;
}

static void finish_route(const router *w, tsm_standing *route)
{
    tsm_snap_pass *r = w->round;
    measure_route(r, route);
    if (r->layer->vertices.zm.count == 0)
        drop_idle_feet(w, route);
    for (uint32_t s = route->first_step; s < route->end_step; s++) {
        r->changes += r->steps.at[s].is_new;
        if (r->steps.at[s].is_new && r->steps.at[s].move > r->distance)
            tsm_snap_freeze(r, s, s);
    }
}

tsm_status tsm_snap_route(tsm_snap_pass *r)
{
    size_t slots = 2 * (size_t)r->graph.starts[r->ranked];
    router w = {.round = r,
                .step_of = tsm_alloc_zeroed(slots, sizeof *w.step_of),
                .is_needed = tsm_alloc_zeroed(slots, sizeof *w.is_needed),
                .ok = true};
    tsm_status status = w.step_of && w.is_needed ? TSM_OK : TSM_ERROR_MEMORY;
    r->steps.count = r->changes = 0;
    for (size_t rank = 0; rank < r->ranked && status == TSM_OK; rank++) {
        w.edge = r->by_rank[rank];
        status = r->steps.count < TSM_MOST_VERTICES ? lay_edge(&w) : TSM_ERROR_LIMIT;
    }
    for (size_t edge = 0; edge < r->ranked && status == TSM_OK; edge++) {
        finish_route(&w, &r->standings[edge]);
        status = tsm_progress_step(r->progress, edge);
    }
    free(w.step_of);
    free(w.is_needed);
    return status;
}
