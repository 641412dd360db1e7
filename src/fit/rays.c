#include "fit/rays.h"

/* In headrooms (fit/headroom.h): how much larger than the offset the disc is, how closely the end
 * of a run of fitting rays is found, and how far a fan's chords may sag. */
#define DISC_MARGIN 0.25
#define RAY_SPACING 0.33
#define FAN_SAG 0.04

/* In offsets: the least margin towards other parts of the same edge, so that the two sides of an
 * inlet stay apart by enough for the certifier. */
#define OWN_EDGE_MARGIN 0.08

#define WIDEST_FAN_STEP 0.35 /* radians */

/* A smaller turn, in radians, may be lost in the margin for rounding. */
#define LEAST_CONCAVE_TURN 2e-3

/* In headrooms: how far other edges must be behind the foot. With less, the curve would have to
 * keep almost exactly level with its match. */
#define REAR_MARGIN 1e-3

/* Between two rays that do not fit, more are tried: a few at each offset, and only so many on one
 * segment over all offsets. */
enum { BLIND_HALVINGS = 2, MOST_BLIND_RAYS = 32 };

typedef struct {
    const tsm_zone *zone;
    tsm_stretch stretch;
    double offset, headroom;
} ray_test;

static ray_test ray_test_at(const tsm_zone *zone, tsm_stretch stretch, double offset)
{
    return (ray_test){zone, stretch, offset, tsm_offset_headroom(zone, offset)};
}

/* ---- Casting ---- */

/* The segment's unit normal, to the loose side. */
static tsm_point segment_normal(const tsm_zone *zone, uint32_t segment)
{
    tsm_point along = tsm_sub(tsm_zone_vertex(zone, segment + 1), tsm_zone_vertex(zone, segment));
    return tsm_scale((tsm_point){-along.y, along.x}, tsm_zone_loose_side(zone) / tsm_length(along));
}

/* The angle between the rays of a fan. A chord over an angle a sags by a^2 / 8 of the radius. */
static double fan_step(const ray_test *a)
{
    return tsm_min(WIDEST_FAN_STEP, sqrt(8 * FAN_SAG * a->headroom / a->offset));
}

/* The rays at a vertex: the last of the segment before, a fan if there is one, and the next. A
 * segment between two concave corners can only fit in its middle, and gets a ray there. */
static bool add_corner(const ray_test *a, uint32_t vertex, tsm_rays *rays)
{
    tsm_point from = segment_normal(a->zone, vertex - 1), to = segment_normal(a->zone, vertex);
    double turn = tsm_turn(from, to);
    double concavity = turn * tsm_zone_loose_side(a->zone);
    tsm_ray ray = {
        .position = vertex, .normal = from, .is_blocked = concavity > LEAST_CONCAVE_TURN};
    if (concavity > 0 && !TSM_PUSH(*rays, ((tsm_ray){.position = vertex - 0.5, .normal = from})))
        return false;
    int steps = concavity < 0 ? (int)ceil(-concavity / fan_step(a)) : 1;
    for (int i = 0; i <= steps; i++) {
        double c = cos(turn * i / steps), s = sin(turn * i / steps);
        ray.normal = i < steps ? (tsm_point){c * from.x - s * from.y, s * from.x + c * from.y} : to;
        if (!TSM_PUSH(*rays, ray))
            return false;
    }
    return true;
}

static bool add_end(const tsm_zone *zone, uint32_t vertex, uint32_t segment, tsm_rays *rays)
{
    return TSM_PUSH(*rays,
                    ((tsm_ray){.position = vertex, .normal = segment_normal(zone, segment)}));
}

bool tsm_rays_cast(const tsm_zone *zone, tsm_stretch stretch, double offset, tsm_rays *rays,
                   tsm_progress *progress)
{
    ray_test a = ray_test_at(zone, stretch, offset);
    bool ok = stretch.periodic || add_end(zone, stretch.from, stretch.from, rays);
    for (uint32_t vertex = stretch.from + 1; ok && vertex < stretch.to + stretch.periodic; vertex++)
        ok = add_corner(&a, vertex, rays) && tsm_progress_step(progress, vertex) == TSM_OK;
    return ok && (stretch.periodic || add_end(zone, stretch.to, stretch.to - 1, rays));
}

/* ---- Trying ---- */

/* The line must come down to a fixed end, so no ray near one fits. */
static bool is_near_an_end(const ray_test *a, const tsm_ray *from, const tsm_ray *to)
{
    tsm_point p = tsm_zone_point(a->zone, from->position),
              q = tsm_zone_point(a->zone, to->position);
    double ramp = a->offset / TSM_MOST_SLOPE;
    return tsm_segment_distance2(tsm_zone_vertex(a->zone, a->stretch.from), p, q) < ramp * ramp ||
           tsm_segment_distance2(tsm_zone_vertex(a->zone, a->stretch.to), p, q) < ramp * ramp;
}

/* Whether the discs of the rays from one to the other hold no part of the edge itself. */
static bool clears_own_edge(const ray_test *a, uint32_t segment, const tsm_ray *from,
                            const tsm_ray *to)
{
    double radius = a->offset + tsm_max(DISC_MARGIN * a->headroom, OWN_EDGE_MARGIN * a->offset);
    return tsm_zone_clears_own_near(a->zone, segment, tsm_ray_tip(a->zone, from, radius),
                                    tsm_ray_tip(a->zone, to, radius),
                                    radius * (1 - 1e-6) - 16 * a->zone->noise);
}

/* Whether they hold no part of another edge or obstacle. */
static bool clears_others(const ray_test *a, uint32_t segment, const tsm_ray *from,
                          const tsm_ray *to)
{
    double radius = a->offset + DISC_MARGIN * a->headroom;
    double reach = radius + REAR_MARGIN * a->headroom;
    return radius + reach < a->zone->clearance[segment] ||
           tsm_zone_clears_others(a->zone, segment, tsm_ray_tip(a->zone, from, radius),
                                  tsm_ray_tip(a->zone, to, radius), reach);
}

/* Whether all rays between the two fit; if these differ, they are on one segment. */
static bool rays_fit(const ray_test *a, const tsm_ray *from, const tsm_ray *to)
{
    uint32_t segment = tsm_zone_wrap(a->zone, (uint32_t)from->position);
    return !from->is_blocked && (a->stretch.periodic || !is_near_an_end(a, from, to)) &&
           clears_own_edge(a, segment, from, to) && clears_others(a, segment, from, to);
}

bool tsm_ray_fits(const tsm_zone *zone, tsm_stretch stretch, const tsm_ray *ray, double offset)
{
    ray_test a = ray_test_at(zone, stretch, offset);
    return rays_fit(&a, ray, ray);
}

/* The ray, with the offset if it fits and 0 if not. */
static tsm_ray try_ray(const ray_test *a, tsm_ray ray)
{
    ray.offset = rays_fit(a, &ray, &ray) ? a->offset : 0;
    return ray;
}

/* Whether to try a ray between the two: where fitting starts or stops, where something lies between
 * two that fit, and a few times between two that do not. */
static bool is_worth_halving(const ray_test *a, const tsm_ray *from, const tsm_ray *to, int depth)
{
    int fitting = (from->offset >= a->offset) + (to->offset >= a->offset);
    if (from->position == to->position)
        return fitting && tsm_distance(from->normal, to->normal) > fan_step(a);
    double length = tsm_distance(tsm_ray_tip(a->zone, from, 0), tsm_ray_tip(a->zone, to, 0));
    if (to->position - from->position < 1e-7)
        return false;
    if (!fitting)
        return depth < BLIND_HALVINGS && (to->position - from->position) * MOST_BLIND_RAYS > 1 &&
               length >= RAY_SPACING * a->offset;
    return fitting == 1 ? length >= RAY_SPACING * a->headroom : !rays_fit(a, from, to);
}

/* Adds rays between two on one segment or in one fan. */
static bool halve(const ray_test *a, const tsm_ray *from, const tsm_ray *to, int depth,
                  tsm_rays *tried)
{
    if (!is_worth_halving(a, from, to, depth))
        return true;
    tsm_ray middle = {.position = (from->position + to->position) / 2, .normal = from->normal};
    if (from->position == to->position) {
        tsm_point sum = tsm_add(from->normal, to->normal);
        middle.normal = tsm_scale(sum, 1 / tsm_max(tsm_length(sum), DBL_MIN));
    }
    middle = try_ray(a, middle);
    return halve(a, from, &middle, depth + 1, tried) && TSM_PUSH(*tried, middle) &&
           halve(a, &middle, to, depth + 1, tried);
}

tsm_status tsm_rays_try(const tsm_zone *zone, tsm_stretch stretch, const tsm_ray *rays,
                        size_t count, double offset, tsm_rays *tried, tsm_progress *progress)
{
    ray_test a = ray_test_at(zone, stretch, offset);
    tsm_status status = TSM_PUSH(*tried, rays[0]) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 1; i < count && status == TSM_OK; i++) {
        tsm_ray before = tried->at[tried->count - 1];
        tsm_ray ray = i + 1 < count ? try_ray(&a, rays[i]) : rays[i];
        if (!halve(&a, &before, &ray, 0, tried) || !TSM_PUSH(*tried, ray))
            return TSM_ERROR_MEMORY;
        status = tsm_progress_step(progress, i);
    }
    return status;
}
