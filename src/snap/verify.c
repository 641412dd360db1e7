/* Finds where the draft harms a feature, and freezes those places.
 *
 * A feature stays valid, and a line simple, if no path shrinks away or turns inside out, its paths
 * have no contact that they did not have, and no part of one has come to another side of a ring.
 */
#include "geom/predicates.h"
#include "snap/metric.h"
#include "snap/pass.h"

/* A path keeps this share of its area or length, at least. */
#define LEAST_SIZE 0.25

/* At first, of two segments in contact only the one that moved more is frozen. Later both are, with
 * twice as many neighbours each time, so that a fault cannot creep along an edge for long. */
enum { GENTLE_ATTEMPTS = 2 };

typedef struct {
    tsm_snap_pass *pass;
    tsm_index index, old_index; /* their lines are the paths */
    uint32_t *path_of;          /* for each vertex of the draft */
} verifier;

/* Freezes the edge's segments between two positions, with a margin that grows with each attempt. */
static void freeze_between(tsm_snap_pass *pass, uint32_t edge, double from, double to)
{
    double margin = pass->attempt < GENTLE_ATTEMPTS ? 0 : ldexp(1, pass->attempt - GENTLE_ATTEMPTS);
    double segments = tsm_graph_segments(&pass->graph, edge);
    uint32_t first = (uint32_t)tsm_clamp(from - margin, 0, segments - 1);
    uint32_t end = (uint32_t)tsm_clamp(ceil(to + margin), first + 1, segments);
    memset(pass->is_frozen + pass->graph.starts[edge] + first, true, end - first);
    pass->has_faults = true;
}

void tsm_snap_freeze(tsm_snap_pass *pass, uint32_t first, uint32_t last)
{
    const tsm_route_step *steps = pass->steps.at;
    freeze_between(pass, steps[first].edge, steps[first].from, steps[last].to);
}

void tsm_snap_freeze_edge(tsm_snap_pass *pass, uint32_t edge)
{
    freeze_between(pass, edge, 0, INFINITY);
}

double tsm_path_size(tsm_path_kind kind, const tsm_point *points, size_t count)
{
    double length = tsm_path_length(points, count);
    if (kind != TSM_PATH_CLOSED)
        return length;
    double area = tsm_ring_twice_area(points, count);
    return fabs(area) > 64 * DBL_EPSILON * length * length ? area : 0;
}

/* Freezes a changed path that has shrunk too much or turned inside out. */
static void check_size(tsm_snap_pass *pass, size_t p)
{
    const tsm_path *path = &pass->layer->paths.at[p];
    const tsm_point *points = pass->draft.vertices.points.at + pass->draft.starts[p];
    size_t count = pass->draft.starts[p + 1] - pass->draft.starts[p];
    bool is_changed = false;
    for (uint32_t u = pass->graph.first_use[p]; u < pass->graph.first_use[p + 1]; u++) {
        const tsm_snap_edge *route = &pass->edges[pass->graph.uses[u].edge];
        for (uint32_t s = route->first_step; s < route->end_step && !is_changed; s++)
            is_changed = pass->steps.at[s].is_new;
    }
    if (!is_changed)
        return;
    double size = tsm_path_size(path->kind, points, count);
    if (count >= (path->kind == TSM_PATH_CLOSED ? 4U : 2U) && pass->sizes[p] != 0 &&
        size / pass->sizes[p] >= LEAST_SIZE)
        return;
    for (uint32_t u = pass->graph.first_use[p]; u < pass->graph.first_use[p + 1]; u++)
        tsm_snap_freeze_edge(pass, pass->graph.uses[u].edge);
}

/* Segments of spots and of collapsed paths have no route behind them. */
static bool is_point(const tsm_snap_pass *pass, uint32_t segment)
{
    return tsm_same(pass->draft.vertices.points.at[segment],
                    pass->draft.vertices.points.at[segment + 1]);
}

/* How far a segment of the draft has moved; below 0 if not in this pass. */
static double move_of(const tsm_snap_pass *pass, uint32_t segment)
{
    if (is_point(pass, segment))
        return -1;
    const tsm_route_step *ends = pass->steps.at + pass->draft.histories.at[segment].step;
    return ends[0].is_new || ends[1].is_new ? tsm_max(ends[0].move, ends[1].move) : -1;
}

static void freeze_segment(tsm_snap_pass *pass, uint32_t segment)
{
    uint32_t step = pass->draft.histories.at[segment].step;
    tsm_snap_freeze(pass, step, step + 1);
}

static uint32_t feature_of(const verifier *v, uint32_t path)
{
    return v->pass->layer->paths.at[path].feature;
}

/* Whether two vertices stand for a common place of the old graph. */
static bool were_together(const uint32_t a[2], const uint32_t b[2])
{
    return a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1];
}

/* Whether two segments meet only as they did before: all along, or at one vertex. */
static bool is_old_contact(const tsm_draft *draft, uint32_t a, uint32_t b)
{
    const tsm_point *p = draft->vertices.points.at;
    const tsm_vertex_history *histories = draft->histories.at;
    for (uint32_t i = 0; i < 2; i++)
        for (uint32_t j = 0; j < 2; j++)
            if (were_together(histories[a + i].origins, histories[b + j].origins) &&
                tsm_same(p[a + i], p[b + j]) &&
                !tsm_segments_double_back(p[a + 1 - i], p[a + i], p[b + 1 - j]))
                return true;
    return histories[a].step == histories[b].step;
}

/* Freezes two segments of one feature that have newly come to meet. */
static bool check_contact(void *context, uint32_t a, uint32_t b)
{
    const verifier *v = context;
    tsm_snap_pass *pass = v->pass;
    if (feature_of(v, v->path_of[a]) != feature_of(v, v->path_of[b]))
        return true;
    const tsm_point *p = pass->draft.vertices.points.at;
    double moves[2] = {move_of(pass, a), move_of(pass, b)}, most = tsm_max(moves[0], moves[1]);
    if (most < 0 || is_old_contact(&pass->draft, a, b) ||
        !tsm_segments_meet(p[a], p[a + 1], p[b], p[b + 1]))
        return true;
    for (int i = 0; i < 2; i++)
        if (moves[i] >= (pass->attempt < GENTLE_ATTEMPTS ? most : 0))
            freeze_segment(pass, i ? b : a);
    return true;
}

static bool is_sibling_ring(const verifier *v, uint32_t path, uint32_t other)
{
    return feature_of(v, other) == feature_of(v, path) &&
           v->pass->layer->paths.at[other].kind == TSM_PATH_CLOSED;
}

/* Only what is this near to a ring can have changed sides. */
static bool has_sibling_near(const verifier *v, uint32_t path, tsm_point p)
{
    double reach2 = tsm_metric_reach2(tsm_metric_at(v->pass->globe, p), 4 * v->pass->distance);
    tsm_search search;
    tsm_search_start(&search, &v->index, (tsm_box){p, p}, reach2, path);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));)
        if (is_sibling_ring(v, path, leaf->line))
            return true;
    return false;
}

/* A hash of the set of the feature's other rings that hold the middle of the segment. */
static uint64_t rings_around(const verifier *v, const tsm_index *index, uint32_t path,
                             const tsm_point segment[2])
{
    tsm_point middle = tsm_flush_tiny(tsm_scale(tsm_add(segment[0], segment[1]), 0.5));
    tsm_box ray = {middle, {2 * TSM_LARGEST_COORDINATE, middle.y}};
    tsm_search search;
    tsm_search_start(&search, index, ray, 0, path);
    uint64_t rings = 0;
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        if (!is_sibling_ring(v, path, leaf->line))
            continue;
        uint64_t hash = (leaf->line + (uint64_t)1) * 0x9E3779B97F4A7C15U;
        for (const tsm_point *p = index->points + leaf->first; p < index->points + leaf->end; p++)
            if ((p[0].y > middle.y) != (p[1].y > middle.y) &&
                tsm_orient(p[0], p[1], middle) == (p[1].y > middle.y ? 1 : -1))
                rings ^= (hash ^ hash >> 29) * 0xBF58476D1CE4E5B9U;
    }
    return rings;
}

static bool index_old_paths(verifier *v)
{
    const tsm_layer *layer = v->pass->layer;
    uint32_t *starts = tsm_alloc(layer->paths.count + 1, sizeof *starts);
    if (!starts)
        return false;
    for (size_t p = 0; p < layer->paths.count; p++)
        starts[p] = layer->paths.at[p].first;
    starts[layer->paths.count] = (uint32_t)layer->vertices.points.count;
    bool ok = tsm_index_build(&v->old_index, layer->vertices.points.at, starts, layer->paths.count,
                              v->pass->progress);
    free(starts);
    return ok;
}

/* Freezes what the feature has near the edge: either may be what moved. */
static void freeze_around(tsm_snap_pass *pass, uint32_t edge)
{
    tsm_box box = tsm_box_around(tsm_graph_points(&pass->graph, edge),
                                 tsm_graph_segments(&pass->graph, edge) + 1);
    tsm_search search;
    tsm_search_start(&search, &pass->graph.index, box,
                     tsm_metric_reach2(tsm_metric_at(pass->globe, box.low), 2 * pass->distance),
                     TSM_NO_LINE);
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        uint32_t start = pass->graph.starts[leaf->line];
        if (!tsm_share_no_feature(&pass->owners, edge, leaf->line))
            freeze_between(pass, leaf->line, leaf->first - start, leaf->end - start);
    }
}

/* Freezes the edges of a ring that have come to another side of one of its feature's rings. An edge
 * that crosses none of them is on one side of each, so any segment tells. */
static bool check_sides(verifier *v, uint32_t path)
{
    tsm_snap_pass *pass = v->pass;
    uint32_t feature = feature_of(v, path);
    if (pass->layer->paths.at[path].kind != TSM_PATH_CLOSED ||
        !((path > 0 && feature_of(v, path - 1) == feature) ||
          (path + 1 < pass->layer->paths.count && feature_of(v, path + 1) == feature)))
        return true;
    for (uint32_t i = pass->draft.starts[path]; i + 1 < pass->draft.starts[path + 1]; i++) {
        uint32_t step = pass->draft.histories.at[i].step, edge = pass->steps.at[step].edge;
        const tsm_snap_edge *route = &pass->edges[edge];
        if (step != (route->first_step + route->end_step) / 2 - 1 ||
            !has_sibling_near(v, path, pass->steps.at[step].at))
            continue;
        if (!v->old_index.leaves && !index_old_paths(v))
            return false;
        const tsm_point *old =
            tsm_graph_points(&pass->graph, edge) + tsm_graph_segments(&pass->graph, edge) / 2;
        if (rings_around(v, &v->old_index, path, old) !=
            rings_around(v, &v->index, path, pass->draft.vertices.points.at + i))
            freeze_around(pass, edge);
    }
    return true;
}

static tsm_status check_paths(verifier *v)
{
    tsm_snap_pass *pass = v->pass;
    tsm_status status = TSM_OK;
    for (uint32_t p = 0; p < pass->layer->paths.count && status == TSM_OK; p++) {
        for (uint32_t i = pass->draft.starts[p]; i < pass->draft.starts[p + 1]; i++)
            v->path_of[i] = p;
        if (pass->layer->paths.at[p].kind == TSM_PATH_SPOT)
            continue;
        check_size(pass, p);
        bool is_collapsed = pass->draft.starts[p + 1] - pass->draft.starts[p] < 4;
        status = is_collapsed || check_sides(v, p) ? tsm_progress_step(pass->progress, p)
                                                   : TSM_ERROR_MEMORY;
    }
    return status;
}

static tsm_status check_contacts(verifier *v)
{
    tsm_index *index = &v->index;
    bool *is_changed = tsm_alloc_zeroed(index->leaf_count, sizeof *is_changed);
    if (!is_changed)
        return TSM_ERROR_MEMORY;
    for (size_t i = 0; i < index->leaf_count; i++) {
        const tsm_leaf *leaf = &index->leaves[i];
        for (uint32_t s = leaf->first; s < leaf->end; s++)
            is_changed[i] |= move_of(v->pass, s) >= 0;
    }
    tsm_status status = TSM_OK;
    for (size_t i = 0; i < index->leaf_count && status == TSM_OK; i++) {
        if (is_changed[i])
            (void)tsm_join_leaf(&(tsm_join){index, is_changed, check_contact, v, false}, i, 0);
        status = tsm_progress_step(v->pass->progress, i);
    }
    free(is_changed);
    return status;
}

tsm_status tsm_snap_verify(tsm_snap_pass *pass)
{
    const tsm_points *points = &pass->draft.vertices.points;
    verifier v = {.pass = pass, .path_of = tsm_alloc(points->count, sizeof *v.path_of)};
    tsm_status status = TSM_ERROR_MEMORY;
    if (v.path_of && tsm_index_build(&v.index, points->at, pass->draft.starts,
                                     pass->layer->paths.count, pass->progress))
        status = check_paths(&v);
    if (status == TSM_OK)
        status = check_contacts(&v);
    tsm_index_free(&v.index);
    tsm_index_free(&v.old_index);
    free(v.path_of);
    return status;
}
