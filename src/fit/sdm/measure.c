#include "fit/sdm/measure.h"

/* The least factor of x1^2, without which nothing holds a straight curve in place. It is less on a
 * fine patch, where the curve has to slide by many limits, but not while it is far off. */
#define LEAST_ALONG_WEIGHT 0.05
#define ALONG_WEIGHT_BY_FINENESS 5

/* In spans: the search for a foot ends after a step this short, and takes none longer than that. */
#define NEAR_FOOT 0.05
#define LONGEST_STEP 0.5
enum { MOST_FOOT_STEPS = 4 };

enum { BEND_PROBES = 6, TURN_PROBES = 4 };

/* The patch's spans as cubics, and the one that was last used. */
typedef struct {
    const tsm_patch *patch;
    tsm_cubic cubics[TSM_PATCH_SPANS];
    double per_length[TSM_PATCH_SPANS];
    int span;
} cursor;

static void cursor_start(cursor *c, const tsm_patch *patch)
{
    c->patch = patch;
    c->span = 0;
    int i = 0;
    do {
        c->cubics[i] = tsm_patch_cubic(patch, i);
        c->per_length[i] = 1 / tsm_patch_length(patch, i);
    } while (++i < patch->spans);
}

/* Moves to the span that holds t, and returns u there. */
static inline double cursor_seek(cursor *c, double t)
{
    const double *knots = c->patch->knots;
    while (c->span > 0 && knots[c->span] > t)
        c->span--;
    while (c->span + 1 < c->patch->spans && knots[c->span + 1] <= t)
        c->span++;
    return (t - knots[c->span]) * c->per_length[c->span];
}

/* The t of the point's foot on the curve. Newton's method starts from its last foot, so it cannot
 * jump to another branch. */
static double find_foot(cursor *c, const tsm_data_point *point)
{
    const double *knots = c->patch->knots;
    double t = point->t, step = INFINITY;
    for (int i = 0; i < MOST_FOOT_STEPS && fabs(step) > NEAR_FOOT; i++) {
        double u = cursor_seek(c, t);
        const tsm_cubic *cubic = &c->cubics[c->span];
        tsm_point off = tsm_sub(point->at, tsm_cubic_at(cubic, u)),
                  v = tsm_cubic_velocity(cubic, u);
        double speed2 = tsm_length2(v) + DBL_MIN;
        double slope = tsm_max(speed2 - tsm_dot(off, tsm_cubic_acceleration(cubic, u)), speed2 / 2);
        step = tsm_clamp(tsm_dot(off, v) / slope, -LONGEST_STEP, LONGEST_STEP);
        t = tsm_clamp(t + step * (knots[c->span + 1] - knots[c->span]), knots[0],
                      knots[c->patch->spans]);
    }
    return t;
}

/* Where the target doubles back its feet are out of order. The points then go halfway between the
 * earliest and the latest order that they can have, which moves the worst of them least. */
void tsm_sdm_find_feet(tsm_patch *patch)
{
    cursor c;
    cursor_start(&c, patch);
    tsm_data_point *points = patch->points.at;
    size_t last = patch->points.count - 1;
    points[0].latest = points[0].t;
    for (size_t i = 1; i <= last; i++) {
        tsm_data_point *point = &points[i];
        point->t = point->is_fixed ? point->t : find_foot(&c, point);
        point->latest =
            point->is_fixed ? point->t : tsm_max(point->t, point[-1].latest + point->gap);
    }
    double earliest = points[last].t;
    for (size_t i = last; i-- > 0;) {
        tsm_data_point *point = &points[i];
        earliest = point->is_fixed ? point->t : tsm_min(point->t, earliest - point[1].gap);
        if (!point->is_fixed)
            point->t = tsm_min((earliest + point->latest) / 2, point[1].t - point[1].gap);
    }
    for (size_t i = 1; i < last; i++)
        if (!points[i].is_fixed)
            points[i].t = tsm_max(points[i].t, points[i - 1].t + points[i].gap);
}

/* The square of the radius of curvature. */
static inline double radius2_at(const tsm_cubic *cubic, double u)
{
    tsm_point v = tsm_cubic_velocity(cubic, u);
    double speed2 = tsm_length2(v);
    double turning = tsm_cross(v, tsm_cubic_acceleration(cubic, u)) / (speed2 + DBL_MIN);
    return speed2 / (turning * turning + DBL_MIN);
}

/* A tip between the probes is where the speed is least. */
double tsm_sdm_sharpest(const tsm_cubic *cubic, double *where)
{
    double least2 = INFINITY, u = 0, step = 1.0 / BEND_PROBES;
    for (int i = 0; i <= BEND_PROBES; i++) {
        double radius2 = radius2_at(cubic, i * step);
        u = radius2 < least2 ? i * step : u;
        least2 = tsm_min(radius2, least2);
    }
    tsm_point a = tsm_cubic_acceleration(cubic, u);
    double past = tsm_dot(tsm_cubic_velocity(cubic, u), a) / (tsm_length2(a) + DBL_MIN);
    double tip = tsm_clamp(u - tsm_clamp(past, -step / 2, step / 2), 0, 1);
    double at_tip2 = radius2_at(cubic, tip);
    *where = at_tip2 < least2 ? tip : u;
    return sqrt(tsm_min(at_tip2, least2));
}

/* A point at distance d from its foot, where the curve has the radius r, has the error term
 *
 *     d / (d + r) x1^2 + x2^2
 *
 * with x1 along the curve and x2 across it. So the curve is free to slide where it is flat. */
static inline void measure_point(tsm_data_point *point, const tsm_cubic *cubic, double u,
                                 double along_weight)
{
    tsm_point v = tsm_cubic_velocity(cubic, u);
    double error = tsm_distance(tsm_cubic_at(cubic, u), point->at), speed = tsm_length(v);
    double bend = error * fabs(tsm_cross(v, tsm_cubic_acceleration(cubic, u)));
    double slip = (1 - along_weight) * speed / (bend + speed * speed * speed + DBL_MIN);
    point->xx = 1 - slip * v.x * v.x;
    point->xy = -slip * v.x * v.y;
    point->yy = 1 - slip * v.y * v.y;
    point->ratio = error * point->per_limit;
}

double tsm_sdm_measure(tsm_patch *patch)
{
    cursor c;
    cursor_start(&c, patch);
    double coarseness = patch->fineness * patch->excess;
    double along_weight =
        tsm_min(LEAST_ALONG_WEIGHT, ALONG_WEIGHT_BY_FINENESS * coarseness * coarseness);
    double worst = 0;
    for (tsm_data_point *point = patch->points.at; point < patch->points.at + patch->points.count;
         point++) {
        if (!tsm_patch_holds(patch, point))
            continue;
        double u = cursor_seek(&c, point->t);
        measure_point(point, &c.cubics[c.span], u, along_weight);
        worst = tsm_max(worst, point->ratio);
    }
    for (int i = 0; i < patch->spans; i++) {
        tsm_sharpest_bend *bend = &patch->bends[i];
        bend->ratio = bend->least_radius / (tsm_sdm_sharpest(&c.cubics[i], &bend->u) + DBL_MIN);
    }
    return worst;
}

bool tsm_sdm_holds_between(const tsm_patch *patch, const tsm_lsq *fit, double *fault)
{
    cursor c;
    cursor_start(&c, patch);
    const tsm_sample *s = fit->target.samples.at + patch->sample;
    for (const tsm_data_point *point = patch->points.at;
         point + 1 < patch->points.at + patch->points.count; point++) {
        if (point[0].is_fixed && point[1].is_fixed)
            continue;
        *fault = (point[0].t + point[1].t) / 2;
        double u = cursor_seek(&c, *fault);
        tsm_point at = tsm_cubic_at(&c.cubics[c.span], u);
        double reach = fit->tolerance_share * s[point - patch->points.at].reach;
        if (!(tsm_segment_distance2(at, point[0].at, point[1].at) <= reach * reach))
            return false;
    }
    return true;
}

double tsm_sdm_turning(const tsm_patch *patch)
{
    double sum = 0;
    for (int span = 0; span < patch->spans; span++) {
        tsm_cubic cubic = tsm_patch_cubic(patch, span);
        tsm_point before = cubic.c[1];
        for (int i = 1; i <= TURN_PROBES; i++) {
            tsm_point after = tsm_cubic_velocity(&cubic, (double)i / TURN_PROBES);
            sum += tsm_angle(before, after);
            before = after;
        }
    }
    return sum;
}
