/* Finding the gaps between lines. */
#include "relax/step.h"

/* In a vertex's scale: how far it looks, and how much of its own stroke is no neighbour of it. */
#define LOOK 1.3
#define OWN_STRETCH 0.6

/* Nor is a place on its stroke that is less than this many gaps away along it. */
#define OWN_DETOUR 3.0

/* The share of a gap of the input that is to be kept. */
#define KEPT_GAP 0.5

/* A spit or an inlet narrower than this, in the scale, keeps its whole width, so that its tip does
 * not become a needle. One that is a mere hairline is given this width. */
#define NARROW 0.3
#define KEPT_OWN_GAP 0.9

enum { ISLET_LINKS = 4 };

/* The nearest segments on the two sides of a vertex. */
typedef struct {
    tsm_point tangent;
    double distances2[2];
    uint32_t segments[2];
} nearest;

#define NO_SEGMENT UINT32_MAX

static bool is_own_stretch(const tsm_relax_step *step, uint32_t vertex, uint32_t segment,
                           double share, double distance2)
{
    const tsm_load *own = step->loads.at + vertex, *other = step->loads.at + segment;
    if (own->stroke != other->stroke)
        return false;
    double arc = fabs(other[0].along + share * (other[1].along - other[0].along) - own->along);
    if (step->patch->strokes.routes.at[own->stroke].is_closed)
        arc = tsm_min(arc, step->lengths.at[own->stroke] - arc);
    return arc < OWN_STRETCH * own->scale || arc * arc < OWN_DETOUR * OWN_DETOUR * distance2;
}

/* Lets the vertex look at a leaf. Returns the square of how far it has still to look. */
static double look_at_leaf(const tsm_relax_step *step, uint32_t vertex, const tsm_leaf *leaf,
                           nearest *n)
{
    const tsm_point *p = step->patch->points.at;
    tsm_point at = p[vertex], metres = step->patch->vertices.at[vertex].metres;
    double reach2 = tsm_max(n->distances2[0], n->distances2[1]), unit = tsm_min(metres.x, metres.y);
    if (tsm_box_distance2((tsm_box){at, at}, leaf->box) * unit * unit >= reach2)
        return reach2 / (unit * unit);
    tsm_point b = tsm_in_metres(tsm_sub(p[leaf->first], at), metres);
    for (uint32_t segment = leaf->first; segment < leaf->end; segment++) {
        tsm_point a = b;
        b = tsm_in_metres(tsm_sub(p[segment + 1], at), metres);
        double share = tsm_segment_foot((tsm_point){0, 0}, a, b);
        tsm_point foot = share < 1 ? tsm_lerp(a, b, share) : b;
        double distance2 = tsm_length2(foot);
        int side = tsm_cross(n->tangent, foot) > 0;
        bool is_nearer = distance2 < n->distances2[side] ||
                         (distance2 == n->distances2[side] && segment < n->segments[side]);
        if (is_nearer && distance2 > 0 &&
            !is_own_stretch(step, vertex, segment, share, distance2)) {
            n->distances2[side] = distance2;
            n->segments[side] = segment;
        }
    }
    return tsm_max(n->distances2[0], n->distances2[1]) / (unit * unit);
}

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
    double kept =
        tsm_min(link->gap, KEPT_GAP * tsm_min(first_gap, step->patch->sheet->how->tolerance));
    if (step->loads.at[link->vertex].stroke != step->loads.at[link->segment].stroke)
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

/* Whether the line from these vertices to a leaf of its own is too nearly straight to have a gap.
 */
static bool is_without_detour(const tsm_relax_step *step, uint32_t first, uint32_t last,
                              const tsm_leaf *leaf)
{
    const tsm_point *p = step->patch->points.at;
    if (leaf->first > last + 1 || leaf->end + 1 < first)
        return false;
    first = first < leaf->first ? first : leaf->first;
    last = last > leaf->end ? last : leaf->end;
    tsm_point chord = tsm_sub(p[last], p[first]);
    for (uint32_t v = first; v < last; v++) {
        tsm_point along = tsm_sub(p[v + 1], p[v]);
        if (fabs(tsm_cross(along, chord)) >= (OWN_DETOUR - 1) * tsm_dot(along, chord))
            return false;
    }
    return true;
}

/* Links so many vertices of one line, a stride apart. */
static bool link_vertices(tsm_relax_step *step, uint32_t first, uint32_t count, uint32_t stride)
{
    const tsm_patch *patch = step->patch;
    const tsm_point *p = patch->points.at;
    uint32_t line = patch->vertices.at[first].line;
    const uint32_t *starts = patch->starts.at + line;
    nearest found[TSM_LEAF_SEGMENTS];
    bool is_rigid = patch->lines.at[line].is_rigid;
    double reach2 = 0;
    for (uint32_t i = 0, v = first; i < count; i++, v += stride) {
        tsm_point metres = patch->vertices.at[v].metres;
        double look = LOOK * step->loads.at[v].scale;
        tsm_point tangent = tsm_sub(p[v + (v + 1 < starts[1])], p[v - (v > starts[0])]);
        found[i] = (nearest){
            tsm_in_metres(tangent, metres), {look * look, look * look}, {NO_SEGMENT, NO_SEGMENT}};
        if (is_rigid)
            found[i].distances2[patch->lines.at[line].inside] = 0;
        look /= tsm_min(metres.x, metres.y);
        reach2 = tsm_max(reach2, look * look);
    }
    tsm_search search;
    tsm_search_start(&search, &step->index, tsm_box_around(p + first, (count - 1) * stride + 1),
                     reach2, is_rigid ? line : TSM_NO_LINE);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        if (leaf->line == line && is_without_detour(step, first, first + count - 1, leaf))
            continue;
        search.reach2 = 0;
        for (uint32_t i = 0; i < count; i++)
            search.reach2 =
                tsm_max(search.reach2, look_at_leaf(step, first + i * stride, leaf, found + i));
    }
    for (uint32_t i = 0; i < 2 * count; i++)
        if (found[i / 2].segments[i % 2] != NO_SEGMENT &&
            !add_link(step, first + i / 2 * stride, found[i / 2].segments[i % 2]))
            return false;
    return true;
}

/* A few vertices are enough for an islet. A line that stays needs none, since what moves is linked
 * with its segments; but a point has no segment to speak of. */
static bool link_line(tsm_relax_step *step, uint32_t line)
{
    const tsm_patch_line *own = &step->patch->lines.at[line];
    uint32_t first = step->patch->starts.at[line], end = step->patch->starts.at[line + 1];
    if (own->is_rigid) {
        uint32_t segments = end - first - 1, stride = (segments + ISLET_LINKS - 1) / ISLET_LINKS;
        return link_vertices(step, first, (segments + stride - 1) / stride, stride);
    }
    for (size_t done = 0; first < end && (own->moves || own->steps == 1);
         first += TSM_LEAF_SEGMENTS)
        if (!link_vertices(step, first,
                           end - first < TSM_LEAF_SEGMENTS ? end - first : TSM_LEAF_SEGMENTS, 1) ||
            tsm_progress_step(step->patch->sheet->progress, done++) != TSM_OK)
            return false;
    return true;
}

bool tsm_relax_step_link(tsm_relax_step *step)
{
    const tsm_patch *patch = step->patch;
    tsm_progress *progress = patch->sheet->progress;
    step->links.count = 0;
    tsm_index_free(&step->index);
    if (!tsm_index_build(&step->index, patch->points.at, patch->starts.at, patch->lines.count,
                         progress))
        return false;
    for (uint32_t line = 0; line < patch->lines.count; line++)
        if (!link_line(step, line) || tsm_progress_step(progress, line) != TSM_OK)
            return false;
    return true;
}
