/* Between two cells of the same edge the border runs in along a Voronoi edge and out again. Where
 * that ends in a corner of the input it is a tree, and shows as a vertex between two equal ones.
 *
 * The input between the two visits to a vertex is what a curve that passes there has cut off. So a
 * leaf is cut back for as long as all of that input stays within reach: the offset spikes of
 * Heimlich and Held, as Held and Kaaser describe them.
 */
#include "zone/border.h"

/* A vertex of the border that has been kept so far. */
typedef struct {
    tsm_border_vertex vertex; /* with the position of the first visit */
    double spread;            /* at least the distance to any input that is cut off there */
} kept_vertex;

typedef struct {
    const tsm_zone *zone;
    double reach;
    kept_vertex *stack;
    size_t count;
} pruning;

/* How far along from `tip` to `root`, up to 1, the input's vertex stays within reach. */
static double share_in_reach(tsm_point tip, tsm_point root, tsm_point input, double reach)
{
    tsm_point along = tsm_sub(root, tip), offset = tsm_sub(tip, input);
    double a = tsm_length2(along), b = tsm_dot(along, offset);
    double discriminant = b * b - a * (tsm_length2(offset) - reach * reach);
    return discriminant > 0 ? tsm_clamp((sqrt(discriminant) - b) / a, 0, 1) : 0;
}

/* Removes the leaf on top of the stack, or else shortens it. `again` is the second visit to the
 * vertex under it. */
static bool cut_leaf(pruning *p, tsm_border_vertex again)
{
    kept_vertex *leaf = &p->stack[p->count - 1], *root = leaf - 1;
    double spread = leaf->spread + tsm_distance(leaf->vertex.at, again.at), share = 1;
    if (spread > p->reach) {
        spread = again.clearance;
        for (uint32_t i = (uint32_t)ceil(root->vertex.position); i <= again.position; i++) {
            tsm_point input = tsm_zone_vertex(p->zone, i);
            double distance = tsm_distance(input, again.at);
            spread = tsm_max(spread, distance);
            if (distance > p->reach)
                share = tsm_min(share, share_in_reach(leaf->vertex.at, again.at, input, p->reach));
        }
    }
    if (share < 1) {
        leaf->vertex.at = tsm_lerp(leaf->vertex.at, again.at, share);
        return false;
    }
    root->spread = tsm_max(root->spread, spread);
    p->count--;
    return true;
}

/* Pushes the vertex on the stack, unless it repeats the top or closes a leaf that can be
 * removed. */
static void add_vertex(pruning *p, tsm_border_vertex vertex)
{
    if (p->count > 0 && tsm_same(p->stack[p->count - 1].vertex.at, vertex.at))
        return;
    if (p->count > 1 && tsm_same(p->stack[p->count - 2].vertex.at, vertex.at) &&
        cut_leaf(p, vertex))
        return;
    p->stack[p->count++] = (kept_vertex){vertex, vertex.clearance};
}

/* Where to start a cyclic border. No tree reaches over the vertex that is farthest from the
 * edge. */
static size_t find_widest(const tsm_border_vertices *vertices)
{
    size_t widest = 0;
    for (size_t i = 1; i < vertices->count; i++)
        if (vertices->at[i].clearance > vertices->at[widest].clearance)
            widest = i;
    return widest;
}

/* Whether to leave a vertex out. Where two sides are drawn back, the node between them would be
 * left as a tooth. */
static bool is_tooth(const pruning *p, size_t i)
{
    return i > 0 && i + 1 < p->count && p->stack[i - 1].vertex.is_drawn_back &&
           !p->stack[i].vertex.is_drawn_back && p->stack[i + 1].vertex.is_drawn_back;
}

tsm_status tsm_border_prune(tsm_border_vertices *vertices, const tsm_zone *zone, bool is_cyclic,
                            double reach, tsm_progress *progress)
{
    size_t count = vertices->count, start = is_cyclic ? find_widest(vertices) : 0;
    pruning p = {zone, reach, tsm_alloc(count + 1, sizeof *p.stack), 0};
    tsm_status status = p.stack && TSM_RESERVE(*vertices, count + 1) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = start; i < start + count + is_cyclic && status == TSM_OK; i++) {
        tsm_border_vertex vertex = vertices->at[i < count ? i : i - count];
        vertex.position += i < count ? 0 : zone->segments;
        add_vertex(&p, vertex);
        status = tsm_progress_step(progress, i);
    }
    vertices->count = 0;
    for (size_t i = 0; i < p.count; i++)
        if (!is_tooth(&p, i))
            vertices->at[vertices->count++] = p.stack[i].vertex;
    free(p.stack);
    return status;
}
