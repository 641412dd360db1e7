/* Linework of a patch whose moves depend on each other, and on nothing else. */
#ifndef TSM_GROUP_H
#define TSM_GROUP_H

#include "relax/step.h"

/* Some numbers from a list. */
typedef struct {
    const uint32_t *at;
    size_t count;
} tsm_members;

/* The area that some lines of a face's border have gained together. */
typedef struct {
    size_t first, end; /* in the faces' entries */
    double length;     /* of the whole border */
    double allowed;
} tsm_area_rule;

typedef TSM_ARRAY(tsm_area_rule) tsm_area_rules;

typedef struct {
    tsm_members strokes, links, areas;
    const tsm_area_rule *area_rules;
    uint32_t *unknown_of; /* for each vertex of the patch; TSM_STAYS until its group is solved */
} tsm_group;

/* Fills in the moves of the group's vertices. False when memory is short or the progress says
 * stop. */
bool tsm_group_solve(tsm_relax_step *step, const tsm_group *group);

/* Lists the areas that the step has to keep. False when memory is short. */
bool tsm_area_rules_find(const tsm_relax_step *step, tsm_area_rules *rules);

/* Sets the system's totals so that the moves keep the group's areas, to first order from the moves
 * that it has. `is_met` is cleared if one is not kept yet. False when memory is short. */
bool tsm_group_hold_areas(tsm_relax_step *step, const tsm_group *group, bool *is_met);

/* Where the system's moves take a vertex. */
static inline tsm_point tsm_group_goal(const tsm_relax_step *step, const tsm_group *group,
                                       uint32_t vertex)
{
    return tsm_add(step->patch->points.at[vertex],
                   step->system.unknowns.at[group->unknown_of[vertex]].move);
}

#endif
