#include "pipeline/prepare.h"

#include "constraints/corners.h"
#include "constraints/locks.h"
#include "crossing/crossing.h"
#include "graph/build.h"
#include "graph/cuts.h"
#include "lonlat/world_edge.h"
#include "pipeline/budget.h"
#include "pipeline/precision.h"
#include "relax/relax.h"
#include "shape/form.h"

#define DEGREE (M_PI / 180)

/* See tsm_relaxing. More would give the fit room to spoil what is smooth already. Arcs need more to
 * be few, and straight lines get all that is left. */
#define REACH_OF_CHORDS 0.16
#define REACH_OF_ARCS 0.32

#define RASTER_LEEWAY 20 /* times what keep_area allows */
#define RELAX_SHARE 0.6  /* of the progress, once the lines have been moved */

/* Shares of the largest turn of a written line: for its bend at a border between two strips of the
 * projection, and for the densifier. */
#define STRIP_BEND_SHARE 0.05
#define PROJECTION_TURN_SHARE 0.93

/* In units of the coordinates, times their size: the rounding on the way to the projection and
 * back. */
#define PROJECTION_ROUNDING (32 * DBL_EPSILON)

typedef struct {
    tsm_prepared_layer *prepared;
    tsm_layer *layer;
    const tsm_options *options;
    tsm_progress *progress;
    tsm_error *error;
    tsm_budget budget;
    tsm_world world;
    double unit;     /* the most that one unit of the coordinates measures; 1 on the plane */
    double stroking; /* how far the layer has been moved, before its graph is built */
    bool may_cross;  /* the layer is one line, which is taken as crossing/crossing.h says */
} preparation;

static bool is_on_globe(const preparation *p)
{
    return tsm_globe_exists(&p->options->globe);
}

/* On longitude and latitude, makes a junction of each vertex on the edge of the world. */
static tsm_status pin_world_edge(preparation *p)
{
    return is_on_globe(p) ? tsm_world_pin_edge(&p->world, p->layer, &p->options->globe,
                                               p->budget.finest / p->unit, p->error)
                          : TSM_OK;
}

/* Unless one is given, the distance to snap by is the slack of a raster's cells, as far as the
 * tolerance can pay for it. */
static double snap_distance(const preparation *p)
{
    return p->options->snap.value > 0
               ? p->options->snap.value
               : tsm_min(p->prepared->grid.slack, p->budget.finest_of_all / 2);
}

/* Snaps near borders together. The edge of the world may gain vertices, so it is pinned again. */
static tsm_status snap_layer(preparation *p)
{
    const tsm_options *o = p->options;
    tsm_snapping how = {snap_distance(p), &o->globe, is_on_globe(p) ? &p->world : NULL, o->threads};
    tsm_status status = tsm_layer_snap(p->layer, how, &p->prepared->snapped, p->progress, p->error);
    return status == TSM_OK ? pin_world_edge(p) : status;
}

/* The changes to the paths that come before the graph: arcs become chords, and borders are
 * snapped. */
static tsm_status prepare_paths(preparation *p)
{
    tsm_status status =
        tsm_layer_stroke(p->layer, p->budget.finest / p->unit, &p->stroking, p->progress, p->error);
    p->stroking = p->stroking * p->unit + p->options->stroking;
    if (status == TSM_OK)
        status = pin_world_edge(p);
    return status == TSM_OK && snap_distance(p) > 0 ? snap_layer(p) : status;
}

/* Removes what is too small. Left to the run, that is a square of two tolerances: 0.4 mm on a map
 * of the given scale, about the least that can be told from a dot. */
static tsm_status sieve(preparation *p)
{
    const tsm_options *o = p->options;
    double side = 2 * p->budget.tolerance;
    tsm_sieving how = {.area = o->min_area.value == TSM_AUTO ? side * side : o->min_area.value,
                       .drops_features = o->drops_features,
                       .keeps_boundary = o->keeps_boundary,
                       .globe = &o->globe,
                       .world = is_on_globe(p) ? &p->world : NULL,
                       .threads = o->threads};
    return tsm_layer_sieve(p->layer, how, &p->prepared->sieved, p->progress, p->error);
}

/* A lone line is free to cross itself. One that does not is relaxed like any other, and the sides
 * of a line mean something only between its crossings. */
static tsm_status free_lone_line(preparation *p)
{
    const tsm_options *o = p->options;
    p->may_cross = !tsm_options_tell_sides(o);
    return p->may_cross && tsm_options_relaxes(o)
               ? tsm_crossing_find_contact(p->layer, &p->may_cross, p->progress)
               : TSM_OK;
}

static tsm_status cut_into_edges(preparation *p)
{
    tsm_graph *graph = &p->prepared->graph;
    double retraced = tsm_form_at(p->options->form)->step ? p->budget.finest_of_all : INFINITY;
    if (p->may_cross)
        return tsm_crossing_build_graph(graph, p->layer, &p->options->globe, retraced)
                   ? TSM_OK
                   : TSM_ERROR_MEMORY;
    return tsm_graph_build(graph, p->layer, p->budget.finest / p->unit, p->options->threads,
                           p->progress, p->error);
}

/* Builds the graph with its locks and limits. It may be built again, once there are more pins. */
static tsm_status build_graph(preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    double drift = prepared->graph.drift;
    tsm_graph_free(&prepared->graph);
    prepared->graph.drift = drift;
    tsm_status status = cut_into_edges(p);
    if (status != TSM_OK)
        return status;
    tsm_lock_features(&prepared->graph, p->layer);
    if (is_on_globe(p))
        tsm_world_lock_edge(&p->world, p->layer, &prepared->graph);
    tsm_drifts most = {.stroking = p->stroking,
                       .snapping = prepared->snapped.move,
                       .noding = prepared->graph.drift * p->unit,
                       .projecting = PROJECTION_ROUNDING * p->world.antimeridian * p->unit,
                       .unit = p->unit};
    prepared->drift = most.stroking + most.snapping + most.noding + most.projecting;
    free(prepared->limits);
    prepared->limits =
        tsm_budget_edge_limits(&p->budget, p->layer, &prepared->graph, most, p->progress);
    return prepared->limits &&
                   (!p->options->keeps_boundary || tsm_lock_boundary(&prepared->graph, p->layer))
               ? TSM_OK
               : TSM_ERROR_MEMORY;
}

/* Makes a junction of each corner that is to be kept. */
static tsm_status pin_corners(preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    size_t before = p->layer->pins.count;
    tsm_status status =
        tsm_corners_find(&prepared->graph, &p->options->globe, prepared->limits,
                         p->options->keep_corners * DEGREE, &p->layer->pins, p->progress);
    prepared->corners = p->layer->pins.count - before;
    return status == TSM_OK && prepared->corners ? build_graph(p) : status;
}

/* Makes junctions of the corners of a raster's frame, and of the places where a line leaves it. */
static tsm_status pin_frame(preparation *p)
{
    const tsm_graph *graph = &p->prepared->graph;
    const tsm_grid *grid = &p->prepared->grid;
    size_t before = p->layer->pins.count;
    for (size_t edge = 0; edge < graph->edge_count; edge++) {
        const tsm_point *v = tsm_graph_points(graph, edge);
        uint32_t last = tsm_graph_segments(graph, edge);
        for (uint32_t i = graph->edges[edge].kind != TSM_EDGE_RING; i < last; i++) {
            tsm_point previous = v[i ? i - 1 : last - 1];
            if ((tsm_grid_on_frame(grid, previous, v[i]) ||
                 tsm_grid_on_frame(grid, v[i], v[i + 1])) &&
                !tsm_grid_on_frame(grid, previous, v[i + 1]) && !TSM_PUSH(p->layer->pins, v[i]))
                return TSM_ERROR_MEMORY;
        }
    }
    return p->layer->pins.count > before ? build_graph(p) : TSM_OK;
}

static bool arcs_have_least_size(const preparation *p)
{
    return tsm_form_at(p->options->form)->has_arcs && !is_on_globe(p);
}

static bool is_too_fine_for_arcs(const preparation *p, double finest)
{
    return arcs_have_least_size(p) && !p->options->move_junctions &&
           finest < TSM_LEAST_TOLERANCE_TO_MOVE_ARCS;
}

static bool relaxes(const preparation *p)
{
    return tsm_options_relaxes(p->options) && !p->may_cross &&
           (p->options->has_own_tolerances || !is_too_fine_for_arcs(p, p->budget.finest));
}

/* Chooses where very long paths are cut, unless the layer is a tile. */
static tsm_status choose_cuts(preparation *p)
{
    p->layer->cut_tolerance = p->budget.finest / p->unit;
    return p->layer->whole_extent
               ? TSM_OK
               : tsm_cuts_choose(p->layer, tsm_options_cut_rule(p->options), p->progress);
}

/* Holds the edges that are too short or too fine for arcs: one with clearly less than its tolerance
 * is not moved. The zone of a short one would be smaller than these limits anyway. */
static void hold_tiny_edges(const preparation *p)
{
    const tsm_prepared_layer *prepared = p->prepared;
    const tsm_graph *graph = &prepared->graph;
    double short_limit = 0.4 * TSM_LEAST_TOLERANCE_TO_MOVE_ARCS;
    for (size_t e = 0; e < graph->edge_count; e++) {
        double finest = graph->edges[e].finest;
        double limit = is_too_fine_for_arcs(p, finest) ? 0.9 * finest : INFINITY;
        if (tsm_path_length(tsm_graph_points(graph, e), tsm_graph_segments(graph, e) + 1) <=
            10 * short_limit)
            limit = tsm_min(limit, short_limit);
        prepared->limits[e].left = tsm_min(prepared->limits[e].left, limit);
        prepared->limits[e].right = tsm_min(prepared->limits[e].right, limit);
    }
}

/* The range of the coordinates, which no line may leave. */
static tsm_box range_of(const preparation *p)
{
    return is_on_globe(p) ? p->world.range
                          : (tsm_box){{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
}

/* Takes the tangles out of a line that may cross itself. */
static tsm_status untangle(preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    tsm_status status =
        tsm_crossing_untangle(&prepared->graph, prepared->limits, &p->options->globe, range_of(p),
                              &prepared->moved, p->progress);
    if (prepared->moved.edge_count > 0)
        prepared->plane = &prepared->moved;
    return status;
}

/* Moves all lines together. From here on, the graph to smooth is the moved one. */
static tsm_status relax(preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    const tsm_options *o = p->options;
    if (arcs_have_least_size(p))
        hold_tiny_edges(p);
    const tsm_form *form = tsm_form_at(o->form);
    tsm_relaxing how = {.limits = prepared->limits,
                        .snapped = prepared->snapped.move,
                        .rounding = prepared->rounding,
                        .globe = o->globe,
                        .range = range_of(p),
                        .grid = tsm_grid_exists(&prepared->grid) ? &prepared->grid : NULL,
                        .through_angle = o->through_angle * DEGREE,
                        .corner_angle = o->keep_corners * DEGREE,
                        .has_own_tolerances = o->has_own_tolerances,
                        .moves_junctions = o->move_junctions,
                        .keeps_area = o->keeps_area,
                        .reach = !form->step      ? DBL_MAX
                                 : form->has_arcs ? REACH_OF_ARCS
                                                  : REACH_OF_CHORDS,
                        .threads = o->threads,
                        .done = RELAX_SHARE};
    tsm_status status =
        tsm_relax(&prepared->graph, p->layer, &how, &prepared->moved, p->progress, p->error);
    tsm_index_free(&prepared->graph.index);
    tsm_graph *moved = prepared->plane = &prepared->moved;
    if (status == TSM_OK && !is_on_globe(p) &&
        !tsm_index_build_on(o->threads, &moved->index, moved->points, moved->starts,
                            moved->edge_count, p->progress))
        status = tsm_progress_failure(p->progress);
    return status;
}

/* Projects the graph. Arcs and splines are exact only in the coordinates that they are written in,
 * so for them the projection has no strips. */
static tsm_status project(preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    const tsm_options *o = p->options;
    bool uses_strips = !o->keeps_splines && !tsm_form_at(o->form)->has_arcs;
    if (!tsm_projection_init(&prepared->projection, &o->globe, p->world.range,
                             uses_strips ? STRIP_BEND_SHARE * prepared->max_angle : 0,
                             o->clearance.value))
        return TSM_ERROR_MEMORY;
    prepared->max_angle *= uses_strips ? PROJECTION_TURN_SHARE : 1;
    tsm_graph *source = prepared->plane;
    prepared->plane = &prepared->projection.graph;
    tsm_index_free(&source->index);
    bool needs_diagram = o->keeps_zones || tsm_method_at(o->method)->needs_outline;
    return tsm_project_graph(&prepared->projection, source, needs_diagram, o->threads, p->progress,
                             p->error);
}

/* Finds the tangents that edges are to share at junctions. */
static tsm_status find_tangents(preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    const tsm_options *o = p->options;
    if (!(prepared->tangents =
              tsm_alloc_zeroed(prepared->graph.edge_count, sizeof *prepared->tangents)))
        return TSM_ERROR_MEMORY;
    tsm_through_rule rule = {o->through_angle * DEGREE,
                             o->keep_corners > 0 ? o->keep_corners * DEGREE : INFINITY};
    return tsm_tangents_find(prepared->plane, p->layer, prepared->limits, rule, prepared->tangents,
                             p->progress);
}

/* Opens the accounts of area. The faces of a raster have kept theirs in moving, but many are so
 * small that their curves would lose some. So without keep_area, each curve keeps that of its moved
 * edge.
 */
static tsm_status open_accounts(preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    prepared->areas =
        tsm_area_accounts_new(tsm_graph_unprojected(prepared->plane), p->layer, &p->options->globe);
    prepared->keeps_area = p->options->keeps_area;
    for (size_t e = 0; prepared->areas && !prepared->keeps_area && e < prepared->graph.edge_count;
         e++)
        prepared->areas[e] =
            (tsm_area_account){.allowed = RASTER_LEEWAY * prepared->areas[e].allowed};
    return prepared->areas ? TSM_OK : TSM_ERROR_MEMORY;
}

static preparation begin(tsm_prepared_layer *prepared, tsm_layer *layer, const tsm_options *options,
                         tsm_progress *progress, tsm_error *error)
{
    return (preparation){.prepared = prepared,
                         .layer = layer,
                         .options = options,
                         .progress = progress,
                         .error = error,
                         .unit = tsm_globe_longest_unit(&options->globe)};
}

tsm_status tsm_prepare_only_sieve(tsm_prepared_layer *prepared, tsm_layer *layer,
                                  const tsm_options *options, tsm_progress *progress,
                                  tsm_error *error)
{
    preparation p = begin(prepared, layer, options, progress, error);
    tsm_status status = tsm_budget_init(&p.budget, options, layer, &prepared->grid, error);
    if (status == TSM_OK)
        status = prepare_paths(&p);
    prepared->drift = p.stroking;
    return status == TSM_OK ? sieve(&p) : status;
}

tsm_status tsm_prepare_layer(tsm_prepared_layer *prepared, tsm_layer *layer,
                             const tsm_options *options, tsm_progress *progress, tsm_error *error)
{
    preparation p = begin(prepared, layer, options, progress, error);
    prepared->plane = &prepared->graph;
    prepared->max_angle = options->max_angle * DEGREE;
    tsm_status status = options->from_raster
                            ? tsm_grid_find(&prepared->grid, layer, &options->globe, progress)
                            : TSM_OK;
    if (status == TSM_OK)
        status = tsm_budget_init(&p.budget, options, layer, &prepared->grid, error);
    if (status == TSM_OK)
        tsm_budget_settle_locks(&p.budget, options, layer);
    if (status == TSM_OK)
        status = prepare_paths(&p);
    if (status == TSM_OK)
        status = sieve(&p);
    if (status == TSM_OK && options->is_lone_line)
        status = free_lone_line(&p);
    if (status == TSM_OK && !p.may_cross)
        status = choose_cuts(&p);
    if (status == TSM_OK)
        status = build_graph(&p);
    if (status == TSM_OK)
        status = tsm_slivers_measure(&prepared->graph, layer, &options->globe, options->snap.value,
                                     &prepared->slivers, progress);
    if (status == TSM_OK && options->keep_corners > 0)
        status = pin_corners(&p);
    if (status == TSM_OK)
        status = tsm_hints_find(&prepared->hints, &prepared->graph, layer, &prepared->grid, options,
                                progress);
    if (status == TSM_OK && tsm_grid_exists(&prepared->grid))
        status = pin_frame(&p);
    if (status == TSM_OK) /* it points into the graph, which pins replace */
        status = tsm_profile_find(&prepared->profile, &prepared->graph, layer, &options->globe,
                                  progress);
    if (status == TSM_OK && options->precision.value != 0)
        status = tsm_precision_prepare(prepared, options, p.budget.finest_of_all, error);
    if (status == TSM_OK && relaxes(&p))
        status = relax(&p);
    if (status == TSM_OK && p.may_cross && tsm_form_at(options->form)->step)
        status = untangle(&p);
    if (status == TSM_OK && is_on_globe(&p))
        status = project(&p);
    if (status == TSM_OK && (options->through_angle > 0 || layer->cuts.count) &&
        tsm_form_at(options->form)->step)
        status = find_tangents(&p);
    if (status == TSM_OK && (options->keeps_area || tsm_grid_exists(&prepared->grid)))
        status = open_accounts(&p);
    prepared->tolerance = p.budget.most;
    prepared->least_tolerance = p.budget.least;
    prepared->plane->may_straighten = !tsm_form_at(options->form)->step && !options->keeps_area;
    return status;
}

void tsm_prepared_layer_free(tsm_prepared_layer *prepared)
{
    free(prepared->limits);
    free(prepared->tangents);
    free(prepared->areas);
    free(prepared->profile.is_needed);
    tsm_sieved_free(&prepared->sieved);
    tsm_projection_free(&prepared->projection);
    tsm_graph_free(&prepared->moved);
    tsm_graph_free(&prepared->graph);
    *prepared = (tsm_prepared_layer){0};
}
