/* Splitting a patch into groups. Most islands are a group by themselves, and are solved at once. */
#include "relax/group.h"

#include "base/sets.h"

#define NO_GROUP UINT32_MAX

enum { STROKES, LINKS, AREAS, KINDS };

typedef struct {
    const tsm_relax_step *step;
    tsm_area_rules rules;
    uint32_t *leaders;       /* for each stroke: an earlier one of its group, or itself */
    uint32_t *groups[KINDS]; /* for each item: a stroke of its group */
    uint32_t *members[KINDS], *ends[KINDS];
} grouping;

/* Takes the line at a vertex into the group, if it can move. Returns the group. */
static uint32_t take_line(const grouping *g, uint32_t group, uint32_t vertex)
{
    const tsm_patch *patch = g->step->patch;
    if (!tsm_patch_line_at(patch, vertex)->moves)
        return group;
    uint32_t own = tsm_sets_root(g->leaders, tsm_patch_line_at(patch, vertex)->stroke);
    if (group == NO_GROUP)
        return own;
    return g->leaders[own > group ? own : group] = own < group ? own : group;
}

/* Puts all that an item acts on into one group, and returns that. */
static uint32_t group_of(const grouping *g, int kind, uint32_t item)
{
    const tsm_patch *patch = g->step->patch;
    if (kind == STROKES)
        return tsm_sets_root(g->leaders, item);
    if (kind == LINKS) {
        const tsm_link *link = &g->step->links.at[item];
        return take_line(g, take_line(g, NO_GROUP, link->vertex), link->segment);
    }
    uint32_t group = NO_GROUP;
    for (size_t i = g->rules.at[item].first; i < g->rules.at[item].end; i++)
        group = take_line(g, group, tsm_patch_end_vertex(patch, patch->faces.entries.at[i]));
    return group;
}

/* Sorts the items of one kind by their groups. */
static bool sort_members(grouping *g, int kind, size_t count)
{
    size_t groups = g->step->patch->strokes.routes.count;
    uint32_t *members = g->members[kind] = tsm_alloc(count, sizeof *members);
    uint32_t *ends = g->ends[kind] = tsm_alloc_zeroed(groups + 2, sizeof *ends);
    if (!members || !ends)
        return false;
    for (uint32_t item = 0; item < count; item++)
        ends[tsm_sets_root(g->leaders, g->groups[kind][item]) + 2]++;
    for (size_t group = 0; group < groups; group++)
        ends[group + 2] += ends[group + 1];
    for (uint32_t item = 0; item < count; item++)
        members[ends[tsm_sets_root(g->leaders, g->groups[kind][item]) + 1]++] = item;
    return true;
}

static bool find_groups(grouping *g)
{
    const tsm_patch *patch = g->step->patch;
    size_t counts[KINDS] = {patch->strokes.routes.count, g->step->links.count, g->rules.count};
    if (!(g->leaders = tsm_alloc(counts[STROKES], sizeof *g->leaders)))
        return false;
    tsm_sets_reset(g->leaders, counts[STROKES]);
    for (uint32_t end = 0; end < 2 * patch->lines.count; end++) {
        uint32_t vertex = tsm_patch_end_vertex(patch, end);
        if (!tsm_patch_is_fixed(patch, vertex))
            take_line(g, take_line(g, NO_GROUP, vertex), tsm_patch_node(patch, vertex));
    }
    for (int kind = 0; kind < KINDS; kind++) {
        if (!(g->groups[kind] = tsm_alloc(counts[kind], sizeof *g->groups[kind])))
            return false;
        for (uint32_t item = 0; item < counts[kind]; item++)
            g->groups[kind][item] = group_of(g, kind, item);
    }
    for (int kind = 0; kind < KINDS; kind++)
        if (!sort_members(g, kind, counts[kind]))
            return false;
    return true;
}

static tsm_members members_of(const grouping *g, int kind, size_t group)
{
    const uint32_t *ends = g->ends[kind] + group;
    return (tsm_members){g->members[kind] + ends[0], ends[1] - ends[0]};
}

bool tsm_relax_step_solve(tsm_relax_step *step)
{
    const tsm_patch *patch = step->patch;
    grouping g = {.step = step};
    uint32_t *unknown_of = tsm_alloc_zeroed(patch->vertices.count, sizeof *unknown_of);
    bool is_done = unknown_of && tsm_area_rules_find(step, &g.rules) && find_groups(&g);
    for (size_t i = 0; is_done && i < patch->strokes.routes.count; i++) {
        tsm_group group = {members_of(&g, STROKES, i), members_of(&g, LINKS, i),
                           members_of(&g, AREAS, i), g.rules.at, unknown_of};
        is_done = (group.strokes.count == 0 || tsm_group_solve(step, &group)) &&
                  tsm_progress_step(patch->sheet->progress, i) == TSM_OK;
    }
    for (int kind = 0; kind < KINDS; kind++) {
        free(g.groups[kind]);
        free(g.members[kind]);
        free(g.ends[kind]);
    }
    free(g.leaders);
    free(g.rules.at);
    free(unknown_of);
    return is_done;
}
