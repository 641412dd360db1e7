#include "round/segment_tree.h"

#include "geom/index.h"

static const tsm_box EMPTY = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};

/* The far end of the segment from a vertex; for a lone point, itself. */
static uint32_t far_end(const tsm_linework *work, uint32_t vertex)
{
    uint32_t after = work->vertices.at[vertex].after;
    return after == TSM_NO_VERTEX ? vertex : after;
}

static void fill_leaf(tsm_linework *work, uint32_t number, const tsm_leaf *leaf)
{
    work->first_of_leaf[number] = leaf->first;
    for (uint32_t v = leaf->first; v < leaf->end; v++) {
        work->vertices.at[v].leaf = number;
        work->vertices.at[v].sibling = v + 1 < leaf->end ? v + 1 : TSM_NO_VERTEX;
    }
}

/* The leaves are those of a static index, which has put near ones together. */
tsm_status tsm_segment_tree_build(tsm_linework *work, tsm_progress *progress)
{
    const tsm_unrounded *source = work->source;
    tsm_index index = {0};
    bool ok = tsm_index_build(&index, source->curves.points, source->starts, source->edge_count,
                              progress);
    for (work->leaves = 1; work->leaves < index.leaf_count;)
        work->leaves *= 2;
    ok = ok && (work->boxes = tsm_alloc(2 * work->leaves, sizeof *work->boxes)) &&
         (work->first_of_leaf = tsm_alloc(work->leaves, sizeof *work->first_of_leaf));
    for (uint32_t i = 0; ok && i < work->leaves; i++) {
        if (i < index.leaf_count)
            fill_leaf(work, i, &index.leaves[i]);
        else
            work->first_of_leaf[i] = TSM_NO_VERTEX;
    }
    if (ok)
        tsm_segment_tree_refit(work);
    tsm_index_free(&index);
    return ok ? TSM_OK : tsm_progress_failure(progress);
}

void tsm_segment_tree_refit(tsm_linework *work)
{
    tsm_vertex *v = work->vertices.at;
    for (size_t leaf = 0; leaf < work->leaves; leaf++) {
        tsm_box box = EMPTY;
        for (uint32_t *link = &work->first_of_leaf[leaf], i; (i = *link) != TSM_NO_VERTEX;) {
            if (v[i].is_dropped) {
                *link = v[i].sibling;
                continue;
            }
            box = tsm_box_join(box, tsm_box_of(v[i].at, v[far_end(work, i)].at));
            link = &v[i].sibling;
        }
        work->boxes[work->leaves + leaf] = box;
    }
    for (size_t node = work->leaves - 1; node > 0; node--)
        work->boxes[node] = tsm_box_join(work->boxes[2 * node], work->boxes[2 * node + 1]);
}

void tsm_segment_tree_update(tsm_linework *work, uint32_t vertex)
{
    const tsm_vertex *v = work->vertices.at;
    tsm_box box = tsm_box_of(v[vertex].at, v[far_end(work, vertex)].at);
    for (size_t node = work->leaves + v[vertex].leaf; node > 0; node /= 2) {
        tsm_box *own = &work->boxes[node];
        if (tsm_box_depth(*own, box.low) >= 0 && tsm_box_depth(*own, box.high) >= 0)
            return;
        *own = tsm_box_join(*own, box);
    }
}

/* A box, cut down to a strip along a line. */
typedef struct {
    tsm_box box;
    tsm_point origin, along;
    double width; /* to either side, times the length of `along` */
} strip;

static bool strip_meets(const strip *s, tsm_box box)
{
    if (box.low.x > s->box.high.x || box.high.x < s->box.low.x || box.low.y > s->box.high.y ||
        box.high.y < s->box.low.y)
        return false;
    tsm_point half = tsm_scale(tsm_sub(box.high, box.low), 0.5);
    double middle = tsm_cross(s->along, tsm_add(tsm_sub(box.low, s->origin), half));
    return fabs(middle) <=
           s->width + 1.01 * (fabs(s->along.x) * half.y + fabs(s->along.y) * half.x);
}

static bool visit_leaf(const tsm_linework *work, size_t leaf, const strip *s, tsm_segment_fn visit,
                       void *context)
{
    const tsm_vertex *v = work->vertices.at;
    for (uint32_t from = work->first_of_leaf[leaf]; from != TSM_NO_VERTEX; from = v[from].sibling) {
        uint32_t to = far_end(work, from);
        if (!v[from].is_dropped && strip_meets(s, tsm_box_of(v[from].at, v[to].at)) &&
            !visit(context, from, to))
            return false;
    }
    return true;
}

bool tsm_segment_tree_visit(const tsm_linework *work, const tsm_point triangle[3], double margin,
                            tsm_segment_fn visit, void *context)
{
    strip s = {tsm_box_grow(tsm_box_around(triangle, 3), margin), triangle[0],
               tsm_sub(triangle[2], triangle[0]), 0};
    s.width = 1.01 * fabs(tsm_cross(s.along, tsm_sub(triangle[1], s.origin))) +
              2 * margin * tsm_length(s.along);
    for (size_t node = 1; node > 0;) {
        bool meets = strip_meets(&s, work->boxes[node]);
        if (meets && node < work->leaves) {
            node *= 2;
            continue;
        }
        if (meets && !visit_leaf(work, node - work->leaves, &s, visit, context))
            return false;
        while (node % 2) /* up from each second child, and on to the next branch */
            node /= 2;
        node += node > 0;
    }
    return true;
}
