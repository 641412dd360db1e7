/* Between two segments the bisector is straight and the clearance linear. Otherwise one site is a
 * point, the focus, and h is its distance from the other site's line or half that from the other
 * point. With x = h sinh w counted along the bisector's axis from its apex,
 *
 *     for a segment    height = clearance = h cosh^2 w / 2
 *     for a point      height = 0, clearance = h cosh w.
 *
 * Equal steps in w keep the chords within step^2 / 4 of the clearance from the curve.
 */
#include "voronoi/bisector.h"

#define STEP 0.1 /* for TSM_BISECTOR_ERROR */

/* Beyond it the clearance is more than 1e16 times that of the apex. */
#define MOST_W 38.0

typedef struct {
    tsm_point base, along, up; /* the axes */
    double h;
    bool is_parabola;
} conic;

static conic conic_between(tsm_point focus, const tsm_point *other, bool is_segment)
{
    if (!is_segment) {
        tsm_point across = tsm_sub(*other, focus);
        double length = tsm_length(across);
        return (conic){tsm_lerp(focus, *other, 0.5),
                       {-across.y / length, across.x / length},
                       {0, 0},
                       length / 2,
                       false};
    }
    tsm_point along = tsm_scale(tsm_sub(other[1], other[0]), 1 / tsm_distance(other[0], other[1]));
    double height = tsm_cross(along, tsm_sub(focus, other[0]));
    tsm_point up = tsm_scale((tsm_point){-along.y, along.x}, height < 0 ? -1 : 1);
    return (conic){tsm_add_scaled(focus, up, -fabs(height)), along, up, fabs(height), true};
}

static tsm_bisector_sample conic_at(const conic *c, double w)
{
    double x = c->h * sinh(w), radius = c->h * cosh(w);
    double clearance = c->is_parabola ? radius * radius / (2 * c->h) : radius;
    return (tsm_bisector_sample){
        tsm_add(c->base, tsm_add_scaled(tsm_scale(c->along, x), c->up, clearance)), clearance};
}

/* The w of a point of the bisector, counted in steps. */
static double conic_parameter(const conic *c, tsm_point at)
{
    return tsm_clamp(asinh(tsm_dot(tsm_sub(at, c->base), c->along) / c->h), -MOST_W, MOST_W) / STEP;
}

/* Adds the samples strictly between two nodes, as far as their clearance is within reach. */
static bool add_between(tsm_bisector *samples, const conic *c, tsm_point first, tsm_point last,
                        double reach)
{
    double most_cosh = c->is_parabola ? sqrt(2 * reach / c->h) : reach / c->h;
    if (!(c->h > 0 && most_cosh > 1))
        return true;
    double from = conic_parameter(c, first), to = conic_parameter(c, last);
    double bound = acosh(most_cosh) / STEP + 1;
    int low = (int)floor(tsm_max(tsm_min(from, to), -bound)) + 1;
    int high = (int)ceil(tsm_min(tsm_max(from, to), bound)) - 1;
    for (int i = low; i <= high; i++)
        if (!TSM_PUSH(*samples, conic_at(c, STEP * (from < to ? i : low + high - i))))
            return false;
    return true;
}

static tsm_bisector_sample node_sample(const tsm_diagram *diagram, tsm_cell cell, uint32_t side)
{
    tsm_voronoi_node node = diagram->nodes[cell.sides[side % cell.count].node];
    return (tsm_bisector_sample){{node.x, node.y}, node.clearance};
}

bool tsm_bisector_trace(tsm_bisector *samples, const tsm_diagram *diagram, uint32_t site,
                        uint32_t side, double reach)
{
    tsm_cell cell = tsm_diagram_cell(diagram, site);
    tsm_bisector_sample first = node_sample(diagram, cell, side);
    tsm_bisector_sample last = node_sample(diagram, cell, side + 1);
    uint32_t other = cell.sides[side].neighbour;
    bool is_focus = !tsm_site_is_segment(site) && (tsm_site_is_segment(other) || site < other);
    uint32_t focus = is_focus ? site : other, rest = is_focus ? other : site;
    samples->count = 0;
    if (!TSM_PUSH(*samples, first))
        return false;
    if (!tsm_site_is_segment(focus)) {
        conic c = conic_between(*tsm_site_points(diagram, focus), tsm_site_points(diagram, rest),
                                tsm_site_is_segment(rest));
        if (!add_between(samples, &c, first.at, last.at, reach))
            return false;
    }
    return TSM_PUSH(*samples, last);
}
