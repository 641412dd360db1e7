#include "relax/nearest.h"

#include "base/vectorized.h"

/* In a vertex's scale: how far it looks, and how much of its own stroke is no neighbour of it. */
#define LOOK 1.3
#define OWN_STRETCH 0.6

/* Nor is a place on its stroke that is less than this many gaps away along it. */
#define OWN_DETOUR 3.0

enum { LANES = TSM_LEAF_SEGMENTS };

/* A vertex that is looking. Places are in metres from the first of these. */
typedef struct {
    tsm_point at, tangent;
    double along, own_stretch;
    double distances2[2];
} lookout;

/* The segments of a leaf, side by side. A short leaf is filled up with its last point. */
typedef struct {
    double x[LANES + 1], y[LANES + 1], along[LANES + 1];
    double per_length2[LANES];
    double lap; /* of the stroke if it is closed; else infinite */
} view;

static void view_leaf(const tsm_relax_step *step, uint32_t vertex, const tsm_leaf *leaf, view *v)
{
    const tsm_patch *patch = step->patch;
    const tsm_point *p = patch->points.at;
    tsm_point origin = p[vertex], metres = patch->vertices.at[vertex].metres;
    uint32_t stroke = patch->lines.at[leaf->line].stroke;
    bool is_own = stroke == tsm_patch_line_at(patch, vertex)->stroke;
    v->lap =
        is_own && patch->strokes.routes.at[stroke].is_closed ? step->lengths.at[stroke] : INFINITY;
    for (uint32_t i = 0; i <= LANES; i++) {
        uint32_t point = leaf->first + i < leaf->end ? leaf->first + i : leaf->end;
        v->x[i] = (p[point].x - origin.x) * metres.x;
        v->y[i] = (p[point].y - origin.y) * metres.y;
        v->along[i] = is_own ? step->loads.at[point].along : 1e100;
    }
    for (int i = 0; i < LANES; i++)
        v->per_length2[i] =
            1 / (tsm_length2((tsm_point){v->x[i + 1] - v->x[i], v->y[i + 1] - v->y[i]}) + DBL_MIN);
}

/* Of two segments that are equally near, the earlier is taken, whichever leaf comes first. */
static void look_at(const view *v, const tsm_leaf *leaf, lookout *l, uint32_t segments[2])
{
    double shares[LANES], distances2[LANES], sides[LANES];
    for (int i = 0; i < LANES; i++) {
        tsm_point to_vertex = {l->at.x - v->x[i], l->at.y - v->y[i]};
        tsm_point along = {v->x[i + 1] - v->x[i], v->y[i + 1] - v->y[i]};
        shares[i] = tsm_clamp(tsm_dot(to_vertex, along) * v->per_length2[i], 0, 1);
    }
    for (int i = 0; i < LANES; i++) {
        double share = shares[i], rest = 1 - share;
        tsm_point foot = {rest * (v->x[i] - l->at.x) + share * (v->x[i + 1] - l->at.x),
                          rest * (v->y[i] - l->at.y) + share * (v->y[i + 1] - l->at.y)};
        double arc = fabs(rest * v->along[i] + share * v->along[i + 1] - l->along);
        double distance2 = tsm_length2(foot);
        arc = tsm_min(arc, v->lap - arc);
        double spare = tsm_min(tsm_min(arc - l->own_stretch, distance2),
                               arc * arc - OWN_DETOUR * OWN_DETOUR * distance2);
        distances2[i] = distance2 + (spare > 0 ? 0 : INFINITY);
        sides[i] = tsm_cross(l->tangent, foot);
    }
    for (uint32_t segment = leaf->first; segment < leaf->end; segment++) {
        double distance2 = distances2[segment - leaf->first];
        int side = sides[segment - leaf->first] > 0;
        if (distance2 <= l->distances2[side] &&
            (distance2 < l->distances2[side] || segment < segments[side])) {
            l->distances2[side] = distance2;
            segments[side] = segment;
        }
    }
}

/* Whether the line from these vertices to a leaf of its own is too nearly straight to have a gap.
 */
static bool is_without_detour(const tsm_relax_step *step, uint32_t first, uint32_t last,
                              const tsm_leaf *leaf)
{
    const tsm_point *p = step->patch->points.at;
    if (leaf->first > last + 1 || leaf->end + 1 < first)
        return false;
    first = first < leaf->first ? first : leaf->first;
    last = last > leaf->end ? last : leaf->end;
    tsm_point chord = tsm_sub(p[last], p[first]);
    for (uint32_t v = first; v < last; v++) {
        tsm_point along = tsm_sub(p[v + 1], p[v]);
        if (fabs(tsm_cross(along, chord)) >= (OWN_DETOUR - 1) * tsm_dot(along, chord))
            return false;
    }
    return true;
}

static lookout lookout_at(const tsm_relax_step *step, uint32_t first, uint32_t vertex)
{
    const tsm_patch *patch = step->patch;
    const tsm_point *p = patch->points.at + vertex;
    const uint32_t *starts = patch->starts.at + patch->vertices.at[vertex].line;
    const tsm_load *load = &step->loads.at[vertex];
    tsm_point metres = patch->vertices.at[first].metres;
    double look2 = LOOK * LOOK * load->scale * load->scale;
    return (lookout){
        tsm_in_metres(tsm_sub(*p, patch->points.at[first]), metres),
        tsm_in_metres(tsm_sub(p[vertex + 1 < starts[1]], p[-(vertex > starts[0])]), metres),
        load->along,
        OWN_STRETCH * load->scale,
        {look2, look2}};
}

TSM_VECTORIZED void tsm_find_nearest(const tsm_relax_step *step, uint32_t first, uint32_t count,
                                     uint32_t segments[][2])
{
    const tsm_patch *patch = step->patch;
    const tsm_point *p = patch->points.at + first;
    uint32_t number = patch->vertices.at[first].line;
    const tsm_patch_line *line = &patch->lines.at[number];
    tsm_point metres = patch->vertices.at[first].metres;
    double unit = tsm_min(metres.x, metres.y), per_unit2 = 1 / (unit * unit), reach2 = 0;
    lookout lookouts[LANES];
    lookouts[0] = lookout_at(step, first, first);
    for (uint32_t i = 0; i < count; i++) {
        if (i > 0)
            lookouts[i] = lookout_at(step, first, first + i);
        segments[i][0] = segments[i][1] = TSM_NO_SEGMENT;
        reach2 = tsm_max(reach2, lookouts[i].distances2[0] * per_unit2);
    }
    tsm_search search;
    tsm_search_start(&search, &step->index, tsm_box_around(p, count), reach2,
                     line->is_rigid ? number : TSM_NO_LINE);
    if (line->is_rigid) {
        tsm_point right =
            tsm_in_metres((tsm_point){lookouts->tangent.y, -lookouts->tangent.x}, metres);
        search.facing = tsm_scale(right, line->inside ? 1 : -1);
        lookouts->distances2[line->inside] = 0;
    }
    for (const tsm_leaf *leaf; (leaf = tsm_search_next(&search));) {
        if (leaf->line == number && is_without_detour(step, first, first + count - 1, leaf))
            continue;
        view v;
        view_leaf(step, first, leaf, &v);
        search.reach2 = 0;
        for (uint32_t i = 0; i < count; i++) {
            const double *distances2 = lookouts[i].distances2;
            if (tsm_box_distance2((tsm_box){p[i], p[i]}, leaf->box) <=
                tsm_max(distances2[0], distances2[1]) * per_unit2)
                look_at(&v, leaf, lookouts + i, segments[i]);
            search.reach2 =
                tsm_max(search.reach2, tsm_max(distances2[0], distances2[1]) * per_unit2);
        }
    }
}
