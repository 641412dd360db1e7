#include "geom/index.h"

#include "base/thread_pool.h"
#include "base/vectorized.h"

#define IS_LEAF 0x80000000U
#define IS_BUNDLE 0x40000000U

/* Leaves are a bundle if their boxes cover the box of them all more often than this. */
#define MOST_OVERLAP 12

_Static_assert(TSM_BUNDLE_DEPTH + TSM_BUNDLE_LEAF_SEGMENTS <= TSM_INDEX_DEPTH * TSM_INDEX_FANOUT,
               "a search's stack must hold a way down the tree of bundles");

enum { LEAST_SHARED_RUN = 2048 }; /* a power of two */

/* The children's boxes lie side by side, so that the compiler can test them all at once. */
struct tsm_index_node {
    double low_x[TSM_INDEX_FANOUT], low_y[TSM_INDEX_FANOUT];
    double high_x[TSM_INDEX_FANOUT], high_y[TSM_INDEX_FANOUT];
    uint32_t child[TSM_INDEX_FANOUT]; /* a node, or IS_LEAF and a leaf */
    uint32_t line[TSM_INDEX_FANOUT];  /* the only line below the child, or TSM_MIXED_LINES */
    int count;
};

typedef struct {
    tsm_box box;
    uint32_t child, line;
} branch;

/* Only work on many leaves is worth a look at the clock. */
static bool must_stop(tsm_progress *progress, size_t leaves)
{
    return leaves >= 4096 && tsm_progress_poll(progress) != TSM_OK;
}

static double centre(const tsm_leaf *leaf, bool in_x)
{
    return in_x ? leaf->box.low.x + leaf->box.high.x : leaf->box.low.y + leaf->box.high.y;
}

/* Judged from a sample: a wrong choice costs a little speed and nothing else. */
static bool is_wider_than_tall(const tsm_leaf *leaves, size_t count)
{
    tsm_box box = leaves[0].box;
    for (size_t i = 0; i < count; i += 1 + count / 32)
        box = tsm_box_join(box, leaves[i].box);
    return box.high.x - box.low.x > box.high.y - box.low.y;
}

/* Quickselect: moves the `cut` leaves with the lowest centres to the front. */
static void part_leaves(tsm_leaf *leaves, size_t count, size_t cut)
{
    bool in_x = is_wider_than_tall(leaves, count);
    uint64_t random = count;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        random = random * 6364136223846793005U + 1442695040888963407U;
        uint32_t pick = (uint32_t)(random >> 33) % (uint32_t)(high - low + 1);
        double pivot = centre(&leaves[low + pick], in_x);
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (centre(&leaves[i], in_x) < pivot)
                i++;
            while (centre(&leaves[j], in_x) > pivot)
                j--;
            if (i <= j) {
                tsm_leaf swapped = leaves[i];
                leaves[i++] = leaves[j];
                leaves[j--] = swapped;
            }
        }
        if ((ptrdiff_t)cut <= j)
            high = j;
        else if ((ptrdiff_t)cut >= i)
            low = i;
        else
            return;
    }
}

/* Orders the leaves so that every aligned run of 2^k of them is compact. Cutting by rank, unlike a
 * space-filling curve on a grid, is not upset by one feature far from the rest. */
static void arrange_leaves(tsm_leaf *leaves, size_t count, size_t least_run, tsm_progress *progress)
{
    while (count > least_run && !must_stop(progress, count)) {
        size_t cut = least_run;
        while (2 * cut < count)
            cut *= 2;
        part_leaves(leaves, count, cut);
        arrange_leaves(leaves + cut, count - cut, least_run, progress);
        count = cut;
    }
}

typedef struct {
    const tsm_index *index;
    size_t run; /* leaves for each task */
    tsm_progress *progress;
} arrangement;

static tsm_status arrange_run(void *context, size_t task, unsigned worker)
{
    const arrangement *a = context;
    size_t first = task * a->run, left = a->index->boxed_count - first;
    (void)worker;
    arrange_leaves(a->index->leaves + first, left < a->run ? left : a->run, TSM_INDEX_FANOUT,
                   a->progress);
    return TSM_OK;
}

/* The first cuts make a few runs for each thread. */
static bool arrange_on(unsigned threads, const tsm_index *index, tsm_progress *progress)
{
    arrangement a = {index, LEAST_SHARED_RUN, progress};
    if (threads == 1 || index->boxed_count <= a.run) {
        arrange_leaves(index->leaves, index->boxed_count, TSM_INDEX_FANOUT, progress);
        return true;
    }
    while (a.run * 4 * threads < index->boxed_count)
        a.run *= 2;
    arrange_leaves(index->leaves, index->boxed_count, a.run, progress);
    return tsm_pool_run(threads, (index->boxed_count + a.run - 1) / a.run, arrange_run, &a,
                        progress) == TSM_OK;
}

/* The subtree over the leaves from `first`, of which it takes `width` at most. */
static branch build_branch(tsm_index *index, size_t first, size_t width, tsm_progress *progress)
{
    const tsm_leaf *leaf = &index->leaves[first];
    if (width == 1)
        return (branch){leaf->box, IS_LEAF | (uint32_t)first, leaf->line};
    branch whole = {leaf->box, (uint32_t)index->node_count++, leaf->line};
    tsm_index_node *node = &index->nodes[whole.child];
    *node = (tsm_index_node){.count = 0};
    if (must_stop(progress, width))
        return whole;
    width /= TSM_INDEX_FANOUT;
    for (int i = 0; i < TSM_INDEX_FANOUT && first < index->boxed_count; i++, first += width) {
        branch part = build_branch(index, first, width, progress);
        node->low_x[i] = part.box.low.x;
        node->low_y[i] = part.box.low.y;
        node->high_x[i] = part.box.high.x;
        node->high_y[i] = part.box.high.y;
        node->child[i] = part.child;
        node->line[i] = part.line;
        node->count++;
        whole.box = tsm_box_join(whole.box, part.box);
        if (part.line != whole.line)
            whole.line = TSM_MIXED_LINES;
    }
    return whole;
}

static void add_leaves(tsm_index *index, uint32_t line, uint32_t first, uint32_t last)
{
    for (; first < last; first += TSM_LEAF_SEGMENTS) {
        uint32_t end = last - first > TSM_LEAF_SEGMENTS ? first + TSM_LEAF_SEGMENTS : last;
        index->leaves[index->leaf_count++] = (tsm_leaf){
            tsm_box_around(index->points + first, end - first + 1), first, end, line, false};
    }
}

/* The box of a run of leaves, and the sum of the areas of their own boxes. */
typedef struct {
    tsm_box box;
    double area;
} cover;

static double box_area(tsm_box box)
{
    return (box.high.x - box.low.x) * (box.high.y - box.low.y);
}

/* In each aligned run whose leaves overlap too much, marks those that are not short among them. */
static cover mark_bundles(tsm_leaf *leaves, size_t count)
{
    cover all = {leaves->box, 0};
    size_t width = 1;
    while (width * TSM_INDEX_FANOUT < count)
        width *= TSM_INDEX_FANOUT;
    for (size_t i = 0; i < count; i += width) {
        cover part = width == 1 ? (cover){leaves[i].box, box_area(leaves[i].box)}
                                : mark_bundles(leaves + i, count - i < width ? count - i : width);
        all = (cover){tsm_box_join(all.box, part.box), all.area + part.area};
    }
    if (all.area <= MOST_OVERLAP * box_area(all.box))
        return all;
    double least = all.area / (double)count / 2;
    for (size_t i = 0; i < count; i++)
        leaves[i].is_bundled |=
            tsm_length2(tsm_sub(leaves[i].box.high, leaves[i].box.low)) >= least;
    return (cover){all.box, 0};
}

typedef TSM_ARRAY(tsm_bundle_segment) segment_list;

/* Lists the leaf's segments for the tree of bundles, unless one is a point and has no direction. */
static bool take_segments(const tsm_point *points, tsm_leaf *leaf, segment_list *list)
{
    for (uint32_t i = leaf->first; leaf->is_bundled && i < leaf->end; i++)
        leaf->is_bundled = tsm_length2(tsm_sub(points[i + 1], points[i])) > DBL_MIN &&
                           list->count < TSM_BUNDLE_MOST_SEGMENTS - TSM_LEAF_SEGMENTS;
    for (uint32_t i = leaf->first; leaf->is_bundled && i < leaf->end; i++)
        if (!TSM_PUSH(*list, ((tsm_bundle_segment){i, leaf->line})))
            return false;
    return true;
}

/* Replaces the marked leaves by one for each of their segments, after all the others. */
static bool replace_leaves(tsm_index *index, const segment_list *list)
{
    tsm_leaf *leaves = tsm_alloc(index->leaf_count + list->count, sizeof *leaves);
    if (!leaves)
        return false;
    size_t count = 0;
    for (size_t i = 0; i < index->leaf_count; i++)
        if (!index->leaves[i].is_bundled)
            leaves[count++] = index->leaves[i];
    index->boxed_count = count;
    for (const tsm_bundle_segment *s = list->at; s < list->at + list->count; s++)
        leaves[count++] = (tsm_leaf){tsm_box_around(index->points + s->first, 2), s->first,
                                     s->first + 1, s->line, true};
    free(index->leaves);
    index->leaves = leaves;
    index->leaf_count = count;
    return true;
}

/* Moves any bundles among the arranged leaves into their own tree, and arranges the rest anew. */
static bool set_bundles_apart(unsigned threads, tsm_index *index, tsm_progress *progress)
{
    segment_list list = {0};
    bool ok = true;
    mark_bundles(index->leaves, index->leaf_count);
    for (size_t i = 0; ok && i < index->leaf_count; i++)
        ok = take_segments(index->points, &index->leaves[i], &list);
    if (ok && list.count)
        ok = tsm_bundle_build(&index->bundles, index->points, list.at, (uint32_t)list.count,
                              progress) &&
             replace_leaves(index, &list) && arrange_on(threads, index, progress);
    free(list.at);
    return ok;
}

static bool build(unsigned threads, tsm_index *index, const tsm_point *points,
                  const uint32_t *starts, size_t line_count, bool finds_bundles,
                  tsm_progress *progress)
{
    size_t most = line_count + starts[line_count] / TSM_LEAF_SEGMENTS;
    *index = (tsm_index){.points = points};
    index->leaves = tsm_alloc(most, sizeof *index->leaves);
    size_t width = TSM_INDEX_FANOUT, levels = 1;
    for (; width < most; width *= TSM_INDEX_FANOUT)
        levels++;
    index->nodes = tsm_alloc(most / (TSM_INDEX_FANOUT - 1) + levels, sizeof *index->nodes);
    bool ok = index->leaves && index->nodes;
    for (uint32_t line = 0; ok && line < line_count; line++) {
        if (starts[line + 1] > starts[line])
            add_leaves(index, line, starts[line], starts[line + 1] - 1);
        ok = tsm_progress_step(progress, line) == TSM_OK;
    }
    index->boxed_count = index->leaf_count;
    if (ok && index->leaf_count)
        ok = arrange_on(threads, index, progress) &&
             (!finds_bundles || set_bundles_apart(threads, index, progress));
    if (ok && index->boxed_count) {
        build_branch(index, 0, width, progress);
        ok = !must_stop(progress, width);
    }
    if (!ok)
        tsm_index_free(index);
    return ok;
}

bool tsm_index_build_on(unsigned threads, tsm_index *index, const tsm_point *points,
                        const uint32_t *starts, size_t line_count, tsm_progress *progress)
{
    return build(threads, index, points, starts, line_count, true, progress);
}

bool tsm_index_build(tsm_index *index, const tsm_point *points, const uint32_t *starts,
                     size_t line_count, tsm_progress *progress)
{
    return build(1, index, points, starts, line_count, true, progress);
}

bool tsm_index_build_of_boxes(tsm_index *index, const tsm_point *corners, const uint32_t *starts,
                              size_t count, tsm_progress *progress)
{
    return build(1, index, corners, starts, count, false, progress);
}

void tsm_index_free(tsm_index *index)
{
    free(index->leaves);
    free(index->nodes);
    free(index->bundles.at);
    *index = (tsm_index){0};
}

static void push(tsm_search *search, uint32_t child, double distance2)
{
    search->stack[search->depth].distance2 = distance2;
    search->stack[search->depth++].child = child;
}

void tsm_search_start(tsm_search *search, const tsm_index *index, tsm_box box, double reach2,
                      uint32_t skipped_line)
{
    search->index = index;
    search->box = box;
    search->reach2 = reach2;
    search->skipped_line = skipped_line;
    search->facing = (tsm_point){0, 0};
    search->query.is_line = false;
    search->depth = 0;
    if (index->bundles.count)
        push(search, IS_BUNDLE, 0);
    if (index->node_count)
        push(search, 0, 0);
}

/* Puts the children that lie behind the search's box out of reach. */
static void pass_over_behind(const tsm_search *search, const tsm_index_node *node,
                             double *restrict distance2)
{
    tsm_point facing = search->facing;
    const double *x = facing.x > 0 ? node->high_x : node->low_x,
                 *y = facing.y > 0 ? node->high_y : node->low_y;
    tsm_point back = {facing.x > 0 ? search->box.low.x : search->box.high.x,
                      facing.y > 0 ? search->box.low.y : search->box.high.y};
    for (int i = 0; i < TSM_INDEX_FANOUT; i++)
        distance2[i] += tsm_dot(tsm_sub((tsm_point){x[i], y[i]}, back), facing) < 0 ? INFINITY : 0;
}

/* Stacks the children that are within reach, the nearest on top. */
static void open_node(tsm_search *search, const tsm_index_node *node)
{
    double distance2[TSM_INDEX_FANOUT];
    tsm_box box = search->box;
    for (int i = 0; i < TSM_INDEX_FANOUT; i++)
        distance2[i] = tsm_box_distance2(
            box, (tsm_box){{node->low_x[i], node->low_y[i]}, {node->high_x[i], node->high_y[i]}});
    if (search->facing.x != 0 || search->facing.y != 0)
        pass_over_behind(search, node, distance2);
    int near[TSM_INDEX_FANOUT], count = 0, base = search->depth;
    for (int i = 0; i < node->count; i++) {
        near[count] = i;
        count += (distance2[i] <= search->reach2) & (node->line[i] != search->skipped_line);
    }
    for (int k = 0; k < count; k++) {
        int i = near[k], at = base + k;
        for (; at > base && search->stack[at - 1].distance2 < distance2[i]; at--)
            search->stack[at] = search->stack[at - 1];
        search->stack[at].distance2 = distance2[i];
        search->stack[at].child = node->child[i];
    }
    search->depth += count;
}

/* Stacks a node's leaves, or its two children with the nearer on top. */
static void open_bundle(tsm_search *search, const tsm_bundle_node *node, double node_distance2)
{
    const tsm_index *index = search->index;
    if (!node->children) {
        uint32_t first = (uint32_t)index->boxed_count + node->first;
        for (uint32_t i = first; i < first + node->count; i++)
            if (index->leaves[i].line != search->skipped_line)
                push(search, IS_LEAF | i,
                     tsm_max(node_distance2, tsm_box_distance2(search->box, index->leaves[i].box)));
        return;
    }
    const tsm_bundle_node *child = index->bundles.at + node->children;
    double distance2[2];
    for (int i = 0; i < 2; i++)
        distance2[i] = tsm_bundle_distance2(child + i, search->box, &search->query, search->reach2);
    for (uint32_t k = 0, i = distance2[1] > distance2[0]; k < 2; k++, i ^= 1)
        if (distance2[i] <= search->reach2 && child[i].line != search->skipped_line)
            push(search, IS_BUNDLE | (node->children + i), distance2[i]);
}

TSM_VECTORIZED const tsm_leaf *tsm_search_next(tsm_search *search)
{
    while (search->depth > 0) {
        search->depth--;
        uint32_t child = search->stack[search->depth].child;
        double distance2 = search->stack[search->depth].distance2;
        if (distance2 > search->reach2)
            continue;
        if (child & IS_LEAF)
            return &search->index->leaves[child & ~IS_LEAF];
        if (child & IS_BUNDLE)
            open_bundle(search, &search->index->bundles.at[child & ~IS_BUNDLE], distance2);
        else
            open_node(search, &search->index->nodes[child]);
    }
    return NULL;
}
