/* The graph, with its limits and all that holds it in place. */
#include "constraints/corners.h"
#include "constraints/locks.h"
#include "crossing/crossing.h"
#include "graph/build.h"
#include "graph/cuts.h"
#include "pipeline/preparation.h"
#include "shape/form.h"

/* In units of the coordinates, times their size: the rounding on the way to the projection and
 * back. */
#define PROJECTION_ROUNDING (32 * DBL_EPSILON)

/* A lone line is free to cross itself. One that does not is relaxed like any other, and the sides
 * of a line mean something only between its crossings. */
static tsm_status free_lone_line(tsm_preparation *p)
{
    const tsm_options *o = p->options;
    p->may_cross = !tsm_options_tell_sides(o);
    return p->may_cross && tsm_options_relaxes(o)
               ? tsm_crossing_find_contact(p->layer, &p->may_cross, p->progress)
               : TSM_OK;
}

static tsm_status cut_into_edges(tsm_preparation *p)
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
static tsm_status build_graph(tsm_preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    double drift = prepared->graph.drift;
    tsm_graph_free(&prepared->graph);
    prepared->graph.drift = drift;
    tsm_status status = cut_into_edges(p);
    if (status != TSM_OK)
        return status;
    tsm_lock_features(&prepared->graph, p->layer);
    if (tsm_is_on_globe(p))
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
static tsm_status pin_corners(tsm_preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    size_t before = p->layer->pins.count;
    tsm_status status =
        tsm_corners_find(&prepared->graph, &p->options->globe, prepared->limits,
                         p->options->keep_corners * TSM_DEGREE, &p->layer->pins, p->progress);
    prepared->corners = p->layer->pins.count - before;
    return status == TSM_OK && prepared->corners ? build_graph(p) : status;
}

/* Makes junctions of the corners of a raster's frame, and of the places where a line leaves it. */
static tsm_status pin_frame(tsm_preparation *p)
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

/* Chooses where very long paths are cut, unless the layer is a tile. */
static tsm_status choose_cuts(tsm_preparation *p)
{
    p->layer->cut_tolerance = p->budget.finest / p->unit;
    return p->layer->whole_extent
               ? TSM_OK
               : tsm_cuts_choose(p->layer, tsm_options_cut_rule(p->options), p->progress);
}

tsm_status tsm_prepare_graph(tsm_preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    const tsm_layer *layer = p->layer;
    const tsm_options *options = p->options;
    tsm_status status = options->is_lone_line ? free_lone_line(p) : TSM_OK;
    if (status == TSM_OK && !p->may_cross)
        status = choose_cuts(p);
    if (status == TSM_OK)
        status = build_graph(p);
    if (status == TSM_OK)
        status = tsm_slivers_measure(&prepared->graph, layer, &options->globe, options->snap.value,
                                     &prepared->slivers, p->progress);
    if (status == TSM_OK && options->keep_corners > 0)
        status = pin_corners(p);
    if (status == TSM_OK)
        status = tsm_hints_find(&prepared->hints, &prepared->graph, layer, &prepared->grid, options,
                                p->progress);
    if (status == TSM_OK && tsm_grid_exists(&prepared->grid))
        status = pin_frame(p);
    if (status == TSM_OK) /* it points into the graph, which pins replace */
        status = tsm_profile_find(&prepared->profile, &prepared->graph, layer, &options->globe,
                                  p->progress);
    return status;
}
