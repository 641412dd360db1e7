#include "round/choose.h"

#define VERTEX_COST 1.0
#define JUNCTION_WEIGHT 100 /* of its own squared distance, as the length of a line would be */
#define EXCESS_COST 1e4     /* for each cell beyond the tolerance */

/* In cells: a move that gives back less area is not worth making. */
#define LEAST_AREA 0.05

/* In cells: the farthest that a line goes from its curve to make room, within its tolerance and
 * beyond it. */
#define FARTHEST 12
#define FARTHEST_IN_EXCESS 3

/* In degrees of longitude. Many readers would take a wider chord the other way round the globe. */
#define WIDEST_CHORD 90

enum { MOST_RADIUS = 3, MOST_OPTIONS = (2 * MOST_RADIUS + 1) * (2 * MOST_RADIUS + 1) + 1 };

/* Of some chords, with lengths in cells. */
typedef struct {
    double cost, longest, excess;
} price;

typedef struct {
    tsm_point at;
    double cost;
    bool drops;
} option;

typedef struct {
    option at[MOST_OPTIONS];
    size_t count;
} options;

/* ---- Prices ---- */

static void add_chord(const tsm_linework *work, price *sum, const tsm_vertex *a,
                      const tsm_vertex *b)
{
    const tsm_curves *curves = &work->source->curves;
    double step = work->lattice.step;
    tsm_chord_offset offset =
        tsm_certify_rounded_chord(curves, a->goal, b->goal, a->position, b->position);
    double excess =
        offset.excess > 0 ? offset.excess / (step * tsm_globe_longest_unit(&curves->globe)) : 0;
    sum->cost += offset.squares / (step * step * step) + EXCESS_COST * excess;
    sum->longest = tsm_max(sum->longest, offset.longest / step);
    sum->excess = tsm_max(sum->excess, excess);
}

static void add_vertex(const tsm_linework *work, price *sum, tsm_vertex v)
{
    const tsm_vertex *all = work->vertices.at;
    if (v.before != TSM_NO_VERTEX)
        add_chord(work, sum, &all[v.before], &v);
    if (v.after != TSM_NO_VERTEX)
        add_chord(work, sum, &v, &all[v.after]);
    if (v.role >= TSM_JUNCTION)
        sum->cost +=
            JUNCTION_WEIGHT * tsm_length2(tsm_sub(tsm_lattice_cells(&work->lattice, v.goal),
                                                  tsm_linework_origin(work, &v)));
}

/* The price of the vertex and its chords, if it has this goal. */
static price price_at(const tsm_linework *work, uint32_t vertex, tsm_point goal)
{
    price sum = {VERTEX_COST, 0, 0};
    uint32_t i = vertex;
    do {
        tsm_vertex v = work->vertices.at[i];
        v.goal = goal;
        add_vertex(work, &sum, v);
        i = v.twin;
    } while (i != vertex);
    return sum;
}

/* The price of the chord that would take the vertex's place; infinite if there can be none. */
static price price_without(const tsm_linework *work, const tsm_vertex *v)
{
    price sum = {0, 0, 0}, endless = {INFINITY, INFINITY, INFINITY};
    if (v->before == TSM_NO_VERTEX || v->after == TSM_NO_VERTEX)
        return endless;
    const tsm_vertex *a = &work->vertices.at[v->before], *b = &work->vertices.at[v->after];
    if (fabs(b->goal.x - a->goal.x) * work->source->curves.globe.degrees > WIDEST_CHORD)
        return endless;
    add_chord(work, &sum, a, b);
    return sum;
}

static bool is_allowed(price wanted, price now, const tsm_effort *effort)
{
    return wanted.longest <= tsm_max(FARTHEST, now.longest) &&
           (wanted.excess <= now.excess ||
            (effort->may_exceed && wanted.longest <= FARTHEST_IN_EXCESS));
}

/* ---- Thinning ---- */

/* Whether a neighbour has the same goal, and as good a claim to it. */
static bool repeats_goal(const tsm_linework *work, const tsm_vertex *v, uint32_t neighbour)
{
    return neighbour != TSM_NO_VERTEX && work->vertices.at[neighbour].role >= v->role &&
           tsm_same(v->goal, work->vertices.at[neighbour].goal);
}

void tsm_choose_to_drop(tsm_linework *work, uint32_t vertex, double least)
{
    const tsm_vertex *v = &work->vertices.at[vertex];
    bool is_repeat = repeats_goal(work, v, v->before) || repeats_goal(work, v, v->after);
    if (v->role != TSM_FREE && !is_repeat)
        return;
    price without = price_without(work, v);
    if (without.longest > 1)
        return;
    price now = price_at(work, vertex, v->goal);
    if (without.excess <= now.excess && (is_repeat || now.cost - without.cost >= least))
        tsm_linework_drop(work, vertex);
}

void tsm_choose_goal(tsm_linework *work, uint32_t vertex)
{
    tsm_vertex *v = &work->vertices.at[vertex];
    if (v->role >= TSM_JUNCTION || v->is_aimed)
        return;
    v->is_aimed = v->twin == vertex;
    tsm_point origin = tsm_linework_origin(work, v), first = v->goal;
    price best = price_at(work, vertex, first);
    for (int i = 0; i < 4; i++) {
        tsm_point corner = {floor(origin.x) + (i & 1), floor(origin.y) + (i >> 1)};
        tsm_point goal = tsm_linework_grid_point(work, corner);
        if (tsm_same(goal, first) || tsm_distance(corner, origin) > 1)
            continue;
        price wanted = price_at(work, vertex, goal);
        if (wanted.cost < best.cost && wanted.excess <= best.excess && wanted.longest <= 1) {
            best = wanted;
            tsm_linework_aim(work, vertex, goal);
        }
    }
}

/* ---- Placing ---- */

/* Adds an option, and keeps the list in order of cost. */
static void add_option(options *list, option added)
{
    size_t i = list->count++;
    for (; i > 0 && list->at[i - 1].cost > added.cost; i--)
        list->at[i] = list->at[i - 1];
    list->at[i] = added;
}

/* A locked vertex keeps to the corners of its cell, and so to any line of the grid that it is on.
 */
static bool role_allows(const tsm_linework *work, const tsm_vertex *v, tsm_point to,
                        const tsm_effort *effort)
{
    if (v->role != TSM_LOCKED)
        return v->role != TSM_UNWRITTEN;
    tsm_point origin = tsm_linework_origin(work, v);
    return effort->is_strict
               ? tsm_same(to, tsm_linework_grid_point(work, origin))
               : tsm_magnitude(tsm_sub(tsm_lattice_cells(&work->lattice, to), origin)) < 0.999;
}

/* Grid point number i of the square of that radius round a point. False past the last. */
static bool nearby_point(const tsm_linework *work, tsm_point around, int radius, int i,
                         tsm_point *point)
{
    int side = 2 * radius + 1, column = i % side - radius, row = i / side - radius;
    *point = tsm_linework_grid_point(
        work, tsm_add(tsm_lattice_cells(&work->lattice, around), (tsm_point){column, row}));
    return i < side * side;
}

static bool take_first_safe(tsm_linework *work, uint32_t vertex, const options *list)
{
    for (const option *o = list->at; o < list->at + list->count; o++)
        if (o->drops ? tsm_linework_drop(work, vertex) : tsm_linework_move(work, vertex, o->at))
            return true;
    return false;
}

bool tsm_choose_place(tsm_linework *work, uint32_t vertex, const tsm_effort *effort)
{
    const tsm_vertex *v = &work->vertices.at[vertex];
    price now = price_at(work, vertex, v->goal), without = price_without(work, v);
    double most = v->is_placed ? now.cost : INFINITY;
    options list;
    list.count = 0;
    if ((v->role == TSM_FREE || !effort->is_strict) && without.cost < most &&
        is_allowed(without, now, effort))
        add_option(&list, (option){.cost = without.cost, .drops = true});
    tsm_point to;
    for (int i = 0; nearby_point(work, v->at, effort->radius, i, &to); i++) {
        if (!role_allows(work, v, to, effort))
            continue;
        price wanted = price_at(work, vertex, to);
        if (wanted.cost < most && is_allowed(wanted, now, effort))
            add_option(&list, (option){to, wanted.cost, false});
    }
    return take_first_safe(work, vertex, &list);
}

/* ---- Making room ---- */

/* How far a move from one point to another is from one of a cell straight away from the centre;
 * infinite if it gains too little. */
static double cost_of_push(const tsm_linework *work, tsm_point from, tsm_point to, tsm_point centre)
{
    tsm_point out = tsm_sub(from, centre),
              move = tsm_scale(tsm_sub(to, from), 1 / work->lattice.step);
    out = tsm_scale(out, 1 / tsm_max(tsm_length(out), DBL_MIN));
    return tsm_dot(move, out) > 0.3 ? tsm_distance(move, out) : INFINITY;
}

void tsm_choose_to_yield(tsm_linework *work, uint32_t vertex, tsm_point centre,
                         const tsm_effort *effort)
{
    tsm_vertex *v = &work->vertices.at[vertex];
    price now = price_at(work, vertex, v->goal);
    options list;
    list.count = 0;
    tsm_point to;
    for (int i = 0; nearby_point(work, v->at, 1, i, &to); i++) {
        double cost = cost_of_push(work, v->at, to, centre);
        if (isfinite(cost) && role_allows(work, v, to, effort) &&
            is_allowed(price_at(work, vertex, to), now, effort))
            add_option(&list, (option){to, cost, false});
    }
    v->is_pushed |= take_first_safe(work, vertex, &list);
}

/* The position, strictly between those of a chord's ends, at which its curve is nearest to a point;
 * or NaN. */
static double nearest_position(const tsm_curves *curves, double from, double to, tsm_point point)
{
    double best = NAN, least = INFINITY;
    for (size_t i = (size_t)from; (double)i < to; i++) {
        const tsm_point *p = curves->points + i;
        double position = (double)i + tsm_segment_foot(point, p[0], p[1]);
        double distance2 = tsm_segment_distance2(point, p[0], p[1]);
        if (distance2 < least && position > from && position < to) {
            best = position;
            least = distance2;
        }
    }
    return best;
}

void tsm_choose_to_bend(tsm_linework *work, uint32_t vertex, tsm_point centre,
                        const tsm_effort *effort)
{
    const tsm_vertex *a = &work->vertices.at[vertex], *b = &work->vertices.at[a->after];
    tsm_point foot = tsm_lerp(a->at, b->at, tsm_segment_foot(centre, a->at, b->at));
    tsm_vertex added = {.before = vertex, .after = a->after, .role = TSM_FREE};
    added.position = nearest_position(&work->source->curves, a->position, b->position, foot);
    if (isnan(added.position))
        return;
    price now = {0, 0, 0};
    add_chord(work, &now, a, b);
    options list;
    list.count = 0;
    for (int i = 0; nearby_point(work, foot, 1, i, &added.goal); i++) {
        price wanted = {0, 0, 0};
        add_vertex(work, &wanted, added);
        double cost = cost_of_push(work, foot, added.goal, centre);
        if (isfinite(cost) && is_allowed(wanted, now, effort))
            add_option(&list, (option){added.goal, cost, false});
    }
    for (size_t i = 0; i < list.count; i++)
        if (tsm_linework_split(work, vertex, list.at[i].at, added.position))
            return;
}

/* ---- Area ---- */

/* What the edge gains, as in its account, if the vertex goes to another point. */
static double area_gained(const tsm_linework *work, const tsm_vertex *v, tsm_point to)
{
    tsm_point a = work->vertices.at[v->before].at, b = work->vertices.at[v->after].at;
    return tsm_area_between(&work->source->curves.globe, (tsm_point[]){a, v->at, b}, 2,
                            (tsm_point[]){a, to, b}, 2);
}

double tsm_choose_for_area(tsm_linework *work, uint32_t vertex, double wanted, double most_cost)
{
    const tsm_vertex *v = &work->vertices.at[vertex], was = *v;
    if (v->role >= TSM_JUNCTION || v->is_forced || v->twin != vertex ||
        v->before == TSM_NO_VERTEX || v->after == TSM_NO_VERTEX)
        return 0;
    tsm_point east = {v->at.x + work->lattice.step, v->at.y};
    double cell = fabs(tsm_globe_area(
        &work->source->curves.globe, v->at.y - copysign(work->lattice.step, v->at.y), v->at, east));
    price now = price_at(work, vertex, v->at);
    options list;
    list.count = 0;
    tsm_point to;
    for (int i = 0; nearby_point(work, v->at, 1, i, &to); i++) {
        double repaid = (fabs(wanted) - fabs(wanted - area_gained(work, v, to))) / cell;
        if (!(repaid > LEAST_AREA))
            continue;
        price moved = price_at(work, vertex, to);
        double cost = (moved.cost - now.cost) / repaid;
        if (cost <= most_cost && moved.longest <= 1 && moved.excess <= now.excess)
            add_option(&list, (option){to, cost, false});
    }
    return take_first_safe(work, vertex, &list) ? area_gained(work, &was, v->at) : 0;
}
