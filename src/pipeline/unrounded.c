/* From the finished lines to what the rounding stage takes. */
#include "pipeline/precision.h"
#include "round/round.h"

#define TOLERANCES_PER_BLOCK 64
#define CELLS_PER_OWN_TOLERANCE 64

/* A position this near to a vertex of the input stands for it. */
#define SAME_POSITION 1e-4

/* In cells: how much of a barrier bends with a junction on it. */
#define BARRIER_SLACK 3

/* A junction on a barrier is rounded off it, and takes the barrier's end along. A vertex near that
 * end holds the rest in place. False if the barrier has one there already. */
static bool find_guard(const tsm_prepared_layer *prepared, size_t edge, int end, tsm_point *guard)
{
    const tsm_graph *graph = &prepared->graph;
    if (!graph->edges[edge].is_barrier || graph->edges[edge].kind != TSM_EDGE_LINE)
        return false;
    const tsm_point *p =
        tsm_graph_points(graph, edge) + (end ? tsm_graph_segments(graph, edge) : 0);
    tsm_point next = p[end ? -1 : 1];
    double share = BARRIER_SLACK * prepared->precision / tsm_distance(*p, next);
    *guard = tsm_lerp(*p, next, tsm_min(share, 1));
    return share < 0.4;
}

static uint32_t count_points(const tsm_run *run, size_t edge)
{
    tsm_point guard;
    if (run->lines[edge].count)
        return run->lines[edge].count;
    return tsm_graph_segments(&run->prepared.graph, edge) + 1 +
           find_guard(&run->prepared, edge, 0, &guard) +
           find_guard(&run->prepared, edge, 1, &guard);
}

/* Whether the edge has had to stay as it came. */
static bool is_held(const tsm_prepared_layer *prepared, size_t edge)
{
    const tsm_edge *e = &prepared->graph.edges[edge];
    return e->is_locked || e->kind == TSM_EDGE_OBSTACLE || e->rounding == 0;
}

/* The leeway of a segment with that deviation. What it has not used of its limit is spare too,
 * unless the two sides have different limits. What is held and has no limit of its own goes by that
 * of the layer, and without one may take any corner of its cell. */
static tsm_leeway leeway_of(const tsm_prepared_layer *prepared, size_t edge, double deviation)
{
    const tsm_edge *e = &prepared->graph.edges[edge];
    tsm_limits limits = prepared->limits[edge];
    double limit = tsm_min(tsm_max(limits.left, limits.right) + e->rounding, prepared->tolerance);
    double of_layer = prepared->tolerance > 0 ? tsm_max(prepared->tolerance - deviation, 0)
                                              : 2 * prepared->rounding;
    double spare = e->rounding;
    if (is_held(prepared, edge))
        spare = e->rounding > 0 && limit > 0 ? limit : of_layer;
    else if (limits.left == limits.right)
        spare = tsm_max(spare, limit + e->drift - deviation);
    return (tsm_leeway){(float)(deviation * (1 + FLT_EPSILON)),
                        (float)(tsm_min(spare, FLT_MAX) * (1 - FLT_EPSILON))};
}

static bool carries_profile(const tsm_run *run, size_t edge, uint32_t point)
{
    const tsm_profile *profile = &run->prepared.profile;
    double position = run->lines[edge].count ? run->lines[edge].positions[point] : point;
    uint32_t vertex = (uint32_t)round(position) % tsm_graph_segments(&run->prepared.graph, edge);
    return profile->is_needed && fabs(position - round(position)) < SAME_POSITION &&
           profile->is_needed[profile->starts[edge] + vertex];
}

static tsm_role role_of(const tsm_run *run, size_t edge, uint32_t point)
{
    const tsm_edge *e = &run->prepared.graph.edges[edge];
    if (e->is_barrier)
        return TSM_UNWRITTEN;
    if (is_held(&run->prepared, edge))
        return TSM_LOCKED;
    if (e->kind == TSM_EDGE_LINE &&
        ((point == 0 && !e->is_cut[0]) || (point + 1 == count_points(run, edge) && !e->is_cut[1])))
        return TSM_JUNCTION;
    return carries_profile(run, edge, point) ? TSM_NEEDED : TSM_FREE;
}

static void copy_points(tsm_point *to, const tsm_run *run, size_t edge)
{
    const tsm_line *line = &run->lines[edge];
    const tsm_point *from =
        line->count ? line->points : tsm_graph_points(&run->prepared.graph, edge);
    uint32_t last = line->count ? line->count - 1 : tsm_graph_segments(&run->prepared.graph, edge);
    tsm_point guard;
    for (uint32_t i = 0; i <= last; i++) {
        if (i == last && find_guard(&run->prepared, edge, 1, &guard))
            *to++ = guard;
        *to++ = from[i];
        if (i == 0 && find_guard(&run->prepared, edge, 0, &guard))
            *to++ = guard;
    }
}

/* A line without deviations of its own is the input, or one segment that has been moved. */
static void copy_edge(tsm_unrounded *source, const tsm_run *run, size_t edge)
{
    const tsm_prepared_layer *prepared = &run->prepared;
    const tsm_line *line = &run->lines[edge];
    double whole = prepared->graph.edges[edge].drift;
    if (line->count && !line->deviations)
        whole += prepared->moved.shifts[prepared->moved.starts[edge]].distance;
    copy_points(source->curves.points + source->starts[edge], run, edge);
    for (uint32_t i = 0, at = source->starts[edge]; at < source->starts[edge + 1]; i++, at++) {
        source->curves.leeways[at] =
            leeway_of(prepared, edge, line->deviations ? line->deviations[i] : whole);
        source->roles[at] = (uint8_t)role_of(run, edge, i);
    }
}

/* Lists the written features of each edge, in rising order, once for each use. */
static bool list_owners(tsm_unrounded *source, const tsm_graph *graph, const tsm_layer *layer)
{
    uint32_t *next = tsm_alloc_zeroed(graph->edge_count + 2, sizeof *next);
    source->first_owner = next;
    source->owners = tsm_alloc(graph->first_use[layer->paths.count], sizeof *source->owners);
    for (int fills = 0; next && source->owners && fills < 2; fills++) {
        for (size_t p = 0; p < layer->paths.count; p++) {
            uint32_t feature = layer->paths.at[p].feature;
            for (uint32_t u = graph->first_use[p];
                 u < graph->first_use[p + 1] && !layer->features.at[feature].is_barrier; u++) {
                if (fills)
                    source->owners[next[graph->uses[u].edge + 1]++] = feature;
                else
                    next[graph->uses[u].edge + 2]++;
            }
        }
        for (size_t e = 2; !fills && e < graph->edge_count + 2; e++)
            next[e] += next[e - 1];
    }
    return next && source->owners;
}

/* The range of a world layer may have been trimmed to the layer, by less than half a degree. */
static tsm_box range_of(const tsm_prepared_layer *prepared, const tsm_globe *globe)
{
    if (!tsm_globe_exists(globe))
        return (tsm_box){{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
    tsm_box range = prepared->projection.range;
    double degree = 1 / globe->degrees;
    return (tsm_box){{round(range.low.x / degree) * degree, -90 * degree},
                     {round(range.high.x / degree) * degree, 90 * degree}};
}

tsm_status tsm_unrounded_gather(tsm_unrounded *source, const tsm_run *run,
                                const tsm_options *options, tsm_progress *progress)
{
    const tsm_prepared_layer *prepared = &run->prepared;
    const tsm_globe *globe = &options->globe;
    /* The least of tolerances that differ would let a far feature change the order of the turns. */
    double tolerance = options->has_own_tolerances
                           ? CELLS_PER_OWN_TOLERANCE * prepared->precision
                           : prepared->least_tolerance / tsm_globe_longest_unit(globe);
    size_t edges = prepared->graph.edge_count, count = 0;
    *source =
        (tsm_unrounded){.curves.globe = *globe,
                        .starts = tsm_alloc_zeroed(edges + 1, sizeof *source->starts),
                        .edge_count = edges,
                        .may_cross = prepared->graph.may_cross,
                        .areas = prepared->keeps_area ? prepared->areas : NULL,
                        .clearance = options->clearance.value,
                        .range = range_of(prepared, globe),
                        .block = TOLERANCES_PER_BLOCK * tsm_max(prepared->precision, tolerance)};
    for (size_t e = 0; source->starts && e < edges; e++)
        source->starts[e + 1] = (uint32_t)(count += count_points(run, e));
    if (count > 2 * (size_t)TSM_MOST_VERTICES)
        return TSM_ERROR_MEMORY;
    source->curves.points = tsm_alloc(count, sizeof *source->curves.points);
    source->curves.leeways = tsm_alloc(count, sizeof *source->curves.leeways);
    source->roles = tsm_alloc(count, sizeof *source->roles);
    if (!source->starts || !source->curves.points || !source->curves.leeways || !source->roles ||
        !list_owners(source, &prepared->graph, run->assembler.layer))
        return TSM_ERROR_MEMORY;
    tsm_status status = TSM_OK;
    for (size_t e = 0; e < edges && status == TSM_OK; e++) {
        copy_edge(source, run, e);
        status = tsm_progress_step(progress, e);
    }
    return status;
}

void tsm_unrounded_free(tsm_unrounded *source)
{
    free(source->curves.points);
    free(source->curves.leeways);
    free(source->roles);
    free(source->starts);
    free(source->first_owner);
    free(source->owners);
}
