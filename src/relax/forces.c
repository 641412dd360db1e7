/* The forces on a group. Its lines resist bending, are drawn to their inputs, and are joined across
 * their gaps. Wherever a solution strains a leash or a gap, the force there is raised, and the
 * group is solved again. */
#include "relax/group.h"

/* A stretch that has come out nearly straight is made stiffer, up to 1 + FLATTENING / FLAT times.
 * That counts the total turning beside its square, and so takes out long shallow ripples. */
#define FLATTENING 0.5
#define FLAT 0.02

/* Bending overshoots, and would give a convex shape a waist. So where a line comes to turn in a way
 * that it did not within about so many scales, it is made this much stiffer. */
#define TURN_REACH 1.0
#define NEW_TURN 0.3 /* the most that it did, in what it does */
#define LOCKED 2000
#define UNSEEN_TURN 2e-3

/* A line whose scale is under this share of the last step's has been smoothed as far as it will be.
 * It now keeps its form, this much more stiffly, against the larger lines that push it. */
#define FINISHED 0.8
#define KEPT_FORM 3000

/* Vertices count as this far apart at least, in their scale. */
#define LEAST_SPACING 0.01

/* In tolerances: where a leash pulls to, the length that it aims at, and the most that will do. */
#define LEASH_REST 0.6
#define LEASH_AIM 0.78
#define LEASH_MOST 0.84

/* A link's first weight, in its vertex's, where the gap is one scale wide. */
#define COUPLING 0.035

/* Shares of a wanted gap: the one to aim at, and the least that will do. */
#define GAP_AIM 0.92
#define GAP_LEAST 0.8

#define BESIDE_LEASH 2.0    /* about what else holds a vertex, in its own weight */
#define MOST_STIFFENING 8.0 /* from one solution to the next */
#define MOST_WEIGHT 2e3     /* of a leash or a link, in its vertex's */
#define PRECISION 8e-3      /* of a solution, in the scale */

enum { MOST_SOLUTIONS = 6, RIGID_STRIDE = 8, FLATTENING_SOLUTIONS = 3 };

/* What the system does not keep of an unknown. */
typedef struct {
    uint32_t vertex;
    double weight;
    tsm_point force;
    double longest2; /* of its leashes */
    tsm_point leash;
} node;

/* What the system does not keep of a spring of a chain. */
typedef struct {
    double weight;     /* before it is stiffened */
    double per_length; /* the scale over the length that it stands for */
    double fade;       /* how much of a turn still counts at the next one */
    tsm_point along;   /* the line's direction, as a unit vector */
    double turns[2];   /* how much the line turns right, and left, around here */
    bool is_locked;    /* it has turned in a way that the line did not */
} bend;

typedef struct {
    tsm_step *step;
    const tsm_group *group;
    tsm_system *system;
    TSM_ARRAY(node) nodes;
    TSM_ARRAY(uint32_t) lines;
    TSM_ARRAY(uint32_t) chain; /* the vertices of one stroke */
    TSM_ARRAY(bend) bends;
    double slack;
} solving;

/* Gives each vertex of the line that can move its unknown, and adds its load to that. */
static bool add_unknowns(solving *s, uint32_t line)
{
    const tsm_patch *patch = s->step->patch;
    uint32_t *unknown_of = s->group->unknown_of;
    for (uint32_t v = patch->starts.at[line]; v < patch->starts.at[line + 1]; v++) {
        if (tsm_patch_is_fixed(patch, v))
            continue;
        uint32_t shared = tsm_patch_node(patch, v);
        if (unknown_of[shared] == TSM_STAYS) {
            unknown_of[shared] = (uint32_t)s->nodes.count;
            if (!TSM_PUSH(s->nodes, (node){.vertex = shared}) ||
                !TSM_PUSH(s->system->unknowns, (tsm_unknown){.axis = patch->vertices.at[v].axis}))
                return false;
        }
        const tsm_load *load = &s->step->loads.at[v];
        node *n = &s->nodes.at[unknown_of[v] = unknown_of[shared]];
        n->weight += load->weight;
        n->force = tsm_add(n->force, load->force);
        double precision = PRECISION * load->scale / patch->vertices.at[v].metres.y;
        s->slack += load->weight * precision * precision;
    }
    return TSM_PUSH(s->lines, line);
}

/* The spring against bending at b: the second derivative by the present arc length. */
static bool add_bend(solving *s, uint32_t a, uint32_t b, uint32_t c)
{
    const tsm_patch *patch = s->step->patch;
    const uint32_t *unknown_of = s->group->unknown_of;
    tsm_point back = tsm_sub(patch->points.at[a], patch->points.at[b]);
    tsm_point on = tsm_sub(patch->points.at[c], patch->points.at[b]);
    double scale = s->step->loads.at[b].scale;
    double before = tsm_max(tsm_patch_length(patch, b, back), LEAST_SPACING * scale);
    double after = tsm_max(tsm_patch_length(patch, b, on), LEAST_SPACING * scale);
    double length = (tsm_min(before, scale) + tsm_min(after, scale)) / 2;
    const uint8_t hinge = TSM_SAMPLE_FIXED | TSM_SAMPLE_LOOSE | TSM_SAMPLE_STRAIGHT;
    bool is_hinge =
        a == b || b == c ||
        ((patch->vertices.at[b].flags & hinge) == hinge &&
         (patch->vertices.at[a].flags & patch->vertices.at[c].flags & TSM_SAMPLE_STRAIGHT));
    tsm_spring spring = {{unknown_of[a], unknown_of[b], unknown_of[c]},
                         {1 / before, -1 / before - 1 / after, 1 / after},
                         is_hinge ? 0 : scale * scale * scale * scale / length,
                         tsm_add_scaled(tsm_scale(back, -1 / before), on, -1 / after)};
    bend own = {spring.weight, scale / length, 1 / (1 + after / (TURN_REACH * scale)),
                .along = tsm_add_scaled(tsm_scale(back, -0.5 / before), on, 0.5 / after)};
    tsm_point metres = patch->vertices.at[b].metres;
    own.along = tsm_scale(own.along, metres.x * metres.y);
    double turn = tsm_cross(spring.rest, own.along);
    own.turns[turn > 0] = fabs(turn);
    if (scale < FINISHED * s->step->last_scale) {
        spring.rest = (tsm_point){0, 0};
        spring.weight *= KEPT_FORM;
        own.is_locked = true;
    }
    return TSM_PUSH(s->system->springs, spring) && TSM_PUSH(s->bends, own);
}

/* Lets the turns of the last so many bends count for their neighbours too. */
static void spread_turns(solving *s, size_t count, bool is_closed)
{
    bend *bends = s->bends.at + s->bends.count - count;
    size_t steps = is_closed ? count + (count < 16 ? count : 16) : count;
    for (size_t i = 1; i < steps; i++) {
        bend *from = bends + (i - 1) % count, *to = bends + i % count;
        for (int side = 0; side < 2; side++)
            to->turns[side] = tsm_max(to->turns[side], from->turns[side] * from->fade);
    }
    for (size_t i = 1; i < steps; i++) {
        bend *from = bends + (count - 1 - (i - 1) % count), *to = bends + (count - 1 - i % count);
        for (int side = 0; side < 2; side++)
            to->turns[side] = tsm_max(to->turns[side], from->turns[side] * to->fade);
    }
}

static bool add_chain(solving *s, const tsm_route *stroke)
{
    const tsm_patch *patch = s->step->patch;
    uint32_t entry = patch->strokes.entries.at[stroke->first],
             start = tsm_patch_end_vertex(patch, entry);
    if (patch->lines.at[entry / 2].is_rigid)
        return add_bend(s, start, start, start) &&
               TSM_PUSH(s->system->chain_ends, s->system->springs.count);
    tsm_route_walk walk = tsm_route_start(patch, &patch->strokes, stroke);
    s->chain.count = 0;
    do {
        if (!TSM_PUSH(s->chain, walk.vertex))
            return false;
    } while (tsm_route_next(&walk));
    const uint32_t *v = s->chain.at;
    size_t count = s->chain.count - stroke->is_closed, last = count - 1;
    for (size_t i = 0; i < count; i++) {
        size_t before = i > 0 ? i - 1 : stroke->is_closed ? last : i;
        size_t after = i < last ? i + 1 : stroke->is_closed ? 0 : i;
        if (!add_bend(s, v[before], v[i], v[after]))
            return false;
    }
    spread_turns(s, count, stroke->is_closed);
    return TSM_PUSH(s->system->chain_ends, s->system->springs.count);
}

/* The weight that a link is measured in. */
static double weight_at(const solving *s, const tsm_link *link)
{
    const tsm_load *loads = s->step->loads.at;
    return tsm_min(loads[link->vertex].weight,
                   loads[link->segment].weight + loads[link->segment + 1].weight);
}

static bool add_link(solving *s, const tsm_link *link)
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

static bool build_system(solving *s)
{
    const tsm_patch *patch = s->step->patch;
    const tsm_members *strokes = &s->group->strokes;
    tsm_system *system = s->system;
    system->unknowns.count = system->springs.count = system->chain_ends.count = 0;
    system->terms.count = system->totals.count = 0;
    bool is_built = TSM_PUSH(s->nodes, (node){0}) && TSM_PUSH(system->unknowns, (tsm_unknown){0});
    for (size_t i = 0; is_built && i < strokes->count; i++) {
        const tsm_route *stroke = &patch->strokes.routes.at[strokes->at[i]];
        for (size_t j = stroke->first; is_built && j < stroke->end; j++)
            is_built = add_unknowns(s, patch->strokes.entries.at[j] / 2);
    }
    for (size_t i = 0; is_built && s->nodes.count > 1 && i < strokes->count; i++)
        is_built = add_chain(s, &patch->strokes.routes.at[strokes->at[i]]);
    for (size_t i = 0; is_built && i < s->group->links.count; i++)
        is_built = add_link(s, &s->step->links.at[s->group->links.at[i]]);
    return is_built;
}

/* The weight that would change a spring's stretch by `ratio`, beside the weight `other` of all else
 * that holds there. */
static double stiffened(double weight, double other, double ratio)
{
    return tsm_clamp((weight + other) * tsm_min(ratio, MOST_STIFFENING) - other, 0,
                     MOST_WEIGHT * other);
}

static void note_leash(solving *s, uint32_t vertex, tsm_point leash)
{
    node *n = &s->nodes.at[s->group->unknown_of[vertex]];
    double length2 = tsm_length2(tsm_in_metres(leash, s->step->patch->vertices.at[vertex].metres));
    if (length2 > n->longest2) {
        n->longest2 = length2;
        n->leash = leash;
    }
}

/* Gives each vertex of the line the longest leash that it is the nearest to move. */
static void measure_leashes(solving *s, uint32_t line)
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
            double share = tsm_step_share(s->step, v, i);
            note_leash(s, v + (share > middle),
                       tsm_sub(patch->inputs.at[i], tsm_lerp(goal, next, share)));
        }
    }
}

/* Sets how hard each leash pulls. False if one is too long. */
static bool tighten_leashes(solving *s)
{
    tsm_patch *patch = s->step->patch;
    double tolerance = patch->sheet->how->tolerance;
    bool is_met = true;
    for (size_t i = 0; i < s->lines.count; i++)
        measure_leashes(s, s->lines.at[i]);
    for (size_t i = 1; i < s->nodes.count; i++) {
        node *n = &s->nodes.at[i];
        tsm_vertex *vertex = &patch->vertices.at[n->vertex];
        double length = sqrt(n->longest2) / tolerance;
        n->longest2 = 0;
        if (length <= LEASH_AIM && vertex->pull == 0)
            continue;
        is_met &= length <= LEASH_MOST;
        vertex->pull = stiffened(vertex->pull, BESIDE_LEASH,
                                 tsm_max((length - LEASH_REST) / (LEASH_AIM - LEASH_REST), 0.5));
        vertex->pull_to = tsm_add_scaled(tsm_group_goal(s->step, s->group, n->vertex), n->leash,
                                         1 - LEASH_REST / tsm_max(length, LEASH_REST));
    }
    return is_met;
}

/* Stiffens the links whose gaps have become too narrow. False if there was one. */
static bool widen_gaps(solving *s)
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
        spring->weight = stiffened(spring->weight, weight_at(s, link), (rest - gap) / (rest - aim));
    }
    return is_met;
}

/* Stiffens the bends that have come out flat, and locks those that have come to turn in a way that
 * the line did not. False if there was one of these. */
static bool stiffen_bends(solving *s, bool flattens)
{
    bool is_met = true;
    for (size_t i = 0; i < s->bends.count; i++) {
        bend *b = &s->bends.at[i];
        tsm_spring *spring = &s->system->springs.at[i];
        uint32_t vertex = s->nodes.at[spring->unknowns[1]].vertex;
        tsm_point change = tsm_sub(tsm_spring_stretch(s->system, spring), spring->rest);
        double turn = tsm_cross(b->along, change);
        if (flattens && !b->is_locked)
            spring->weight =
                b->weight *
                (1 + FLATTENING /
                         (tsm_patch_length(s->step->patch, vertex, change) * b->per_length + FLAT));
        if (!b->is_locked && b->weight > 0 && fabs(turn) > UNSEEN_TURN &&
            b->turns[turn > 0] < NEW_TURN * fabs(turn)) {
            b->is_locked = true;
            spring->weight = b->weight * LOCKED;
            is_met = false;
        }
    }
    return is_met;
}

static bool solve_once(solving *s)
{
    const tsm_patch *patch = s->step->patch;
    for (size_t i = 1; i < s->nodes.count; i++) {
        const node *n = &s->nodes.at[i];
        const tsm_vertex *vertex = &patch->vertices.at[n->vertex];
        tsm_unknown *unknown = &s->system->unknowns.at[i];
        unknown->weight = n->weight * (1 + vertex->pull);
        unknown->force =
            tsm_add_scaled(n->force, tsm_sub(vertex->pull_to, patch->points.at[n->vertex]),
                           n->weight * vertex->pull);
    }
    return tsm_system_solve(s->system, s->slack, patch->sheet->progress);
}

static bool solve_until_met(solving *s)
{
    for (int solutions = 1; solve_once(s); solutions++) {
        bool is_met = tighten_leashes(s);
        is_met &= widen_gaps(s);
        is_met &= stiffen_bends(s, solutions <= FLATTENING_SOLUTIONS);
        if (!tsm_group_hold_areas(s->step, s->group, &is_met))
            return false;
        if ((is_met && solutions > 1) || solutions == MOST_SOLUTIONS)
            return true;
    }
    return false;
}

bool tsm_group_solve(tsm_step *step, const tsm_group *group)
{
    const tsm_patch *patch = step->patch;
    solving s = {.step = step, .group = group, .system = &step->system};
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
