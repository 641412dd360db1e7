#include "pipeline/zones.h"

#include "zone/outline.h"

tsm_status tsm_zones_build(tsm_zones *zones, const tsm_graph *graph, const tsm_limits *limits,
                           double min_clearance, tsm_progress *progress, tsm_error *error)
{
    *zones = (tsm_zones){.limits = limits, .min_clearance = min_clearance};
    /* A zone is no wider than its edge is large, but a band may start at any distance. */
    double farthest_band = 0, widest = 0;
    for (uint32_t edge = 0; edge < graph->edge_count; edge++)
        if (graph->edges[edge].kind != TSM_EDGE_OBSTACLE) {
            farthest_band = tsm_max(farthest_band, -tsm_min(limits[edge].left, limits[edge].right));
            widest = tsm_max(widest, graph->edges[edge].widest);
        }
    if (graph->projection && farthest_band > 0)
        farthest_band *= tsm_projection_most_scale(
            graph->projection, tsm_box_around(graph->points, graph->starts[graph->edge_count]),
            widest);
    return tsm_diagram_build(&zones->diagram, graph, 2 * farthest_band, progress, error);
}

/* Turns the borders into longitude and latitude, with a vertex where they pass from strip to strip.
 */
static bool unproject_outline(tsm_outline *outline, const tsm_projection *projection)
{
    const tsm_point *p = outline->points.at;
    tsm_points places = {0};
    bool ok = true;
    for (uint32_t border = 0, i = 0; border < TSM_BORDERS; border++) {
        for (uint32_t end = outline->starts[border + 1]; ok && i < end; i++) {
            tsm_point from = p[i], to = p[i + 1 < end ? i + 1 : i];
            ok = TSM_PUSH(places, tsm_projection_inverse(projection, from));
            for (tsm_strip_crossings crossings =
                     tsm_strip_crossings_between(projection, from.y, to.y);
                 ok && tsm_strip_crossings_next(&crossings);)
                ok = TSM_PUSH(
                    places,
                    ((tsm_point){tsm_strip_crossings_on_projected_line(&crossings, from, to).x,
                                 crossings.latitude}));
        }
        outline->starts[border + 1] = (uint32_t)places.count;
    }
    free(outline->points.at);
    outline->points = places;
    return ok;
}

tsm_status tsm_zones_put_polygon(const tsm_zones *zones, uint32_t edge, tsm_wkb_writer *writer)
{
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    tsm_zone zone;
    tsm_outline outline = {0};
    tsm_status status = tsm_zone_build(&zone, zones->diagram.graph, edge, zones->limits[edge],
                                       zones->min_clearance, &progress);
    if (status == TSM_OK)
        status = tsm_outline_draw(&outline, &zone, &zones->diagram, &progress);
    if (status == TSM_OK && zone.projection && !unproject_outline(&outline, zone.projection))
        status = TSM_ERROR_MEMORY;
    if (status == TSM_OK)
        tsm_outline_put_polygon(&outline, &zone, writer);
    tsm_outline_free(&outline);
    tsm_zone_free(&zone);
    return status;
}

void tsm_zones_free(tsm_zones *zones)
{
    tsm_diagram_free(&zones->diagram);
    *zones = (tsm_zones){0};
}
