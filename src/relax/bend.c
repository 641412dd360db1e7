/* The resistance of lines to bending. */
#include "relax/solving.h"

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

/* A finished line keeps its form, this much more stiffly, against the larger lines that push it. */
#define KEPT_FORM 3000

/* Vertices count as this far apart at least, in their scale. */
#define LEAST_SPACING 0.01

enum { PAST_SEAM = 16 }; /* vertices of a ring, after which a turn has faded */

/* The spring against bending at b: the second derivative by the present arc length. */
static bool add_bend(tsm_solving *s, uint32_t a, uint32_t b, uint32_t c)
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
    tsm_bend own = {spring.weight, scale / length, 1 / (1 + after / (TURN_REACH * scale)),
                    .along = tsm_add_scaled(tsm_scale(back, -0.5 / before), on, 0.5 / after)};
    tsm_point metres = patch->vertices.at[b].metres;
    own.along = tsm_scale(own.along, metres.x * metres.y);
    double turn = tsm_cross(spring.rest, own.along);
    own.turns[turn > 0] = fabs(turn);
    if (scale < TSM_FINISHED * s->step->last_scale) {
        spring.rest = (tsm_point){0, 0};
        spring.weight *= KEPT_FORM;
        own.is_locked = true;
    }
    return TSM_PUSH(s->system->springs, spring) && TSM_PUSH(s->bends, own);
}

/* Lets the turns of the last so many bends count for their neighbours too. */
static void spread_turns(tsm_solving *s, size_t count, bool is_closed)
{
    tsm_bend *bends = s->bends.at + s->bends.count - count;
    size_t steps = is_closed ? count + (count < PAST_SEAM ? count : PAST_SEAM) : count;
    for (size_t i = 1; i < steps; i++) {
        tsm_bend *from = bends + (i - 1) % count, *to = bends + i % count;
        for (int side = 0; side < 2; side++)
            to->turns[side] = tsm_max(to->turns[side], from->turns[side] * from->fade);
    }
    for (size_t i = 1; i < steps; i++) {
        tsm_bend *from = bends + (count - 1 - (i - 1) % count),
                 *to = bends + (count - 1 - i % count);
        for (int side = 0; side < 2; side++)
            to->turns[side] = tsm_max(to->turns[side], from->turns[side] * to->fade);
    }
}

bool tsm_add_chain(tsm_solving *s, const tsm_route *stroke)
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

bool tsm_stiffen_bends(tsm_solving *s, bool flattens)
{
    bool is_met = true;
    for (size_t i = 0; i < s->bends.count; i++) {
        tsm_bend *b = &s->bends.at[i];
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
