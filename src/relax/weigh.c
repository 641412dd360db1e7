/* How each vertex lies on its stroke, and to its input. */
#include "relax/step.h"

/* The greatest scale of an open stroke, in its length. That is enough to make it straight. */
#define SCALE_PER_STROKE 0.5

/* And of the lines round a face, in their length. Stiffer ones would crush it. */
#define SCALE_PER_FACE 0.3

/* Gives each vertex of the stroke its place on it. */
static void place_stroke(tsm_relax_step *step, uint32_t stroke)
{
    const tsm_patch *patch = step->patch;
    const tsm_route *route = &patch->strokes.routes.at[stroke];
    double along = 0;
    for (size_t i = route->first; i < route->end; i++) {
        uint32_t end = patch->strokes.entries.at[i], last = tsm_patch_end_vertex(patch, end ^ 1);
        patch->lines.at[end / 2].stroke = stroke;
        for (uint32_t v = tsm_patch_end_vertex(patch, end);;) {
            step->loads.at[v] = (tsm_load){.along = along, .scale = step->scale, .room = INFINITY};
            if (v == last)
                break;
            tsm_point from = patch->points.at[v];
            v += end % 2 ? (uint32_t)-1 : 1;
            along += tsm_patch_length(patch, v, tsm_sub(patch->points.at[v], from));
        }
    }
}

/* Adds to the loads of a segment's ends what its leashes pull, each end by its nearness. */
static void weigh_segment(tsm_relax_step *step, uint32_t v)
{
    const tsm_patch *patch = step->patch;
    const tsm_vertex *vertices = patch->vertices.at + v;
    tsm_load *loads = step->loads.at + v;
    tsm_point a = patch->points.at[v], chord = tsm_sub(patch->points.at[v + 1], a);
    tsm_point input = tsm_sub(patch->inputs.at[vertices[0].input], a), leash = input;
    tsm_point all = {0, 0}, later = {0, 0};
    double share = 0, twice_area = 0;
    for (uint32_t i = vertices[0].input + 1; i <= vertices[1].input; i++) {
        double next_share = i < vertices[1].input ? tsm_relax_step_share(step, v, i) : 1;
        tsm_point next_input = tsm_sub(patch->inputs.at[i], a);
        tsm_point next_leash = tsm_add_scaled(next_input, chord, -next_share);
        tsm_point piece = tsm_scale(tsm_add(leash, next_leash), (next_share - share) / 2);
        all = tsm_add(all, piece);
        later = tsm_add_scaled(later, piece, (share + next_share) / 2);
        twice_area += tsm_cross(next_input, input);
        share = next_share;
        input = next_input;
        leash = next_leash;
    }
    loads[0].gain =
        (twice_area + tsm_cross(chord, input)) / 2 * vertices->metres.x * vertices->metres.y;
    double length =
        tsm_clamp(fabs(loads[1].along - loads[0].along), 1e-4 * loads->scale, loads->scale);
    loads[0].weight += length / 2;
    loads[1].weight += length / 2;
    loads[0].force = tsm_add_scaled(loads[0].force, tsm_sub(all, later), length);
    loads[1].force = tsm_add_scaled(loads[1].force, later, length);
}

/* Lowers the scale of the route's lines to a share of its length, which it returns. Until the
 * segments are weighed, a line's scale is at its first vertex. */
static double limit_scales(tsm_relax_step *step, const tsm_routes *routes, const tsm_route *route,
                           double share)
{
    double length = 0;
    for (size_t i = route->first; i < route->end; i++)
        length += tsm_relax_step_line_length(step, routes->entries.at[i] / 2);
    for (size_t i = route->first; length > 0 && i < route->end; i++) {
        tsm_load *first = &step->loads.at[step->patch->starts.at[routes->entries.at[i] / 2]];
        first->scale = tsm_min(first->scale, share * length);
    }
    return length;
}

static void weigh_line(tsm_relax_step *step, uint32_t line)
{
    const tsm_patch *patch = step->patch;
    const tsm_sheet *sheet = patch->sheet;
    uint32_t edge = patch->lines.at[line].edge;
    uint32_t first = patch->starts.at[line], end = patch->starts.at[line + 1];
    const tsm_point *p = tsm_graph_points(sheet->graph, edge);
    double scale =
        tsm_min(step->loads.at[first].scale, TSM_SCALE * patch->lines.at[line].tolerance);
    if (sheet->scales[edge] > 0 && tsm_same(p[0], p[tsm_graph_segments(sheet->graph, edge)]))
        scale = tsm_min(scale, sheet->scales[edge]);
    for (uint32_t v = first; v < end; v++)
        step->loads.at[v].scale = patch->lines.at[line].is_rigid ? step->scale : scale;
    for (uint32_t v = first; v + 1 < end; v++)
        weigh_segment(step, v);
}

bool tsm_relax_step_weigh(tsm_relax_step *step)
{
    const tsm_patch *patch = step->patch;
    const tsm_routes *strokes = &patch->strokes, *faces = &patch->faces;
    if (!TSM_RESERVE(step->loads, patch->vertices.count) ||
        !TSM_RESERVE(step->lengths, strokes->routes.count))
        return false;
    for (uint32_t i = 0; i < strokes->routes.count; i++) {
        place_stroke(step, i);
        step->lengths.at[i] =
            limit_scales(step, strokes, &strokes->routes.at[i],
                         strokes->routes.at[i].is_closed ? TSM_SCALE_PER_RING : SCALE_PER_STROKE);
    }
    for (size_t i = 0; i < faces->routes.count; i++)
        if (faces->routes.at[i].is_closed)
            limit_scales(step, faces, &faces->routes.at[i], SCALE_PER_FACE);
    for (uint32_t line = 0; line < patch->lines.count; line++)
        weigh_line(step, line);
    return tsm_progress_poll(patch->sheet->progress) == TSM_OK;
}
