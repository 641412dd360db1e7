#include "round/room.h"

#include "round/segment_tree.h"

enum { MOST_PUSHES = 400 };

/* In cells: a segment is pushed by its end if that is this near to where it is in the way. */
#define NEAR_END 2

/* A vertex to move away, or the segment from it to bend. */
typedef struct {
    tsm_point at;
    double distance2;
    uint32_t vertex;
    bool bends;
} push;

typedef struct {
    const tsm_linework *work;
    tsm_point centre;
    double radius;
    push at[MOST_PUSHES];
    size_t count;
} pushes;

static bool add_push(pushes *p, uint32_t vertex, tsm_point at, bool bends)
{
    if (p->count == MOST_PUSHES)
        return false;
    p->at[p->count++] = (push){at, tsm_length2(tsm_sub(at, p->centre)), vertex, bends};
    return true;
}

static bool is_held(const tsm_unrounded *source, const tsm_vertex *v)
{
    return source->roles[source->starts[v->edge]] >= TSM_LOCKED;
}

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
    return (!by_a || add_push(p, from, a->at, false)) && (!by_b || add_push(p, to, b->at, false)) &&
           (by_a || by_b || is_held(p->work->source, a) || add_push(p, from, foot, true));
}

static int compare_pushes(const void *left, const void *right)
{
    const push *a = left, *b = right;
    int order = tsm_compare_numbers(b->distance2, a->distance2);
    order = order ? order : tsm_compare(a->at, b->at);
    return order ? order : tsm_compare_numbers(a->vertex, b->vertex);
}

bool tsm_make_room(tsm_linework *work, uint32_t vertex, const tsm_effort *effort, bool *is_crowded)
{
    tsm_point centre = work->vertices.at[vertex].at;
    pushes p = {.work = work, .centre = centre, .radius = effort->room * work->lattice.step};
    *is_crowded = !tsm_segment_tree_visit(work, (tsm_point[]){centre, centre, centre}, p.radius,
                                          note_segment, &p);
    if (*is_crowded)
        return true;
    if (!TSM_RESERVE(work->vertices, work->vertices.count + p.count))
        return false;
    TSM_SORT(p, compare_pushes);
    for (size_t i = 0; i < p.count; i++) {
        if (p.at[i].bends)
            tsm_choose_to_bend(work, p.at[i].vertex, centre, effort);
        else if (i == 0 || !tsm_same(p.at[i].at, p.at[i - 1].at))
            tsm_choose_to_yield(work, p.at[i].vertex, centre, effort);
    }
    return true;
}
