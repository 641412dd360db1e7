/* Routes each edge through its destinations and waypoints.
 *
 * Between two destinations on a better edge the route copies that edge's own, so the two are the
 * same bit for bit. Destinations out of order make it retrace its steps exactly, and such spikes
 * are taken out.
 */
#include "base/search.h"
#include "snap/metric.h"
#include "snap/pass.h"

typedef struct {
    tsm_snap_pass *pass;
    uint32_t *step_of; /* for each slot; stale if the step was part of a spike */
    bool *is_needed;   /* for each slot: a foot where routes part or bend */
    uint32_t edge, segment;
    bool ok;
} router;

/* Makes one step stand for another at the same place too. */
static void absorb(tsm_route_step *step, const tsm_route_step *other)
{
    step->from = tsm_min(step->from, other->from);
    step->to = tsm_max(step->to, other->to);
    step->foot = step->foot == other->foot ? step->foot : TSM_NONE;
    step->is_new |= other->is_new || step->from < step->to;
}

/* Appends a step at a share of the current segment, and takes out a spike that it closes. */
static void add_step(router *w, tsm_point at, uint32_t foot, double share, bool is_new)
{
    tsm_snap_pass *pass = w->pass;
    double position = w->segment - pass->graph.starts[w->edge] + share;
    tsm_route_step step = {at, position, position, 0, w->edge, foot, is_new};
    size_t count = pass->steps.count - pass->edges[w->edge].first_step;
    if (count >= 2 && tsm_same(pass->steps.at[pass->steps.count - 2].at, at))
        pass->steps.count--;
    if (count >= 1 && tsm_same(pass->steps.at[pass->steps.count - 1].at, at))
        absorb(&pass->steps.at[pass->steps.count - 1], &step);
    else
        w->ok = w->ok && TSM_PUSH(pass->steps, step);
}

static uint32_t foot_of(tsm_destination destination)
{
    return tsm_slot_is_foot(destination.slot) ? destination.slot : TSM_NONE;
}

static void add_destination(router *w, tsm_destination destination, double share, bool is_new)
{
    add_step(w, destination.at, foot_of(destination), share, is_new);
    if (destination.edge == w->edge)
        w->step_of[destination.slot] = (uint32_t)w->pass->steps.count - 1;
}

static void add_vertex(router *w, uint32_t i)
{
    tsm_destination destination = w->pass->destinations[i];
    add_destination(w, destination, i - w->segment,
                    !tsm_same(destination.at, w->pass->graph.points[i]));
}

/* The destination's step on a finished route, or TSM_NONE. */
static uint32_t find_step(const router *w, uint32_t edge, tsm_destination destination)
{
    const tsm_snap_edge *route = &w->pass->edges[edge];
    uint32_t tries[] = {w->step_of[destination.slot], route->first_step, route->end_step - 1};
    for (int i = 0; i < 3; i++)
        if (tries[i] >= route->first_step && tries[i] < route->end_step &&
            tsm_same(w->pass->steps.at[tries[i]].at, destination.at))
            return tries[i];
    return TSM_NONE;
}

/* Some steps of a route, which may go round if that is closed. */
typedef struct {
    uint32_t first, lap; /* of the route */
    uint32_t from, count;
    bool is_forward;
} route_range;

static tsm_route_step range_step(const router *w, route_range range, uint32_t i)
{
    uint32_t along = range.is_forward ? range.from + i : range.from + range.lap - i;
    return w->pass->steps.at[range.first + along % range.lap];
}

/* Whether the range stays within the distance of the current segment. */
static bool stays_near(const router *w, route_range range)
{
    const tsm_point *p = w->pass->graph.points + w->segment;
    for (uint32_t i = 1; i < range.count; i++) {
        tsm_metric metric = tsm_metric_at(w->pass->globe, range_step(w, range, i).at);
        if (tsm_metric_distance(metric, tsm_metric_foot(metric, p[0], p[1])) > w->pass->distance)
            return false;
    }
    return true;
}

/* Finds the steps of a better edge's route from a to b: on a closed one the shorter way, or else
 * the longer. False if there are none that stay near the current segment. */
static bool find_range(const router *w, uint32_t edge, tsm_destination a, tsm_destination b,
                       route_range *range)
{
    const tsm_snap_pass *pass = w->pass;
    if (!tsm_snap_outranks(pass, edge, w->edge))
        return false;
    uint32_t from = find_step(w, edge, a), to = find_step(w, edge, b);
    if (from == TSM_NONE || to == TSM_NONE)
        return false;
    uint32_t first = pass->edges[edge].first_step, last = pass->edges[edge].end_step - 1;
    bool is_closed = last > first && tsm_same(pass->steps.at[first].at, pass->steps.at[last].at);
    *range = (route_range){first, last - first + !is_closed, from - first,
                           to > from ? to - from : from - to, to > from};
    route_range around = {first, range->lap, range->from, range->lap - range->count,
                          !range->is_forward};
    if (is_closed && around.count < range->count) {
        route_range longer = *range;
        *range = around;
        around = longer;
    }
    if (stays_near(w, *range))
        return true;
    *range = around;
    return is_closed && stays_near(w, around);
}

/* Follows a better edge from a to b, if one has both and stays near the segment. */
static bool follow(router *w, tsm_destination a, tsm_destination b)
{
    route_range range;
    if (!find_range(w, a.edge, a, b, &range) &&
        (a.edge == b.edge || !find_range(w, b.edge, a, b, &range)))
        return false;
    tsm_snap_pass *pass = w->pass;
    const tsm_point *p = pass->graph.points + w->segment;
    tsm_route_step *last = &pass->steps.at[pass->steps.count - 1];
    last->foot = last->foot == range_step(w, range, 0).foot ? last->foot : TSM_NONE;
    for (uint32_t i = 1; i < range.count; i++) {
        tsm_route_step step = range_step(w, range, i);
        add_step(w, step.at, step.foot,
                 tsm_metric_share(tsm_metric_at(pass->globe, step.at), p[0], p[1]), true);
    }
    return true;
}

/* Routes the current segment through its waypoints, along better edges where they join two. */
static void visit_waypoints(router *w, const tsm_waypoint *waypoints, size_t count)
{
    tsm_destination last = w->pass->destinations[w->segment],
                    end = w->pass->destinations[w->segment + 1];
    bool is_bent = false;
    for (size_t i = 0; i < count; i++)
        is_bent |= waypoints[i].destination.edge != w->edge;
    w->is_needed[last.slot] = w->is_needed[end.slot] = true;
    for (size_t i = 0; i < count && w->ok; i++) {
        (void)follow(w, last, waypoints[i].destination);
        last = waypoints[i].destination;
        add_destination(w, last, waypoints[i].share, true);
        w->is_needed[last.slot] |= is_bent;
    }
    if (count > 0 && w->ok)
        (void)follow(w, last, end);
}

static bool is_before_segment(const void *waypoint, const void *segment)
{
    return ((const tsm_waypoint *)waypoint)->segment < *(const uint32_t *)segment;
}

static tsm_status route_edge(router *w)
{
    tsm_snap_pass *pass = w->pass;
    uint32_t first = pass->graph.starts[w->edge], last = pass->graph.starts[w->edge + 1] - 1;
    pass->edges[w->edge].first_step = (uint32_t)pass->steps.count;
    w->is_needed[pass->destinations[first].slot] = w->is_needed[pass->destinations[last].slot] =
        true;
    w->segment = first;
    add_vertex(w, first);
    tsm_status status = TSM_OK;
    size_t waypoint = TSM_COUNT_BEFORE(pass->waypoints, is_before_segment, &first);
    for (; w->segment < last && w->ok && status == TSM_OK; w->segment++) {
        size_t end = waypoint;
        bool has_feet = false;
        for (; end < pass->waypoints.count && pass->waypoints.at[end].segment == w->segment; end++)
            has_feet |= pass->waypoints.at[end].destination.edge == w->edge;
        if (!pass->is_frozen[w->segment] &&
            (has_feet ||
             !follow(w, pass->destinations[w->segment], pass->destinations[w->segment + 1])))
            visit_waypoints(w, end > waypoint ? pass->waypoints.at + waypoint : NULL,
                            end - waypoint);
        add_vertex(w, w->segment + 1);
        waypoint = end;
        status = tsm_progress_step(pass->progress, w->segment);
    }
    pass->edges[w->edge].end_step = (uint32_t)pass->steps.count;
    return w->ok ? status : TSM_ERROR_MEMORY;
}

/* How far a step is from the input, if it stands for this position. The last term is for rounding.
 */
static double move_at(const tsm_snap_pass *pass, const tsm_route_step *step, double position)
{
    uint32_t whole = (uint32_t)tsm_min(position, tsm_graph_segments(&pass->graph, step->edge) - 1);
    uint32_t i = pass->graph.starts[step->edge] + whole;
    double share = position - whole,
           earlier = pass->moves[i] * (1 - share) + pass->moves[i + 1] * share;
    if (!step->is_new)
        return earlier;
    const tsm_point *p = pass->graph.points + i;
    /* The leash is carried along the segments on both sides, to other latitudes. */
    const tsm_point *first = p - (whole > 0);
    const tsm_point *last = p + 1 + (whole + 1 < tsm_graph_segments(&pass->graph, step->edge));
    tsm_box box = tsm_box_join(tsm_box_around(first, (size_t)(last - first) + 1),
                               (tsm_box){step->at, step->at});
    tsm_metric metric = tsm_metric_over(pass->globe, step->at, box);
    return earlier + tsm_metric_distance(metric, tsm_point_along(p[0], p[1], share)) +
           4 * DBL_EPSILON * tsm_magnitude(metric.unit) *
               tsm_max(tsm_magnitude(p[0]), tsm_magnitude(p[1]));
}

/* The steps' positions match the route with the edge, in order. Between two steps both move
 * linearly, so they are farthest apart at a step. */
static void measure_route(tsm_snap_pass *pass, const tsm_snap_edge *route)
{
    double reached = 0;
    for (uint32_t s = route->first_step; s < route->end_step; s++) {
        tsm_route_step *step = &pass->steps.at[s];
        step->from = tsm_max(step->from, reached);
        step->to = reached = tsm_max(step->to, step->from);
        step->move = move_at(pass, step, step->to);
        for (uint32_t i = (uint32_t)step->from; step->from < step->to && i < step->to; i++)
            step->move = tsm_max(step->move, move_at(pass, step, tsm_max(i, step->from)));
    }
}

/* Drops the feet that all routes go straight through, which have only Z and M to carry. */
static void drop_needless_feet(const router *w, tsm_snap_edge *route)
{
    tsm_snap_pass *pass = w->pass;
    tsm_route_step *steps = pass->steps.at;
    uint32_t kept = route->first_step + 1;
    for (uint32_t s = kept; s < route->end_step; s++) {
        tsm_route_step step = steps[s];
        if (step.foot == TSM_NONE || w->is_needed[step.foot] || s + 1 == route->end_step) {
            steps[kept++] = step;
        } else if (pass->partners[TSM_BETTER][step.foot / 2].edge != step.edge) {
            pass->changes++;
            steps[kept - 1].to = step.to;
            steps[kept - 1].is_new = steps[s + 1].is_new = true;
            steps[kept - 1].move = tsm_max(steps[kept - 1].move, step.move);
            steps[s + 1].move = tsm_max(steps[s + 1].move, step.move);
        }
    }
    route->end_step = kept;
}

/* Measures the route's moves, counts its changes, and freezes it where it moves too far. */
static void finish_route(const router *w, tsm_snap_edge *route)
{
    tsm_snap_pass *pass = w->pass;
    measure_route(pass, route);
    if (pass->layer->vertices.zm.count == 0)
        drop_needless_feet(w, route);
    for (uint32_t s = route->first_step; s < route->end_step; s++) {
        pass->changes += pass->steps.at[s].is_new;
        if (pass->steps.at[s].is_new && pass->steps.at[s].move > pass->distance)
            tsm_snap_freeze(pass, s, s);
    }
}

tsm_status tsm_snap_route(tsm_snap_pass *pass)
{
    size_t slots = 2 * (size_t)pass->graph.starts[pass->ranked];
    router w = {.pass = pass,
                .step_of = tsm_alloc_zeroed(slots, sizeof *w.step_of),
                .is_needed = tsm_alloc_zeroed(slots, sizeof *w.is_needed),
                .ok = true};
    tsm_status status = w.step_of && w.is_needed ? TSM_OK : TSM_ERROR_MEMORY;
    pass->steps.count = pass->changes = 0;
    for (size_t rank = 0; rank < pass->ranked && status == TSM_OK; rank++) {
        w.edge = pass->by_rank[rank];
        status = pass->steps.count < TSM_MOST_VERTICES ? route_edge(&w) : TSM_ERROR_LIMIT;
    }
    for (size_t edge = 0; edge < pass->ranked && status == TSM_OK; edge++) {
        finish_route(&w, &pass->edges[edge]);
        status = tsm_progress_step(pass->progress, edge);
    }
    free(w.step_of);
    free(w.is_needed);
    return status;
}
