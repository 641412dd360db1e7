/* The changes to the paths that come before the graph. */
#include "pipeline/preparation.h"

/* On longitude and latitude, makes a junction of each vertex on the edge of the world. */
static tsm_status pin_world_edge(tsm_preparation *p)
{
    return tsm_is_on_globe(p) ? tsm_world_pin_edge(&p->world, p->layer, &p->options->globe,
                                                   p->budget.finest / p->unit, p->error)
                              : TSM_OK;
}

/* Unless one is given, the distance to snap by is the slack of a raster's cells, as far as the
 * tolerance can pay for it. */
static double snap_distance(const tsm_preparation *p)
{
    return p->options->snap.value > 0
               ? p->options->snap.value
               : tsm_min(p->prepared->grid.slack, p->budget.finest_of_all / 2);
}

/* Snaps near borders together. The edge of the world may gain vertices, so it is pinned again. */
static tsm_status snap_layer(tsm_preparation *p)
{
    const tsm_options *o = p->options;
    tsm_snapping how = {snap_distance(p), &o->globe, tsm_is_on_globe(p) ? &p->world : NULL,
                        o->threads};
    tsm_status status = tsm_layer_snap(p->layer, how, &p->prepared->snapped, p->progress, p->error);
    return status == TSM_OK ? pin_world_edge(p) : status;
}

/* Removes what is too small. */
static tsm_status sieve(tsm_preparation *p)
{
    const tsm_options *o = p->options;
    double side = TSM_AUTO_SIDE * p->budget.tolerance;
    tsm_sieving how = {.area = o->min_area.value == TSM_AUTO ? side * side : o->min_area.value,
                       .drops_features = o->drops_features,
                       .keeps_boundary = o->keeps_boundary,
                       .globe = &o->globe,
                       .world = tsm_is_on_globe(p) ? &p->world : NULL,
                       .threads = o->threads};
    return tsm_layer_sieve(p->layer, how, &p->prepared->sieved, p->progress, p->error);
}

tsm_status tsm_prepare_paths(tsm_preparation *p)
{
    tsm_status status =
        tsm_layer_stroke(p->layer, p->budget.finest / p->unit, &p->stroking, p->progress, p->error);
    p->stroking = p->stroking * p->unit + p->options->stroking;
    if (status == TSM_OK)
        status = pin_world_edge(p);
    if (status == TSM_OK && snap_distance(p) > 0)
        status = snap_layer(p);
    return status == TSM_OK ? sieve(p) : status;
}
