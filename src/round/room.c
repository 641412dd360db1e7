#include "round/room.h"

#include "round/segment_tree.h"

enum { MOST_PUSHES = 400 };

/* Of one vertex in one pass. That keeps the time linear where many vertices need room. */
enum { MOST_PUSHES_OF_ONE = 2 };

/* In cells: a segment is pushed by its end if that is this near to where it is in the way. */
#define NEAR_END 2

/* A vertex to move away from a centre, or the segment from it to bend. */
typedef struct {
    tsm_point at, centre;
    uint32_t vertex;
    bool bends;
} push;

typedef struct {
    const tsm_linework *work;
    tsm_point centre,
        far_end;          /* the vertex that needs room, and the other end of a segment at it */
    double radius, width; /* of the room round the vertex, and to the sides of the segment */
    push at[MOST_PUSHES];
    size_t count;
} pushes;

static bool add_push(pushes *p, push added)
{
    if (p->count == MOST_PUSHES)
        return false;
    p->at[p->count++] = added;
    return true;
}

static bool is_held(const tsm_unrounded *source, const tsm_vertex *v)
{
    return source->roles[source->starts[v->edge]] >= TSM_LOCKED;
}

/* Notes a segment that passes the vertex. */
static bool note_segment(void *context, uint32_t from, uint32_t to)
{
    pushes *p = context;
    const tsm_vertex *a = &p->work->vertices.at[from], *b = &p->work->vertices.at[to];
    if (tsm_same(a->at, p->centre) || tsm_same(b->at, p->centre))
        return true;
    tsm_point foot = tsm_lerp(a->at, b->at, tsm_segment_foot(p->centre, a->at, b->at));
    if (tsm_distance(foot, p->centre) > p->radius)
        return true;
    double near = NEAR_END * p->work->lattice.step;
    bool by_a = tsm_distance(foot, a->at) <= near, by_b = tsm_distance(foot, b->at) <= near;
    return (!by_a || add_push(p, (push){a->at, p->centre, from, false})) &&
           (!by_b || add_push(p, (push){b->at, p->centre, to, false})) &&
           (by_a || by_b || is_held(p->work->source, a) ||
            add_push(p, (push){foot, p->centre, from, true}));
}

/* Notes a vertex that lies beside the segment, farther off than those. */
static bool note_vertex(pushes *p, uint32_t vertex)
{
    tsm_point at = p->work->vertices.at[vertex].at;
    tsm_point foot = tsm_lerp(p->centre, p->far_end, tsm_segment_foot(at, p->centre, p->far_end));
    return tsm_same(at, p->far_end) || tsm_distance(at, foot) > p->width ||
           tsm_distance(at, p->centre) <= p->radius || add_push(p, (push){at, foot, vertex, false});
}

static bool note_ends(void *context, uint32_t from, uint32_t to)
{
    return note_vertex(context, from) && note_vertex(context, to);
}

static bool note_beside_segment(pushes *p, uint32_t far_end)
{
    if (far_end == TSM_NO_VERTEX)
        return true;
    p->far_end = p->work->vertices.at[far_end].at;
    return tsm_segment_tree_visit(p->work, (tsm_point[]){p->centre, p->centre, p->far_end},
                                  p->width, note_ends, p);
}

/* False if there are too many. */
static bool list_pushes(pushes *p, uint32_t vertex)
{
    bool ok = tsm_segment_tree_visit(p->work, (tsm_point[]){p->centre, p->centre, p->centre},
                                     p->radius, note_segment, p);
    uint32_t i = vertex;
    do {
        const tsm_vertex *v = &p->work->vertices.at[i];
        ok = ok && note_beside_segment(p, v->before) && note_beside_segment(p, v->after);
        i = v->twin;
    } while (i != vertex);
    return ok;
}

/* The farthest first. */
static int compare_pushes(const void *left, const void *right)
{
    const push *a = left, *b = right;
    int order = tsm_compare_numbers(tsm_length2(tsm_sub(b->at, b->centre)),
                                    tsm_length2(tsm_sub(a->at, a->centre)));
    order = order ? order : tsm_compare(a->at, b->at);
    order = order ? order : tsm_compare(a->centre, b->centre);
    return order ? order : tsm_compare_numbers(a->vertex, b->vertex);
}

static bool may_be_pushed(tsm_linework *work, uint32_t vertex)
{
    tsm_vertex *v = &work->vertices.at[vertex];
    if (v->pass != work->pass)
        v->pushes = 0;
    v->pass = work->pass;
    return v->pushes < MOST_PUSHES_OF_ONE && ++v->pushes;
}

bool tsm_make_room(tsm_linework *work, uint32_t vertex, const tsm_effort *effort, bool *is_crowded)
{
    tsm_point centre = work->vertices.at[vertex].at;
    double clearance = tsm_change_reach(&(tsm_change){TSM_MOVE, centre, centre, centre},
                                        &work->source->curves.globe, work->source->clearance);
    pushes p = {.work = work,
                .centre = centre,
                .radius = effort->room * (work->lattice.step + clearance),
                .width = effort->room * (work->lattice.step / 2 + clearance)};
    *is_crowded = !list_pushes(&p, vertex);
    if (*is_crowded)
        return true;
    if (!TSM_RESERVE(work->vertices, work->vertices.count + p.count))
        return false;
    TSM_SORT(p, compare_pushes);
    for (size_t i = 0; i < p.count; i++) {
        const push *it = &p.at[i];
        if ((i > 0 && tsm_same(it->at, it[-1].at)) || !may_be_pushed(work, it->vertex))
            continue;
        if (it->bends)
            tsm_choose_to_bend(work, it->vertex, it->centre, effort);
        else
            tsm_choose_to_yield(work, it->vertex, it->centre, effort);
    }
    return true;
}
