/* Cutting the paths at their junctions, and storing each run once. */
#include "graph/steps.h"

#include "base/sort.h"
#include "base/thread_pool.h"

enum { RUNS_PER_TASK = 2048 };

/* A path's run from junction to junction, before equal runs are merged into an edge. */
typedef struct {
    tsm_point key[2]; /* the edge's first segment, which no other edge has */
    uint32_t path, offset, segments, use;
    tsm_edge_kind kind;
    bool reversed;
    bool is_cut[2]; /* at its start and its end */
} run;

typedef TSM_ARRAY(run) runs;

/* The vertex that is `step` segments into the run. */
static tsm_point run_vertex(const tsm_layer *layer, const run *r, uint32_t step)
{
    const tsm_path *path = &layer->paths.at[r->path];
    uint32_t i = r->kind == TSM_EDGE_OBSTACLE ? 0 : r->offset + step;
    return layer->vertices.points.at[path->first + (i < path->count ? i : i - path->count + 1)];
}

static int compare_runs(const void *left, const void *right)
{
    const run *a = left, *b = right;
    int order = (a->kind == TSM_EDGE_OBSTACLE) - (b->kind == TSM_EDGE_OBSTACLE);
    order = order ? order : tsm_compare_segments(a->key, b->key);
    return order ? order : tsm_compare_numbers(a->use, b->use);
}

/* Adds the run, with the direction in which its first segment sorts lower. */
static bool add_run(runs *all, const tsm_layer *layer, run r)
{
    const tsm_point forward[2] = {run_vertex(layer, &r, 0), run_vertex(layer, &r, 1)};
    const tsm_point backward[2] = {run_vertex(layer, &r, r.segments),
                                   run_vertex(layer, &r, r.segments - 1)};
    r.reversed = tsm_compare_segments(backward, forward) < 0;
    memcpy(r.key, r.reversed ? backward : forward, sizeof r.key);
    r.use = (uint32_t)all->count;
    return TSM_PUSH(*all, r);
}

/* Adds the runs of one path. A ring without junctions is cut at its least vertex: more than once if
 * it laps itself. */
static bool cut_path(runs *all, const tsm_layer *layer, uint32_t number, const uint8_t *marks,
                     tsm_progress *progress)
{
    const tsm_path *path = &layer->paths.at[number];
    if (path->count == 0)
        return true;
    const tsm_point *points = layer->vertices.points.at + path->first;
    run r = {.path = number, .segments = 1, .kind = TSM_EDGE_OBSTACLE};
    marks += path->first;
    if (path->kind == TSM_PATH_SPOT)
        return marks[0] & TSM_ON_LINE || add_run(all, layer, r);

    uint32_t segments = path->count - 1, first = 0;
    while (first < segments && !(marks[first] & TSM_JUNCTION))
        first++;
    r.kind = first < segments ? TSM_EDGE_LINE : TSM_EDGE_RING;
    r.offset = first = first < segments ? first : (uint32_t)tsm_least_point(points, segments);
    for (uint32_t i = first + 1; i <= first + segments; i++) {
        uint32_t vertex = i > segments ? i - segments : i;
        if (r.kind == TSM_EDGE_LINE ? !(marks[vertex] & TSM_JUNCTION)
                                    : !tsm_same(points[vertex], points[first]))
            continue;
        r.segments = i - r.offset;
        r.is_cut[0] = marks[r.offset % segments] & TSM_CUT;
        r.is_cut[1] = marks[vertex] & TSM_CUT;
        if (!add_run(all, layer, r) || tsm_progress_step(progress, all->count) != TSM_OK)
            return false;
        r.offset = i;
    }
    return true;
}

/* Whether the sorted run i is the first of its edge. */
static bool starts_edge(const runs *all, size_t i)
{
    return i == 0 || tsm_compare_segments(all->at[i - 1].key, all->at[i].key) != 0;
}

static void add_edge(tsm_graph *graph, const tsm_layer *layer, const run *r)
{
    size_t edge = graph->edge_count++;
    graph->edges[edge] = (tsm_edge){.kind = r->kind,
                                    .feature = layer->paths.at[r->path].feature,
                                    .is_cut = {r->is_cut[r->reversed], r->is_cut[!r->reversed]}};
    graph->starts[edge + 1] = graph->starts[edge] + r->segments + 1;
}

typedef struct {
    tsm_graph *graph;
    const tsm_layer *layer;
    const runs *all;
} copying;

static tsm_status copy_points(void *context, size_t task, unsigned worker)
{
    const copying *c = context;
    (void)worker;
    for (size_t i = task * RUNS_PER_TASK; i < (task + 1) * RUNS_PER_TASK && i < c->all->count;
         i++) {
        if (!starts_edge(c->all, i))
            continue;
        const run *r = &c->all->at[i];
        tsm_point *points = c->graph->points + c->graph->starts[c->graph->uses[r->use].edge];
        for (uint32_t step = 0; step <= r->segments; step++)
            points[r->reversed ? r->segments - step : step] = run_vertex(c->layer, r, step);
    }
    return TSM_OK;
}

/* Sorts the runs, and makes an edge of each set of equal ones. The points are copied later. */
static bool merge_runs(tsm_graph *graph, const tsm_layer *layer, runs *all, tsm_progress *progress)
{
    size_t edges = 0, points = 0;
    if (!TSM_SORT_CANCELLABLE(*all, compare_runs, progress))
        return false;
    for (size_t i = 0; i < all->count; i++) {
        if (starts_edge(all, i)) {
            edges++;
            points += all->at[i].segments + 1;
        }
    }
    graph->edges = tsm_alloc(edges, sizeof *graph->edges);
    graph->starts = tsm_alloc_zeroed(edges + 1, sizeof *graph->starts);
    graph->points = tsm_alloc(points, sizeof *graph->points);
    graph->uses = tsm_alloc(all->count, sizeof *graph->uses);
    if (!graph->edges || !graph->starts || !graph->points || !graph->uses)
        return false;
    for (size_t i = 0; i < all->count; i++) {
        const run *r = &all->at[i];
        if (starts_edge(all, i))
            add_edge(graph, layer, r);
        graph->uses[r->use] = (tsm_use){(uint32_t)graph->edge_count - 1, r->offset, r->reversed};
        if (tsm_progress_step(progress, i) != TSM_OK)
            return false;
    }
    return true;
}

tsm_status tsm_edges_cut(tsm_graph *graph, const tsm_layer *layer, const uint8_t *marks,
                         unsigned threads, tsm_progress *progress)
{
    runs all = {0};
    graph->first_use = tsm_alloc_zeroed(layer->paths.count + 1, sizeof *graph->first_use);
    bool ok = graph->first_use != NULL;
    for (uint32_t p = 0; ok && p < layer->paths.count; p++) {
        ok = cut_path(&all, layer, p, marks, progress) && tsm_progress_step(progress, p) == TSM_OK;
        graph->first_use[p + 1] = (uint32_t)all.count;
    }
    ok = ok && merge_runs(graph, layer, &all, progress) &&
         tsm_pool_run(threads, (all.count + RUNS_PER_TASK - 1) / RUNS_PER_TASK, copy_points,
                      &(copying){graph, layer, &all}, progress) == TSM_OK;
    free(all.at);
    return ok ? tsm_progress_poll(progress) : tsm_progress_failure(progress);
}
