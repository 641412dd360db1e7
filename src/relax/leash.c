/* The pull on vertices that would go too far from their input. */
#include "relax/solving.h"

/* In tolerances: where a leash pulls to, the length that it aims at, and the most that will do. */
#define LEASH_REST 0.6
#define LEASH_AIM 0.78
#define LEASH_MOST 0.84

#define BESIDE_LEASH 2.0 /* about what else holds a vertex, in its own weight */

enum { RIGID_STRIDE = 8 };

static void note_leash(tsm_solving *s, uint32_t vertex, tsm_point leash)
{
    tsm_node *n = &s->nodes.at[s->group->unknown_of[vertex]];
    double length2 = tsm_length2(tsm_in_metres(leash, s->step->patch->vertices.at[vertex].metres));
    if (length2 > n->longest2) {
        n->longest2 = length2;
        n->leash = leash;
    }
}

/* Gives each vertex of the line the longest leash that it is the nearest to move. */
static void measure_leashes(tsm_solving *s, uint32_t line)
{
    const tsm_patch *patch = s->step->patch;
    const tsm_vertex *vertices = patch->vertices.at;
    uint32_t last = patch->starts.at[line + 1] - 1;
    bool is_rigid = patch->lines.at[line].is_rigid; /* then a few vertices will do */
    for (uint32_t v = patch->starts.at[line]; v <= last; v += is_rigid ? RIGID_STRIDE : 1) {
        tsm_point goal = tsm_group_goal(s->step, s->group, v);
        note_leash(s, v, tsm_sub(patch->inputs.at[vertices[v].input], goal));
        if (is_rigid || v == last || vertices[v].input + 1 == vertices[v + 1].input)
            continue;
        tsm_point next = tsm_group_goal(s->step, s->group, v + 1);
        double middle = tsm_patch_is_fixed(patch, v)       ? 0
                        : tsm_patch_is_fixed(patch, v + 1) ? 1
                                                           : 0.5;
        for (uint32_t i = vertices[v].input + 1; i < vertices[v + 1].input; i++) {
            double share = tsm_relax_step_share(s->step, v, i);
            note_leash(s, v + (share > middle),
                       tsm_sub(patch->inputs.at[i], tsm_lerp(goal, next, share)));
        }
    }
}

bool tsm_tighten_leashes(tsm_solving *s)
{
    tsm_patch *patch = s->step->patch;
    bool is_met = true;
    for (size_t i = 0; i < s->lines.count; i++)
        measure_leashes(s, s->lines.at[i]);
    for (size_t i = 1; i < s->nodes.count; i++) {
        tsm_node *n = &s->nodes.at[i];
        tsm_vertex *vertex = &patch->vertices.at[n->vertex];
        double length = sqrt(n->longest2) / tsm_patch_line_at(patch, n->vertex)->tolerance;
        n->longest2 = 0;
        if (length <= LEASH_AIM && vertex->pull == 0)
            continue;
        is_met &= length <= LEASH_MOST;
        vertex->pull =
            tsm_stiffened(vertex->pull, BESIDE_LEASH,
                          tsm_max((length - LEASH_REST) / (LEASH_AIM - LEASH_REST), 0.5));
        vertex->pull_to = tsm_add_scaled(tsm_group_goal(s->step, s->group, n->vertex), n->leash,
                                         1 - LEASH_REST / tsm_max(length, LEASH_REST));
    }
    return is_met;
}
