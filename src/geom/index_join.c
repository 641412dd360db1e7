/* The index joined with itself. */
#include "geom/index.h"

typedef struct {
    tsm_box box[TSM_LEAF_SEGMENTS];
    uint32_t segment[TSM_LEAF_SEGMENTS];
    int count;
} selection;

/* Lists the leaf's segments whose boxes meet the window. */
static void select_segments(selection *s, const tsm_point *points, const tsm_leaf *leaf,
                            tsm_box window)
{
    int count = 0;
    for (uint32_t i = leaf->first; i < leaf->end; i++) {
        s->box[count] = tsm_box_of(points[i], points[i + 1]);
        s->segment[count] = i;
        count += tsm_boxes_meet(s->box[count], window);
    }
    s->count = count;
}

/* Whether the line turns by a right angle or more at p[1]. Every product in the dot product has the
 * right sign, so a true reversal is never missed. */
static bool turns_back(const tsm_point *p)
{
    return tsm_dot(tsm_sub(p[1], p[0]), tsm_sub(p[2], p[1])) <= 0;
}

static bool visit_pair(const tsm_join *join, uint32_t a, uint32_t b)
{
    uint32_t low = a < b ? a : b, high = a < b ? b : a;
    return (high == low + 1 && !turns_back(join->index->points + low)) ||
           join->visit(join->context, low, high);
}

/* Whether the line always advances in one direction, and so cannot touch itself. */
static bool always_advances(const tsm_point *points, uint32_t first, uint32_t end)
{
    tsm_point chord = tsm_sub(points[end], points[first]);
    bool advances = true;
    for (uint32_t i = first; i < end; i++) {
        tsm_point step = tsm_sub(points[i + 1], points[i]);
        advances &= tsm_dot(step, chord) > 1.1 * TSM_JOIN_MOST_SINE * fabs(tsm_cross(step, chord));
    }
    return advances;
}

static bool join_leaves(const tsm_join *join, const tsm_leaf *a, const tsm_leaf *b, double reach)
{
    const tsm_point *points = join->index->points;
    if ((a == b || a->end == b->first) && always_advances(points, a->first, b->end))
        return true;
    if (b->end == a->first && always_advances(points, b->first, a->end))
        return true;
    selection from_a, from_b;
    select_segments(&from_a, points, a, tsm_box_grow(b->box, reach));
    if (from_a.count == 0)
        return true;
    select_segments(&from_b, points, b, tsm_box_grow(a->box, reach));
    for (int i = 0; i < from_a.count; i++) {
        tsm_box box = tsm_box_grow(from_a.box[i], reach);
        for (int j = a == b ? i + 1 : 0; j < from_b.count; j++)
            if (tsm_boxes_meet(box, from_b.box[j]) &&
                !visit_pair(join, from_a.segment[i], from_b.segment[j]))
                return false;
    }
    return true;
}

bool tsm_join_leaf(const tsm_join *join, size_t leaf, double reach)
{
    const tsm_leaf *leaves = join->index->leaves, *own = &leaves[leaf], *other;
    tsm_search search;
    tsm_search_start(&search, join->index, tsm_box_grow(own->box, reach), 0, TSM_NO_LINE);
    if (own->is_bundled) {
        const tsm_point *ends = join->index->points + own->first;
        search.box = own->box;
        search.reach2 = 2 * reach * reach; /* to the corners of the grown box */
        tsm_search_along(&search, ends[0], ends[1]);
        search.query.has_cone[0] = search.query.has_cone[1] = join->skips_shared_ends && reach == 0;
    }
    while ((other = tsm_search_next(&search)))
        if ((other >= own || (join->chosen && !join->chosen[other - leaves])) &&
            !join_leaves(join, own, other, reach))
            return false;
    return true;
}
