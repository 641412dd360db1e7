#include "round/round.h"

#include "base/sort.h"
#include "round/area.h"
#include "round/room.h"
#include "round/segment_tree.h"

/* What a drop must save, pass by pass. The vertices that matter least go first. */
static const double SAVINGS[] = {0.9, 0.6, 0.3, 0, 0};

/* A vertex that cannot reach its goal is tried with each in turn. */
static const tsm_effort STRICT[] = {
    {1, 0, true, false}, {1, 0, true, false}, {1, 1.5, true, false}, {2, 2, true, false}};
static const tsm_effort HARD[] = {{2, 0, false, false},
                                  {2, 3, false, false},
                                  {3, 2, false, false},
                                  {3, 4, false, false},
                                  {3, 6, false, false}};
static const tsm_effort EXCEEDING[] = {
    {2, 0, false, true}, {2, 2, false, true}, {3, 3, false, true}, {3, 2, false, true}};

/* These are for the edges of one feature alone. */
static const tsm_effort LAST[] = {{1, 0, false, true}, {2, 0, false, true}};

/* How often the hard efforts are gone through. */
enum { HARD_ROUNDS = 4 };

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* A vertex's turn. It depends on nothing but the vertex, so neither does the result on anything far
 * away. Squares of the plane are taken whole, so that their memory is at hand. */
typedef struct {
    uint64_t key;
    uint32_t vertex;
    bool is_crowded; /* no room can be made for it */
} turn;

typedef struct {
    tsm_linework *work;
    tsm_progress *progress;
    TSM_ARRAY(turn) turns; /* of the vertices that are neither placed nor dropped */
} rounder;

/* The stricter roles go first. */
static uint64_t key_of(const tsm_linework *work, const tsm_vertex *v)
{
    double block = work->source->block;
    tsm_point square = {floor(v->at.x / block) + 0.0, floor(v->at.y / block) + 0.0};
    return (uint64_t)(TSM_UNWRITTEN - v->role) << 61 | tsm_point_hash(square) >> 40 << 37 |
           tsm_point_hash(v->at) >> 27;
}

static int compare_turns(const void *left, const void *right)
{
    const turn *a = left, *b = right;
    return a->key != b->key ? (a->key < b->key ? -1 : 1)
                            : tsm_compare_numbers(a->vertex, b->vertex);
}

static bool is_waiting(const tsm_vertex *v)
{
    return !v->is_placed && !v->is_dropped;
}

/* Gives a turn to each place that has a waiting vertex, or a pushed one. Of twins, which form a
 * rising circle, the last has it. */
static tsm_status list_turns(rounder *r, const uint8_t *chosen, bool of_pushed)
{
    r->turns.count = 0;
    for (uint32_t i = 0; i < r->work->vertices.count; i++) {
        const tsm_vertex *v = &r->work->vertices.at[i];
        bool is_wanted = of_pushed ? v->is_pushed && !v->is_dropped : is_waiting(v) && v->twin <= i;
        if (is_wanted && (!chosen || chosen[i]) &&
            !TSM_PUSH(r->turns, ((turn){key_of(r->work, v), i, false})))
            return TSM_ERROR_MEMORY;
    }
    return TSM_SORT_CANCELLABLE(r->turns, compare_turns, r->progress)
               ? TSM_OK
               : tsm_progress_failure(r->progress);
}

/* What is done on a turn. False when memory is short. */
typedef bool (*action)(tsm_linework *work, turn *t, const void *how);

/* Lets each waiting vertex act, and keeps the turns of those that still wait. */
static tsm_status take_turns(rounder *r, action act, const void *how)
{
    tsm_status status = TSM_OK;
    size_t kept = 0;
    if (r->turns.count > r->work->leaves / 16)
        tsm_segment_tree_refit(r->work);
    r->work->pass++;
    for (size_t i = 0; i < r->turns.count && status == TSM_OK; i++) {
        turn t = r->turns.at[i];
        if (is_waiting(&r->work->vertices.at[t.vertex]) && !act(r->work, &t, how))
            return TSM_ERROR_MEMORY;
        if (is_waiting(&r->work->vertices.at[t.vertex]))
            r->turns.at[kept++] = t;
        status = tsm_progress_step(r->progress, 16 * i + 15);
    }
    r->turns.count = kept;
    return status;
}

static bool thin(tsm_linework *work, turn *t, const void *least)
{
    tsm_choose_to_drop(work, t->vertex, *(const double *)least);
    return true;
}

static bool aim(tsm_linework *work, turn *t, const void *unused)
{
    (void)unused;
    tsm_choose_goal(work, t->vertex);
    return true;
}

static bool reach_goal(tsm_linework *work, turn *t, const void *unused)
{
    (void)unused;
    tsm_linework_move(work, t->vertex, work->vertices.at[t->vertex].goal);
    return true;
}

static bool search(tsm_linework *work, turn *t, const void *how)
{
    const tsm_effort *effort = how;
    work->yields_clearance = effort->may_exceed;
    if (t->is_crowded && effort->room > 0)
        return true;
    if (effort->room > 0 && !tsm_make_room(work, t->vertex, effort, &t->is_crowded))
        return false;
    if (is_waiting(&work->vertices.at[t->vertex]))
        tsm_choose_place(work, t->vertex, effort);
    return true;
}

static bool force(tsm_linework *work, turn *t, const void *unused)
{
    (void)unused;
    tsm_linework_force(work, t->vertex);
    return true;
}

static tsm_status make_efforts(rounder *r, const tsm_effort *efforts, size_t count)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0; i < count && status == TSM_OK; i++)
        status = take_turns(r, search, &efforts[i]);
    return status;
}

/* Thins the lines, and places what can be placed with every promise kept. */
static tsm_status place_safely(rounder *r, const uint8_t *chosen, int hard_rounds)
{
    tsm_status status = list_turns(r, chosen, false);
    for (size_t i = 0; i < COUNT_OF(SAVINGS) && status == TSM_OK; i++) {
        status = take_turns(r, thin, &SAVINGS[i]);
        if (status == TSM_OK && i > 0)
            status = take_turns(r, aim, NULL);
    }
    for (int i = 0; i < 2 && status == TSM_OK; i++)
        status = take_turns(r, reach_goal, NULL);
    if (status == TSM_OK)
        status = make_efforts(r, STRICT, COUNT_OF(STRICT));
    for (int i = 0; i < hard_rounds && status == TSM_OK; i++)
        status = make_efforts(r, HARD, COUNT_OF(HARD));
    return status;
}

/* Places the rest, and gives up as little as it can. */
static tsm_status place_rest(rounder *r)
{
    tsm_status status = make_efforts(r, EXCEEDING, COUNT_OF(EXCEEDING));
    r->work->minds_only_owners = true;
    if (status == TSM_OK)
        status = make_efforts(r, LAST, COUNT_OF(LAST));
    r->work->minds_only_owners = r->work->yields_clearance = false;
    return status == TSM_OK ? take_turns(r, force, NULL) : status;
}

/* Lets the vertices that have made room come back as far as they can. */
static tsm_status bring_back(rounder *r)
{
    tsm_status status = list_turns(r, NULL, true);
    for (size_t i = 0; i < 3 * r->turns.count && status == TSM_OK; i++) {
        uint32_t vertex = r->turns.at[i % r->turns.count].vertex;
        const tsm_vertex *v = &r->work->vertices.at[vertex];
        if (!v->is_dropped && !v->is_forced)
            tsm_choose_place(r->work, vertex, &STRICT[0]);
        status = tsm_progress_step(r->progress, 16 * i + 15);
    }
    return status;
}

tsm_status tsm_round(tsm_linework *work, tsm_progress *progress)
{
    rounder r = {.work = work, .progress = progress};
    tsm_status status = place_safely(&r, NULL, HARD_ROUNDS);
    if (status == TSM_OK)
        status = place_rest(&r);
    if (status == TSM_OK)
        status = bring_back(&r);
    for (uint32_t edge = 0; edge < work->source->edge_count && status == TSM_OK; edge++)
        status = tsm_round_keep_area(work, edge, progress);
    free(r.turns.at);
    return status;
}

tsm_chord_offset tsm_round_offset(const tsm_linework *work, const tsm_vertex *from)
{
    const tsm_vertex *to = from->after == TSM_NO_VERTEX ? from : &work->vertices.at[from->after];
    return tsm_certify_rounded_chord(&work->source->curves, from->goal, to->goal, from->position,
                                     to->position);
}

/* Whether the chords from the chosen points keep within the tolerance on their way to their goals.
 */
static bool goals_are_near(const tsm_linework *work, const uint8_t *chosen)
{
    for (size_t i = 0; i < work->source->starts[work->source->edge_count]; i++) {
        const tsm_vertex *v = &work->vertices.at[i];
        if (chosen[i] && tsm_vertex_starts_segment(v) && tsm_round_offset(work, v).excess > 0)
            return false;
    }
    return true;
}

tsm_status tsm_round_trial(tsm_linework *work, const uint8_t *chosen, bool *succeeds,
                           tsm_progress *progress)
{
    rounder r = {.work = work, .progress = progress};
    *succeeds = goals_are_near(work, chosen);
    tsm_status status = *succeeds ? place_safely(&r, chosen, 1) : tsm_progress_poll(progress);
    for (size_t i = 0; i < r.turns.count; i++)
        *succeeds = *succeeds && chosen[r.turns.at[i].vertex] != TSM_JUDGED;
    free(r.turns.at);
    return status;
}
