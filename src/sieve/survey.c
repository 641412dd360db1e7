#include "sieve/survey.h"

#include "base/search.h"
#include "constraints/locks.h"
#include "graph/build.h"
#include "graph/steps.h"
#include "sieve/corners.h"

static bool list_users(tsm_survey *s)
{
    const tsm_graph *graph = &s->graph;
    s->use_count = graph->first_use[s->layer->paths.count];
    s->path_of_use = tsm_alloc(s->use_count, sizeof *s->path_of_use);
    s->users = tsm_alloc(s->use_count, sizeof *s->users);
    s->first_user = tsm_alloc_zeroed(graph->edge_count + 2, sizeof *s->first_user);
    if (!s->path_of_use || !s->users || !s->first_user)
        return false;
    for (uint32_t p = 0; p < s->layer->paths.count; p++)
        for (uint32_t u = graph->first_use[p]; u < graph->first_use[p + 1]; u++)
            s->path_of_use[u] = p;
    for (size_t u = 0; u < s->use_count; u++)
        s->first_user[graph->uses[u].edge + 2]++;
    for (size_t e = 0; e < graph->edge_count; e++)
        s->first_user[e + 2] += s->first_user[e + 1];
    for (uint32_t u = 0; u < s->use_count; u++)
        s->users[s->first_user[graph->uses[u].edge + 1]++] = u;
    return true;
}

static bool starts_no_later(const void *start, const void *segment)
{
    return *(const uint32_t *)start <= *(const uint32_t *)segment;
}

static uint32_t edge_of_segment(const tsm_graph *graph, uint32_t segment)
{
    return (uint32_t)tsm_count_before(graph->starts + 1, graph->edge_count, sizeof *graph->starts,
                                      starts_no_later, &segment);
}

static bool has_crossings(const tsm_graph *graph)
{
    for (size_t i = 0; i < graph->starts[graph->edge_count]; i++)
        if (graph->is_unnoded[i])
            return true;
    return false;
}

static bool list_crossings(tsm_survey *s)
{
    tsm_nodes nodes = {0};
    bool ok = !has_crossings(&s->graph) ||
              tsm_nodes_find(&nodes, &s->graph, s->how->threads, s->progress) == TSM_OK;
    for (size_t i = 0; ok && i < nodes.list.count; i++) {
        tsm_crossing crossing = {edge_of_segment(&s->graph, nodes.list.at[i].segment),
                                 edge_of_segment(&s->graph, nodes.list.at[i].other)};
        ok = TSM_PUSH(s->crossings, crossing) && tsm_survey_goes_on(s, i);
    }
    tsm_nodes_free(&nodes);
    return ok;
}

/* Finds the closed paths that cross or retrace themselves. */
static bool find_tangles(tsm_survey *s)
{
    uint32_t *keys = tsm_alloc(s->use_count, sizeof *keys);
    bool *at_fault = tsm_alloc_zeroed(s->layer->paths.count, sizeof *at_fault);
    for (size_t u = 0; keys && u < s->use_count; u++) {
        uint32_t p = s->path_of_use[u];
        keys[u] = s->layer->paths.at[p].kind == TSM_PATH_CLOSED ? p : TSM_NO_KEY;
    }
    bool ok = keys && at_fault && tsm_corners_find_overlaps(s, keys, at_fault);
    for (size_t p = 0; ok && p < s->layer->paths.count; p++)
        s->paths[p].is_tangled = at_fault[p];
    free(keys);
    free(at_fault);
    return ok;
}

static double area_of_box(const tsm_globe *globe, tsm_box box)
{
    const tsm_point ring[] = {
        box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low};
    return tsm_globe_ring_area(globe, ring, 4);
}

/* The lobes of a tangled ring cancel in its signed area, and a large one must not pass for small.
 */
static void measure_path(tsm_survey *s, uint32_t p)
{
    const tsm_path *path = &s->layer->paths.at[p];
    const tsm_globe *globe = s->how->globe;
    tsm_path_facts *facts = &s->paths[p];
    bool is_ring = facts->shell != TSM_NO_PATH;
    if (path->kind != TSM_PATH_CLOSED) {
        facts->is_small = is_ring && path->count > 0;
        return;
    }
    const tsm_point *points = tsm_survey_points(s, p);
    double area = tsm_globe_ring_area(globe, points, path->count - 1);
    facts->has_inside_right = (area < 0) != tsm_survey_is_hole(s, p);
    if (facts->is_tangled)
        area = area_of_box(globe, tsm_box_around(points, path->count));
    facts->area = fabs(area) * tsm_globe_area_unit(globe);
    facts->is_small = tsm_survey_is_small(s, facts->area);
}

static bool describe_paths(tsm_survey *s)
{
    const tsm_layer *layer = s->layer;
    tsm_parts_walk walk = tsm_parts_all(layer->parts.at, layer->parts.count);
    while (tsm_parts_next_path(&walk)) {
        uint32_t p = (uint32_t)walk.path;
        tsm_path_facts *facts = &s->paths[p];
        facts->shell = walk.part.type == TSM_WKB_POLYGON ? (uint32_t)walk.first_path : TSM_NO_PATH;
        facts->dimensions = walk.part.dimensions;
        facts->is_locked = layer->features.at[layer->paths.at[p].feature].is_locked;
        for (uint32_t u = s->graph.first_use[p]; u < s->graph.first_use[p + 1]; u++)
            facts->is_locked |= s->graph.edges[s->graph.uses[u].edge].is_locked;
        measure_path(s, p);
        if (!tsm_survey_goes_on(s, p))
            return false;
    }
    return true;
}

tsm_status tsm_survey_make(tsm_survey *s, tsm_error *error)
{
    tsm_status status =
        tsm_graph_build(&s->graph, s->layer, 0, s->how->threads, s->progress, error);
    if (status != TSM_OK)
        return status;
    tsm_lock_features(&s->graph, s->layer);
    if (s->how->world)
        tsm_world_lock_edge(s->how->world, s->layer, &s->graph);
    s->paths = tsm_alloc_zeroed(s->layer->paths.count, sizeof *s->paths);
    return s->paths && (!s->how->keeps_boundary || tsm_lock_boundary(&s->graph, s->layer)) &&
                   list_users(s) && list_crossings(s) && find_tangles(s) && describe_paths(s)
               ? TSM_OK
               : tsm_progress_failure(s->progress);
}

void tsm_survey_free(tsm_survey *s)
{
    tsm_graph_free(&s->graph);
    free(s->paths);
    free(s->path_of_use);
    free(s->first_user);
    free(s->users);
    free(s->crossings.at);
    *s = (tsm_survey){.layer = s->layer, .how = s->how, .progress = s->progress};
}

bool tsm_survey_runs_along(const tsm_survey *s, uint32_t path, uint32_t edge)
{
    bool is_odd = false;
    for (uint32_t i = s->first_user[edge]; i < s->first_user[edge + 1]; i++)
        is_odd ^= s->path_of_use[s->users[i]] == path;
    return is_odd;
}

double tsm_survey_lasting_area(const tsm_survey *s, uint32_t path)
{
    double area = s->paths[path].area;
    for (size_t p = (size_t)path + 1; p < s->layer->paths.count && s->paths[p].shell == path; p++)
        area -= s->paths[p].is_small ? 0 : s->paths[p].area;
    return area;
}

uint32_t tsm_survey_vertex_along(const tsm_survey *s, uint32_t use, uint32_t step)
{
    const tsm_path *path = &s->layer->paths.at[s->path_of_use[use]];
    uint32_t segments = tsm_graph_segments(&s->graph, s->graph.uses[use].edge);
    uint32_t i = s->graph.uses[use].offset +
                 (s->paths[s->path_of_use[use]].has_inside_right ? segments - step : step);
    return path->first + (i < path->count ? i : i - path->count + 1);
}
