#include "shape/form.h"

enum { CUBICS_PER_SPAN = 4 };

static const tsm_form forms[] = {
    {"densified", tsm_step_chord, 0, false},
    {"arcs", tsm_step_biarc, TSM_ARC_KINK, true},
    {"lines", NULL, INFINITY, false},
};

const tsm_form *tsm_form_at(size_t index)
{
    return index < sizeof forms / sizeof *forms ? &forms[index] : NULL;
}

/* Whether a long chord has one end in its band and one short of it. All of it would be reported as
 * off band. */
static bool leaves_band(const tsm_walk *walk, const tsm_curve_point *from,
                        const tsm_curve_point *to)
{
    const tsm_zone *zone = walk->shaping->zone;
    double near = -tsm_zone_tight_limit(zone);
    if (near <= 0 || tsm_distance(from->at, to->at) < tsm_max(near, zone->tolerance / 4))
        return false;
    tsm_point a = tsm_add(walk->curve->spline.origin, from->at);
    tsm_point b = tsm_add(walk->curve->spline.origin, to->at);
    return tsm_zone_clears_own(zone, a, a, near) != tsm_zone_clears_own(zone, b, b, near);
}

bool tsm_step_chord(tsm_walk *walk, tsm_curve_point *here, double stop)
{
    bool ok = tsm_walk_add(walk, here);
    tsm_curve_point next = tsm_chord_next(here, stop, walk->slope);
    while (leaves_band(walk, here, &next))
        next = tsm_chord_next(here, (here->t + next.t) / 2, walk->slope);
    *here = next;
    return ok;
}

bool tsm_step_cubic(tsm_walk *walk, tsm_curve_point *here, double stop)
{
    const tsm_span_cubic *span = here->span;
    double step = (span->end - span->start) / CUBICS_PER_SPAN;
    double end = tsm_min(stop, here->t + 1.5 * step > span->end ? span->end : here->t + step);
    double u = (here->t - span->start) * span->per_length,
           width = (end - here->t) * span->per_length;
    tsm_point origin = walk->curve->spline.origin;
    tsm_cubic cubic = {{tsm_sub(here->at, tsm_sub(tsm_add(origin, here->at), origin)),
                        tsm_scale(tsm_cubic_velocity(&span->cubic, u), width),
                        tsm_scale(tsm_cubic_acceleration(&span->cubic, u), width * width / 2),
                        tsm_scale(span->cubic.c[3], width * width * width)}};
    bool ok = tsm_walk_add(walk, here) && TSM_PUSH(walk->shaping->trace->cubics, cubic);
    *here = tsm_curve_point_at(span, end);
    return ok;
}
