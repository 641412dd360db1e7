/* Finding the gaps between lines. */
#include "relax/nearest.h"

/* The share of a gap of the input that is to be kept. */
#define KEPT_GAP 0.5

/* A spit or an inlet narrower than this, in the scale, keeps its whole width, so that its tip does
 * not become a needle. One that is a mere hairline is given this width. */
#define NARROW 0.3
#define KEPT_OWN_GAP 0.9

/* How near a line an islet must be to move with it, in the scale. */
#define WAKE 0.25

enum { ISLET_LINKS = 4 };

/* Where the vertex's input lies, on the whole. */
static tsm_point leash_of(const tsm_relax_step *step, uint32_t vertex)
{
    return tsm_scale(step->loads.at[vertex].force, 1 / step->loads.at[vertex].weight);
}

/* The width that a gap is to have at least, from the one that it has in the input. */
static double wanted_gap(const tsm_relax_step *step, const tsm_link *link, double first_gap)
{
    double size =
        tsm_min(tsm_relax_step_size(step, link->vertex), tsm_relax_step_size(step, link->segment));
    double kept = tsm_min(
        link->gap,
        KEPT_GAP * tsm_min(first_gap, tsm_patch_line_at(step->patch, link->vertex)->tolerance));
    if (tsm_patch_line_at(step->patch, link->vertex)->stroke !=
        tsm_patch_line_at(step->patch, link->segment)->stroke)
        return tsm_max(kept, TSM_HAIRLINE * tsm_min(size, step->first_scale));
    return tsm_max(kept, first_gap < TSM_HAIRLINE * size
                             ? NARROW * size
                             : tsm_min(KEPT_OWN_GAP * first_gap, NARROW * size));
}

static bool add_link(tsm_relax_step *step, uint32_t vertex, uint32_t segment)
{
    const tsm_patch *patch = step->patch;
    tsm_point metres = patch->vertices.at[vertex].metres;
    tsm_point a = tsm_sub(patch->points.at[vertex], patch->points.at[segment]);
    tsm_point b = tsm_sub(patch->points.at[vertex], patch->points.at[segment + 1]);
    tsm_link link = {.vertex = vertex, .segment = segment};
    link.share =
        tsm_segment_foot((tsm_point){0, 0}, tsm_in_metres(a, metres), tsm_in_metres(b, metres));
    link.across = tsm_lerp(a, b, link.share);
    link.gap = tsm_patch_length(patch, vertex, link.across);
    tsm_point leash = tsm_lerp(leash_of(step, segment), leash_of(step, segment + 1), link.share);
    double first_gap = tsm_patch_length(
        patch, vertex, tsm_add(link.across, tsm_sub(leash_of(step, vertex), leash)));
    tsm_load *own = step->loads.at + vertex, *other = step->loads.at + segment;
    link.wanted = wanted_gap(step, &link, first_gap);
    own->room = tsm_min(own->room, link.wanted);
    for (int i = 0; i < 2; i++)
        other[i].room = tsm_min(other[i].room, link.wanted);
    return link.gap == 0 ||
           (tsm_patch_is_fixed(patch, vertex) && tsm_patch_is_fixed(patch, segment) &&
            tsm_patch_is_fixed(patch, segment + 1)) ||
           TSM_PUSH(step->links, link);
}

/* Links so many vertices of one line, which follow each other. */
static bool link_vertices(tsm_relax_step *step, uint32_t first, uint32_t count)
{
    uint32_t nearest[TSM_LEAF_SEGMENTS][2];
    tsm_find_nearest(step, first, count, nearest);
    for (uint32_t i = 0; i < 2 * count; i++)
        if (nearest[i / 2][i % 2] != TSM_NO_SEGMENT &&
            !add_link(step, first + i / 2, nearest[i / 2][i % 2]))
            return false;
    return true;
}

/* A few vertices are enough for an islet. A line that stays needs none, since what moves is linked
 * with its segments; but a point has no segment to speak of. */
static bool link_line(tsm_relax_step *step, uint32_t line)
{
    const tsm_patch_line *own = &step->patch->lines.at[line];
    uint32_t first = step->patch->starts.at[line], end = step->patch->starts.at[line + 1];
    if (own->is_rigid && own->moves) {
        uint32_t stride = (end - first - 2) / ISLET_LINKS + 1;
        for (; first + 1 < end; first += stride)
            if (!link_vertices(step, first, 1))
                return false;
        return true;
    }
    for (size_t done = 0; first < end && (own->moves || own->steps == 1);
         first += TSM_LEAF_SEGMENTS)
        if (!link_vertices(step, first,
                           end - first < TSM_LEAF_SEGMENTS ? end - first : TSM_LEAF_SEGMENTS) ||
            tsm_progress_step(step->patch->sheet->progress, done++) != TSM_OK)
            return false;
    return true;
}

/* Lets the islets move that lie near a leaf of a line which is still being smoothed. */
static void wake_near(const tsm_relax_step *step, const tsm_leaf *leaf)
{
    const tsm_patch *patch = step->patch;
    double scale = step->loads.at[leaf->first].scale;
    if (patch->lines.at[leaf->line].is_rigid || !patch->lines.at[leaf->line].moves ||
        scale < TSM_FINISHED * step->last_scale)
        return;
    tsm_point metres = patch->vertices.at[leaf->first].metres;
    double reach = WAKE * scale / tsm_min(metres.x, metres.y);
    tsm_search search;
    tsm_search_start(&search, &step->index, leaf->box, reach * reach, leaf->line);
    for (const tsm_leaf *other; (other = tsm_search_next(&search));) {
        tsm_patch_line *line = &patch->lines.at[other->line];
        const tsm_point *p = patch->points.at;
        if (!line->is_rigid || line->moves)
            continue;
        tsm_point middle = tsm_lerp(other->box.low, other->box.high, 0.5);
        double most = reach + tsm_distance(middle, other->box.low);
        for (uint32_t v = leaf->first; v < leaf->end && !line->moves; v++)
            line->moves = tsm_segment_distance2(middle, p[v], p[v + 1]) < most * most;
    }
}

/* An islet that nothing comes near stays where it is for this step. */
static bool wake_islets(const tsm_relax_step *step)
{
    const tsm_patch *patch = step->patch;
    bool has_islets = false;
    for (tsm_patch_line *line = patch->lines.at; line < patch->lines.at + patch->lines.count;
         line++) {
        line->moves &= !line->is_rigid;
        has_islets |= line->is_rigid;
    }
    for (size_t i = 0; has_islets && i < step->index.leaf_count; i++) {
        wake_near(step, &step->index.leaves[i]);
        if (tsm_progress_step(patch->sheet->progress, i) != TSM_OK)
            return false;
    }
    for (uint32_t line = 0; line < patch->lines.count; line++)
        if (patch->lines.at[line].is_rigid)
            tsm_patch_let_wait(patch, line, !patch->lines.at[line].moves);
    return true;
}

bool tsm_relax_step_link(tsm_relax_step *step)
{
    const tsm_patch *patch = step->patch;
    tsm_progress *progress = patch->sheet->progress;
    step->links.count = 0;
    tsm_index_free(&step->index);
    if (!tsm_index_build(&step->index, patch->points.at, patch->starts.at, patch->lines.count,
                         progress) ||
        !wake_islets(step))
        return false;
    for (uint32_t line = 0; line < patch->lines.count; line++)
        if (!link_line(step, line) || tsm_progress_step(progress, line) != TSM_OK)
            return false;
    return true;
}
