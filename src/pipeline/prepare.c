#include "pipeline/prepare.h"

#include "constraints/corners.h"
#include "constraints/locks.h"
#include "lonlat/world_edge.h"
#include "pipeline/budget.h"
#include "shape/form.h"

#define DEGREE (M_PI / 180)

/* Shares of the largest turn of a written line: for a fold of the projection, and for the
 * densifier. */
#define FOLD_SHARE 0.05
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
    double unit;     /* the longest that one of the coordinates can be */
    double stroking; /* how far the layer has been moved, before its graph is built */
} preparation;

static bool is_on_globe(const preparation *p)
{
    return tsm_globe_exists(&p->options->globe);
}

static tsm_status frame_layer(preparation *p)
{
    return is_on_globe(p) ? tsm_world_frame(&p->world, p->layer, &p->options->globe,
                                            p->budget.finest, p->error)
                          : TSM_OK;
}

/* The frame is pinned again, because it may have gained vertices. */
static tsm_status snap_layer(preparation *p)
{
    const tsm_options *o = p->options;
    tsm_snapping how = {o->snap.value, &o->globe, is_on_globe(p) ? &p->world : NULL, o->threads};
    tsm_status status = tsm_layer_snap(p->layer, how, &p->prepared->snapped, p->progress, p->error);
    return status == TSM_OK ? frame_layer(p) : status;
}

static tsm_status prepare_layer(preparation *p)
{
    tsm_status status =
        tsm_layer_stroke(p->layer, p->budget.finest / p->unit, &p->stroking, p->progress, p->error);
    p->stroking *= p->unit;
    if (status == TSM_OK)
        status = frame_layer(p);
    return status == TSM_OK && p->options->snap.value > 0 ? snap_layer(p) : status;
}

/* The graph with its locks and limits. It may be built again, once there are more pins. */
static tsm_status build_graph(preparation *p)
{
    tsm_prepared_layer *g = p->prepared;
    double drift = g->graph.drift;
    tsm_graph_free(&g->graph);
    g->graph.drift = drift;
    tsm_status status = tsm_graph_build(&g->graph, p->layer, p->budget.finest / p->unit,
                                        p->options->threads, p->progress, p->error);
    if (status != TSM_OK)
        return status;
    tsm_lock_features(&g->graph, p->layer);
    drift = g->graph.drift * p->unit;
    if (is_on_globe(p)) {
        tsm_world_lock(&p->world, &g->graph);
        drift += PROJECTION_ROUNDING * p->world.antimeridian * p->unit;
    }
    /* Snapping uses up half the tolerance at most; what it moves beyond that is extra. */
    double spent = p->stroking + tsm_min(g->snapped.move, p->budget.finest / 2);
    g->drift = p->stroking + g->snapped.move + drift;
    free(g->limits);
    g->limits = tsm_budget_share(&p->budget, p->layer, &g->graph, spent, drift);
    return g->limits && (!p->options->keeps_boundary || tsm_lock_boundary(&g->graph, p->layer))
               ? TSM_OK
               : TSM_ERROR_MEMORY;
}

static tsm_status pin_corners(preparation *p)
{
    tsm_prepared_layer *g = p->prepared;
    size_t before = p->layer->pins.count;
    tsm_status status =
        tsm_corners_find(&g->graph, &p->options->globe, g->limits,
                         p->options->keep_corners * DEGREE, &p->layer->pins, p->progress);
    g->corners = p->layer->pins.count - before;
    return status == TSM_OK && g->corners ? build_graph(p) : status;
}

/* Arcs and splines are exact only in the coordinates that they are written in. */
static tsm_status draw_projection(preparation *p)
{
    tsm_prepared_layer *g = p->prepared;
    const tsm_options *o = p->options;
    bool can_fold = !o->keeps_splines && !tsm_form_at(o->form)->has_arcs;
    if (!tsm_projection_init(&g->projection, &o->globe, p->world.range,
                             can_fold ? FOLD_SHARE * g->max_angle : 0,
                             p->budget.tolerance + o->clearance.value))
        return TSM_ERROR_MEMORY;
    g->max_angle *= can_fold ? PROJECTION_TURN_SHARE : 1;
    g->plane = &g->projection.graph;
    tsm_index_free(&g->graph.index);
    bool needs_diagram = o->keeps_zones || tsm_method_at(o->method)->needs_outline;
    return tsm_project_graph(&g->projection, &g->graph, needs_diagram, o->threads, p->progress,
                             p->error);
}

static tsm_status find_tangents(preparation *p)
{
    tsm_prepared_layer *g = p->prepared;
    const tsm_options *o = p->options;
    if (!(g->tangents = tsm_alloc_zeroed(g->graph.edge_count, sizeof *g->tangents)))
        return TSM_ERROR_MEMORY;
    tsm_through_rule rule = {o->through_angle * DEGREE,
                             o->keep_corners > 0 ? o->keep_corners * DEGREE : INFINITY};
    return tsm_tangents_find(g->plane, p->layer, g->limits, rule, g->tangents, p->progress);
}

tsm_status tsm_prepare_layer(tsm_prepared_layer *g, tsm_layer *layer, const tsm_options *options,
                             tsm_progress *progress, tsm_error *error)
{
    preparation p = {.prepared = g,
                     .layer = layer,
                     .options = options,
                     .progress = progress,
                     .error = error,
                     .unit = tsm_globe_longest_unit(&options->globe)};
    g->plane = &g->graph;
    g->max_angle = options->max_angle * DEGREE;
    tsm_status status = tsm_budget_plan(&p.budget, options, layer, error);
    if (status == TSM_OK)
        status = prepare_layer(&p);
    if (status == TSM_OK)
        status = build_graph(&p);
    if (status == TSM_OK)
        status = tsm_slivers_measure(&g->graph, layer, &options->globe, p.budget.finest,
                                     &g->slivers, progress);
    if (status == TSM_OK && options->keep_corners > 0)
        status = pin_corners(&p);
    if (status == TSM_OK && is_on_globe(&p))
        status = draw_projection(&p);
    if (status == TSM_OK && options->through_angle > 0 && tsm_form_at(options->form)->step)
        status = find_tangents(&p);
    if (status == TSM_OK && options->keeps_area &&
        !(g->areas = tsm_areas_open(&g->graph, layer, &options->globe)))
        status = TSM_ERROR_MEMORY;
    g->tolerance = p.budget.tolerance;
    g->plane->drift = g->drift;
    return status;
}

void tsm_prepared_layer_free(tsm_prepared_layer *g)
{
    free(g->limits);
    free(g->tangents);
    free(g->areas);
    tsm_projection_free(&g->projection);
    tsm_graph_free(&g->graph);
    *g = (tsm_prepared_layer){0};
}
