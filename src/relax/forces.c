/* The forces on a group. Its lines resist bending, are drawn to their inputs, and are joined across
 * their gaps. Wherever a solution strains a leash or a gap, the force there is raised, and the
 * group is solved again. */
#include "relax/solving.h"

/* A link's first weight, in its vertex's, where the gap is one scale wide. */
#define COUPLING 0.035

/* Shares of a wanted gap: the one to aim at, and the least that will do. */
#define GAP_AIM 0.92
#define GAP_LEAST 0.8

#define PRECISION 8e-3 /* of a solution, in the scale */

/* A step that is not the last may be rougher, since the next one mends what it leaves. */
enum { MOST_SOLUTIONS = 6, MOST_EARLY_SOLUTIONS = 4, FLATTENING_SOLUTIONS = 3 };

/* The solver's steps for one solution. Its preconditioner knows nothing of areas, so it gets one
 * more for each area that is held among so many unknowns. */
enum { LEAST_STEPS = 8, MOST_STEPS = 24, UNKNOWNS_PER_STEP = 1000 };

/* Gives each vertex of the line that can move its unknown, and adds its load to that. */
static bool add_unknowns(tsm_solving *s, uint32_t line)
{
    const tsm_patch *patch = s->step->patch;
    uint32_t *unknown_of = s->group->unknown_of;
    for (uint32_t v = patch->starts.at[line]; v < patch->starts.at[line + 1]; v++) {
        if (tsm_patch_is_fixed(patch, v))
            continue;
        uint32_t shared = tsm_patch_node(patch, v);
        if (unknown_of[shared] == TSM_STAYS) {
            unknown_of[shared] = (uint32_t)s->nodes.count;
            if (!TSM_PUSH(s->nodes, (tsm_node){.vertex = shared}) ||
                !TSM_PUSH(s->system->unknowns, (tsm_unknown){.axis = patch->vertices.at[v].axis}))
                return false;
        }
        const tsm_load *load = &s->step->loads.at[v];
        tsm_node *n = &s->nodes.at[unknown_of[v] = unknown_of[shared]];
        n->weight += load->weight;
        n->force = tsm_add(n->force, load->force);
        double precision = PRECISION * load->scale / patch->vertices.at[v].metres.y;
        s->slack += load->weight * precision * precision;
    }
    return TSM_PUSH(s->lines, line);
}

/* The weight that a link is measured in. */
static double weight_at(const tsm_solving *s, const tsm_link *link)
{
    const tsm_load *loads = s->step->loads.at;
    return tsm_min(loads[link->vertex].weight,
                   loads[link->segment].weight + loads[link->segment + 1].weight);
}

static bool add_link(tsm_solving *s, const tsm_link *link)
{
    const uint32_t *unknown_of = s->group->unknown_of;
    double scale = s->step->loads.at[link->vertex].scale, width = tsm_max(link->gap, link->wanted);
    tsm_spring spring = {
        {unknown_of[link->vertex], unknown_of[link->segment], unknown_of[link->segment + 1]},
        {1, link->share - 1, -link->share},
        COUPLING * weight_at(s, link) * scale / width,
        tsm_scale(link->across, width / link->gap - 1)};
    return TSM_PUSH(s->system->springs, spring);
}

static bool build_system(tsm_solving *s)
{
    const tsm_patch *patch = s->step->patch;
    const tsm_members *strokes = &s->group->strokes;
    tsm_system *system = s->system;
    system->unknowns.count = system->springs.count = system->chain_ends.count = 0;
    system->terms.count = system->totals.count = 0;
    bool is_built =
        TSM_PUSH(s->nodes, (tsm_node){0}) && TSM_PUSH(system->unknowns, (tsm_unknown){0});
    for (size_t i = 0; is_built && i < strokes->count; i++) {
        const tsm_route *stroke = &patch->strokes.routes.at[strokes->at[i]];
        for (size_t j = stroke->first; is_built && j < stroke->end; j++)
            is_built = add_unknowns(s, patch->strokes.entries.at[j] / 2);
    }
    for (size_t i = 0; is_built && s->nodes.count > 1 && i < strokes->count; i++)
        is_built = tsm_add_chain(s, &patch->strokes.routes.at[strokes->at[i]]);
    for (size_t i = 0; is_built && i < s->group->links.count; i++)
        is_built = add_link(s, &s->step->links.at[s->group->links.at[i]]);
    return is_built;
}

/* Stiffens the links whose gaps have become too narrow. False if there was one. */
static bool widen_gaps(tsm_solving *s)
{
    bool is_met = true;
    for (size_t i = 0; i < s->group->links.count; i++) {
        const tsm_link *link = &s->step->links.at[s->group->links.at[i]];
        tsm_spring *spring = &s->system->springs.at[s->bends.count + i];
        tsm_point metres = s->step->patch->vertices.at[link->vertex].metres;
        tsm_point across = tsm_add(link->across, tsm_spring_stretch(s->system, spring));
        double gap =
            tsm_dot(tsm_in_metres(across, metres), tsm_in_metres(link->across, metres)) / link->gap;
        double rest = tsm_max(link->gap, link->wanted), aim = GAP_AIM * link->wanted;
        if (gap >= aim)
            continue;
        is_met &= gap >= GAP_LEAST * link->wanted;
        spring->weight =
            tsm_stiffened(spring->weight, weight_at(s, link), (rest - gap) / (rest - aim));
    }
    return is_met;
}

static int most_steps(const tsm_solving *s)
{
    size_t held = 0;
    for (size_t i = 0; i < s->system->totals.count; i++)
        held += s->system->totals.at[i].weight > 0;
    size_t steps = LEAST_STEPS + UNKNOWNS_PER_STEP * held / s->system->unknowns.count;
    return steps < MOST_STEPS ? (int)steps : MOST_STEPS;
}

static bool solve_once(tsm_solving *s)
{
    const tsm_patch *patch = s->step->patch;
    for (size_t i = 1; i < s->nodes.count; i++) {
        const tsm_node *n = &s->nodes.at[i];
        const tsm_vertex *vertex = &patch->vertices.at[n->vertex];
        tsm_unknown *unknown = &s->system->unknowns.at[i];
        unknown->weight = n->weight * (1 + vertex->pull);
        unknown->force =
            tsm_add_scaled(n->force, tsm_sub(vertex->pull_to, patch->points.at[n->vertex]),
                           n->weight * vertex->pull);
    }
    return tsm_system_solve(s->system, s->slack, most_steps(s), patch->sheet->progress);
}

static bool solve_until_met(tsm_solving *s)
{
    for (int solutions = 1; solve_once(s); solutions++) {
        bool is_met = tsm_tighten_leashes(s);
        is_met &= widen_gaps(s);
        is_met &= tsm_stiffen_bends(s, solutions <= FLATTENING_SOLUTIONS);
        if (!tsm_group_hold_areas(s->step, s->group, &is_met))
            return false;
        if ((is_met && solutions > 1) ||
            solutions == (s->step->is_last ? MOST_SOLUTIONS : MOST_EARLY_SOLUTIONS))
            return true;
    }
    return false;
}

bool tsm_group_solve(tsm_relax_step *step, const tsm_group *group)
{
    const tsm_patch *patch = step->patch;
    tsm_solving s = {.step = step, .group = group, .system = &step->system};
    uint32_t line =
        patch->strokes.entries.at[patch->strokes.routes.at[group->strokes.at[0]].first] / 2;
    if (patch->lines.at[line].is_rigid && group->links.count == 0)
        return true;
    bool is_solved = build_system(&s) && (s.nodes.count == 1 || solve_until_met(&s));
    for (size_t i = 0; is_solved && i < s.lines.count; i++)
        for (uint32_t v = patch->starts.at[s.lines.at[i]]; v < patch->starts.at[s.lines.at[i] + 1];
             v++)
            step->loads.at[v].move = step->system.unknowns.at[group->unknown_of[v]].move;
    free(s.nodes.at);
    free(s.lines.at);
    free(s.chain.at);
    free(s.bends.at);
    return is_solved;
}
