#include "pipeline/precision.h"
#include "pipeline/preparation.h"
#include "shape/form.h"

#define RASTER_LEEWAY 20 /* times what keep_area allows */

/* Shares of the largest turn of a written line: for its bend at a border between two strips of the
 * projection, and for the densifier. */
#define STRIP_BEND_SHARE 0.05
#define PROJECTION_TURN_SHARE 0.93

/* Projects the graph. Arcs and splines are exact only in the coordinates that they are written in,
 * so for them the projection has no strips. */
static tsm_status project(tsm_preparation *p)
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
static tsm_status find_tangents(tsm_preparation *p)
{
    tsm_prepared_layer *prepared = p->prepared;
    const tsm_options *o = p->options;
    if (!(prepared->tangents =
              tsm_alloc_zeroed(prepared->graph.edge_count, sizeof *prepared->tangents)))
        return TSM_ERROR_MEMORY;
    tsm_through_rule rule = {o->through_angle * TSM_DEGREE,
                             o->keep_corners > 0 ? o->keep_corners * TSM_DEGREE : INFINITY};
    return tsm_tangents_find(prepared->plane, p->layer, prepared->limits, rule, prepared->tangents,
                             p->progress);
}

/* Opens the accounts of area. The faces of a raster have kept theirs in moving, but many are so
 * small that their curves would lose some. So without keep_area, each curve keeps that of its moved
 * edge.
 */
static tsm_status open_accounts(tsm_preparation *p)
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

static tsm_preparation begin(tsm_prepared_layer *prepared, tsm_layer *layer,
                             const tsm_options *options, tsm_progress *progress, tsm_error *error)
{
    return (tsm_preparation){.prepared = prepared,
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
    tsm_preparation p = begin(prepared, layer, options, progress, error);
    tsm_status status = tsm_budget_init(&p.budget, options, layer, &prepared->grid, error);
    if (status == TSM_OK)
        status = tsm_prepare_paths(&p);
    prepared->drift = p.stroking;
    return status;
}

tsm_status tsm_prepare_layer(tsm_prepared_layer *prepared, tsm_layer *layer,
                             const tsm_options *options, tsm_progress *progress, tsm_error *error)
{
    tsm_preparation p = begin(prepared, layer, options, progress, error);
    prepared->plane = &prepared->graph;
    prepared->max_angle = options->max_angle * TSM_DEGREE;
    tsm_status status = options->from_raster
                            ? tsm_grid_find(&prepared->grid, layer, &options->globe, progress)
                            : TSM_OK;
    if (status == TSM_OK)
        status = tsm_budget_init(&p.budget, options, layer, &prepared->grid, error);
    if (status == TSM_OK)
        tsm_budget_settle_locks(&p.budget, options, layer);
    if (status == TSM_OK)
        status = tsm_prepare_paths(&p);
    if (status == TSM_OK)
        status = tsm_prepare_graph(&p);
    if (status == TSM_OK && options->precision.value != 0)
        status = tsm_precision_prepare(prepared, options, p.budget.finest_of_all, error);
    if (status == TSM_OK)
        status = tsm_prepare_moves(&p);
    if (status == TSM_OK && tsm_is_on_globe(&p))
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
