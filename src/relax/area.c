/* Keeping the areas of faces. Bending alone shrinks what is small and round. */
#include "relax/group.h"

/* The share by which a face's area may change. */
#define ALLOWED 0.015

/* Of a border that leaves the patch: the most that it may move on average, in tolerances. */
#define ALLOWED_OFFSET 0.03

/* Where the area of each edge is to be kept: what is left for its curve to make up, as a mean
 * offset in its scale. */
#define EDGE_OFFSET 0.004

/* How much harder an area holds than the vertices' own weights. */
#define FIRMNESS 10.0
#define MOST_FIRMNESS 300.0
#define STIFFENING 3.0 /* each time that it is missed */

/* A line shorter than about so many scales gives way less, since it has to bend. */
#define STIFF_LENGTH 4.0

/* The mean offset that one solution is asked for at most, in the scale. An area that other forces
 * do not let be kept would otherwise be asked for ever harder. */
#define MOST_CORRECTION 0.5

static bool changes_form(const tsm_patch *patch, uint32_t line)
{
    return patch->lines.at[line].moves && !patch->lines.at[line].is_rigid;
}

/* Twice the area under a line's input, seen from the origin. */
static double twice_area_under(const tsm_relax_step *step, uint32_t line, tsm_point origin)
{
    const tsm_patch *patch = step->patch;
    uint32_t first = patch->starts.at[line];
    const tsm_point *p = patch->inputs.at + patch->vertices.at[first].input;
    uint32_t steps = patch->lines.at[line].steps;
    return tsm_ring_twice_area(p, steps + 1) +
           tsm_cross(tsm_sub(p[0], origin), tsm_sub(p[steps], origin));
}

static bool add_rule_of_face(const tsm_relax_step *step, const tsm_route *face,
                             tsm_area_rules *rules)
{
    const tsm_patch *patch = step->patch;
    const uint32_t *entries = patch->faces.entries.at;
    uint32_t first = tsm_patch_end_vertex(patch, entries[face->first]);
    const tsm_vertex *start = &patch->vertices.at[first];
    double twice_area = 0, length = 0;
    bool moves = false;
    for (size_t i = face->first; i < face->end; i++)
        moves |= changes_form(patch, entries[i] / 2);
    if (!moves)
        return true;
    for (size_t i = face->first; i < face->end; i++) {
        double own = twice_area_under(step, entries[i] / 2, patch->inputs.at[start->input]);
        length += tsm_relax_step_line_length(step, entries[i] / 2);
        twice_area += entries[i] % 2 ? -own : own;
    }
    double area = twice_area / 2 * start->metres.x * start->metres.y;
    double allowed = face->is_closed
                         ? ALLOWED * area
                         : ALLOWED_OFFSET * tsm_patch_line_at(patch, first)->tolerance * length;
    /* The outside of an island has no area, and a hairline is to be opened. */
    double least =
        TSM_HAIRLINE / 2 * length * tsm_min(tsm_relax_step_size(step, first), step->first_scale);
    return (face->is_closed && area < least) ||
           TSM_PUSH(*rules, ((tsm_area_rule){face->first, face->end, length, allowed}));
}

/* A rule for each line that runs forwards in the border. That gives each line one. */
static bool add_rules_of_lines(const tsm_relax_step *step, const tsm_route *face,
                               tsm_area_rules *rules)
{
    const tsm_patch *patch = step->patch;
    for (size_t i = face->first; i < face->end; i++) {
        uint32_t end = patch->faces.entries.at[i];
        double scale = patch->sheet->scales[patch->lines.at[end / 2].edge];
        if (end % 2 == 0 && changes_form(patch, end / 2) &&
            !TSM_PUSH(*rules, ((tsm_area_rule){i, i + 1, 0,
                                               EDGE_OFFSET * scale *
                                                   tsm_relax_step_line_length(step, end / 2)})))
            return false;
    }
    return true;
}

bool tsm_area_rules_find(const tsm_relax_step *step, tsm_area_rules *rules)
{
    const tsm_patch *patch = step->patch;
    for (size_t i = 0; i < patch->faces.routes.count; i++)
        if (!(patch->sheet->how->keeps_area ? add_rules_of_lines : add_rule_of_face)(
                step, &patch->faces.routes.at[i], rules))
            return false;
    return true;
}

/* Adds a term for each vertex of the line that moves, and returns what the line has gained for the
 * face on its left, as it is entered. There must be room for the terms. */
static double add_terms(tsm_relax_step *step, const tsm_group *group, uint32_t entry)
{
    const tsm_patch *patch = step->patch;
    const tsm_point *p = patch->points.at;
    uint32_t first = patch->starts.at[entry / 2], last = patch->starts.at[entry / 2 + 1] - 1;
    double gain = 0, sign = entry % 2 ? -1 : 1;
    tsm_point own = tsm_group_goal(step, group, first);
    for (uint32_t v = first; v <= last; v++) {
        tsm_point after = v < last ? tsm_group_goal(step, group, v + 1) : own;
        tsm_point metres = patch->vertices.at[v].metres,
                  along = tsm_sub(p[v + (v < last)], p[v - (v > first)]);
        double half = metres.x * metres.y / 2;
        if (v < last)
            gain += step->loads.at[v].gain +
                    half * tsm_cross(tsm_sub(p[v + 1], own), tsm_sub(p[v], after));
        if (group->unknown_of[v] != TSM_STAYS)
            step->system.terms.at[step->system.terms.count++] = (tsm_term){
                group->unknown_of[v], tsm_scale((tsm_point){along.y, -along.x}, sign * half)};
        own = after;
    }
    return sign * gain;
}

/* About how much area the line gives for a unit of pressure. Its terms are the last, from `first`
 * on. It has to bend between its ends, or if these move, within a part of the border. */
static double yield_of(const tsm_relax_step *step, uint32_t line, size_t first, double border)
{
    const tsm_system *system = &step->system;
    const uint32_t *starts = step->patch->starts.at + line;
    double yield = 0, length = tsm_relax_step_line_length(step, line);
    for (const tsm_term *term = system->terms.at + first;
         term < system->terms.at + system->terms.count; term++)
        yield += tsm_length2(term->gradient) / system->unknowns.at[term->unknown].weight;
    if (!tsm_patch_is_fixed(step->patch, starts[0]) ||
        !tsm_patch_is_fixed(step->patch, starts[1] - 1))
        length = tsm_max(length, border / 2);
    double tightness = STIFF_LENGTH * step->loads.at[starts[0]].scale / length;
    return yield / (1 + tightness * tightness * tightness * tightness);
}

/* A total is idle until its area is off by more than is allowed. From then on its goal is moved by
 * what is still missing, as in the method of multipliers. */
static bool hold_area(tsm_relax_step *step, const tsm_group *group, const tsm_area_rule *rule,
                      tsm_total *total, bool *is_met)
{
    const tsm_patch *patch = step->patch;
    tsm_system *system = &step->system;
    size_t first = system->terms.count;
    double gain = 0, yield = 0, sum = 0, most = 0;
    for (size_t i = rule->first; i < rule->end; i++) {
        uint32_t entry = patch->faces.entries.at[i];
        const uint32_t *starts = patch->starts.at + entry / 2;
        if (!TSM_RESERVE(system->terms, system->terms.count + starts[1] - starts[0]))
            return false;
        size_t own = system->terms.count;
        gain += add_terms(step, group, entry);
        yield += yield_of(step, entry / 2, own, rule->length);
        most += MOST_CORRECTION * step->loads.at[starts[0]].scale *
                tsm_relax_step_line_length(step, entry / 2);
    }
    for (size_t i = first; i < system->terms.count; i++) {
        const tsm_term *term = &system->terms.at[i];
        const tsm_unknown *unknown = &system->unknowns.at[term->unknown];
        sum += tsm_dot(term->gradient, unknown->move);
    }
    bool is_off = fabs(gain) > rule->allowed;
    *is_met &= fabs(gain) <= 1.5 * rule->allowed;
    if (!(yield > 0) || (total->weight == 0 && !is_off)) {
        system->terms.count = first;
        *total = (tsm_total){0};
        return true;
    }
    double force = total->weight * (total->goal - sum),
           weight = tsm_max(total->weight, FIRMNESS / yield);
    if (fabs(gain) > 1.5 * rule->allowed && total->weight > 0)
        weight = tsm_min(weight * STIFFENING, MOST_FIRMNESS / yield);
    double missing = tsm_clamp(-gain, -most, most);
    *total = (tsm_total){first, system->terms.count, weight, sum + missing + force / weight};
    return true;
}

bool tsm_group_hold_areas(tsm_relax_step *step, const tsm_group *group, bool *is_met)
{
    tsm_system *system = &step->system;
    system->terms.count = 0;
    for (size_t i = 0; i < group->areas.count; i++)
        if ((i == system->totals.count && !TSM_PUSH(system->totals, (tsm_total){0})) ||
            !hold_area(step, group, &group->area_rules[group->areas.at[i]], &system->totals.at[i],
                       is_met))
            return false;
    return true;
}
