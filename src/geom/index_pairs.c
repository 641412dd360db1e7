/* The index joined with itself. */
#include "geom/index.h"

typedef struct {
    tsm_box box[TSM_LEAF_SEGMENTS];
    uint32_t segment[TSM_LEAF_SEGMENTS];
    int count;
} selection;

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

/* Every product in the dot product has the right sign, so a true reversal is never missed. */
static bool turns_back(const tsm_point *p)
{
    return tsm_dot(tsm_sub(p[1], p[0]), tsm_sub(p[2], p[1])) <= 0;
}

static bool visit_pair(const tsm_point *points, uint32_t a, uint32_t b, tsm_pair_fn visit,
                       void *context)
{
    uint32_t low = a < b ? a : b, high = a < b ? b : a;
    return (high == low + 1 && !turns_back(points + low)) || visit(context, low, high);
}

/* A line that always advances in one direction cannot touch itself. */
static bool always_advances(const tsm_point *points, const tsm_leaf *leaf)
{
    tsm_point chord = tsm_sub(points[leaf->end], points[leaf->first]);
    bool advances = true;
    for (uint32_t i = leaf->first; i < leaf->end; i++) {
        tsm_point step = tsm_sub(points[i + 1], points[i]);
        advances &= tsm_dot(step, chord) > 1e-9 * fabs(tsm_cross(step, chord));
    }
    return advances;
}

static bool join_leaves(const tsm_point *points, const tsm_leaf *a, const tsm_leaf *b,
                        tsm_pair_fn visit, void *context)
{
    selection from_a, from_b;
    if (a == b && always_advances(points, a))
        return true;
    select_segments(&from_a, points, a, b->box);
    if (from_a.count == 0)
        return true;
    select_segments(&from_b, points, b, a->box);
    for (int i = 0; i < from_a.count; i++)
        for (int j = a == b ? i + 1 : 0; j < from_b.count; j++)
            if (tsm_boxes_meet(from_a.box[i], from_b.box[j]) &&
                !visit_pair(points, from_a.segment[i], from_b.segment[j], visit, context))
                return false;
    return true;
}

bool tsm_index_pairs(const tsm_index *index, size_t leaf, const bool *chosen, tsm_pair_fn visit, void *context)
{
    const tsm_leaf *own = &index->leaves[leaf], *other;
    tsm_search search;
    tsm_search_start(&search, index, own->box, 0, TSM_NO_LINE);
    while ((other = tsm_search_next(&search)))
        if ((other >= own || (chosen && !chosen[other - index->leaves])) && !join_leaves(index->points, own, other, visit, context))
            return false;
    return true;
}
