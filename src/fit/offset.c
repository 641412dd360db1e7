/* A normal sweeps along the stretch, fanning round each corner that points to the loose side. A ray
 * fits at some offset if a somewhat larger disc, touching the input at its foot, is empty: its tip
 * is then well inside the Voronoi region of that foot, so the tips form a simple line in the zone.
 * Rays that do not fit are in a hollow. A shallow hollow is bridged, and a deep one is entered at
 * a smaller offset.
 */
#include "fit/offset.h"

#include "geom/predicates.h"

#define DISC_PER_OFFSET 1.25
#define NEXT_OFFSET 0.75  /* of the one that did not fit */
#define LEAST_OFFSET 1e-4 /* of the first */
#define FAN_STEP 0.35     /* radians */

/* A ring moves inwards by this share at most of the largest offset that fits, or it would vanish.
 */
#define MOST_INWARD 0.6

/* How fast the offset may change along the line. */
#define MOST_SLOPE 0.4

/* A bridge is this many offsets long at most, and leaves a part of the tolerance to the fit. */
#define LONGEST_BRIDGE 1.2
#define BRIDGE_SHARE 0.88

enum { BLIND_HALVINGS = 2, SEAM_CANDIDATES = 64 };

typedef struct {
    const tsm_zone *zone;
    tsm_stretch stretch;
    tsm_point ends[2];
    double least_offset;
    tsm_rays *line;
    tsm_watch *watch;
} sweep;

static tsm_point ray_tip(const sweep *w, const tsm_ray *ray, double offset)
{
    return tsm_add_scaled(tsm_zone_point(w->zone, ray->position), ray->normal, offset);
}

static tsm_point segment_normal(const tsm_zone *zone, uint32_t segment)
{
    tsm_point along = tsm_sub(tsm_zone_vertex(zone, segment + 1), tsm_zone_vertex(zone, segment));
    return tsm_scale((tsm_point){-along.y, along.x}, tsm_zone_loose_side(zone) / tsm_length(along));
}

/* Whether all rays from a to b fit; if these differ, they are on one segment. The line must come
 * down to a fixed end, so no ray near one fits. */
static bool rays_fit(const sweep *w, const tsm_ray *a, const tsm_ray *b, double offset)
{
    const tsm_zone *zone = w->zone;
    for (int i = 0; i < 2 && !w->stretch.periodic; i++)
        if (tsm_segment_distance2(w->ends[i], tsm_zone_point(zone, a->position),
                                  tsm_zone_point(zone, b->position)) <
            offset * offset / (MOST_SLOPE * MOST_SLOPE))
            return false;
    double radius = DISC_PER_OFFSET * offset;
    tsm_point from = ray_tip(w, a, radius), to = ray_tip(w, b, radius);
    uint32_t segment = tsm_zone_wrap(
        zone,
        (uint32_t)tsm_min(a->position, w->stretch.to + w->stretch.periodic * zone->segments - 1));
    return tsm_zone_clears_own(zone, from, to, radius * (1 - 1e-6) - 16 * zone->noise) &&
           (2 * radius < zone->clearance[segment] ||
            tsm_zone_clears_others(zone, segment, from, to, radius));
}

/* Sets the ray's offset to the one tried if it fits, and else to 0. */
static tsm_ray try_ray(const sweep *w, tsm_ray ray, double offset)
{
    ray.offset = rays_fit(w, &ray, &ray, offset) ? offset : 0;
    return ray;
}

/* Adds rays between two on one segment, to find where they start and stop fitting. */
static bool halve(const sweep *w, const tsm_ray *a, const tsm_ray *b, double offset, int depth,
                  tsm_rays *tried)
{
    double length = tsm_distance(ray_tip(w, a, 0), ray_tip(w, b, 0));
    bool a_fits = a->offset > 0, b_fits = b->offset > 0;
    if (length < offset / 3 || (!a_fits && !b_fits && depth >= BLIND_HALVINGS) ||
        b->position - a->position < 1e-7 || (a_fits && b_fits && rays_fit(w, a, b, offset)))
        return true;
    tsm_ray middle = {.position = (a->position + b->position) / 2, .normal = a->normal};
    middle = try_ray(w, middle, offset);
    return halve(w, a, &middle, offset, depth + 1, tried) && TSM_PUSH(*tried, middle) &&
           halve(w, &middle, b, offset, depth + 1, tried);
}

/* Tries the rays between the first and the last, whose offsets are settled, and more between. */
static tsm_status try_rays(const sweep *w, const tsm_ray *rays, size_t count, double offset,
                           tsm_rays *tried)
{
    tsm_status status = TSM_PUSH(*tried, rays[0]) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 1; i < count && status == TSM_OK; i++) {
        tsm_ray before = tried->at[tried->count - 1];
        tsm_ray ray = i + 1 < count ? try_ray(w, rays[i], offset) : rays[i];
        if ((ray.position > before.position && !halve(w, &before, &ray, offset, 0, tried)) ||
            !TSM_PUSH(*tried, ray))
            return TSM_ERROR_MEMORY;
        status = tsm_watch_step(w->watch, i);
    }
    return status;
}

/* Where a straight bridge passes the ray at that position. */
static tsm_point bridge_point(const tsm_ray *a, const tsm_ray *b, double position)
{
    double span = b->position - a->position;
    return tsm_lerp(a->at, b->at, span > 0 ? (position - a->position) / span : 0.5);
}

static bool can_bridge(const sweep *w, const tsm_ray *rays, size_t count)
{
    tsm_ray a = rays[0], b = rays[count - 1];
    a.at = ray_tip(w, &a, a.offset);
    b.at = ray_tip(w, &b, b.offset);
    double lower = tsm_min(a.offset, b.offset);
    bool is_half_a_ring = w->stretch.periodic && b.position - a.position > 0.5 * w->zone->segments;
    if (lower == 0 || is_half_a_ring ||
        tsm_distance(a.at, b.at) > LONGEST_BRIDGE * lower + fabs(a.offset - b.offset))
        return false;
    for (size_t i = 1; i + 1 < count; i++) {
        tsm_point at = bridge_point(&a, &b, rays[i].position);
        double leash = tsm_distance(at, ray_tip(w, &rays[i], 0));
        if (leash > BRIDGE_SHARE * w->zone->tolerance ||
            !tsm_zone_clears_others(w->zone, (uint32_t)rays[i].position, at, at, 1.15 * leash))
            return false;
    }
    return true;
}

/* Of the rays under a bridge only the input's vertices matter, once each. */
static bool add_bridge(sweep *w, const tsm_ray *rays, size_t count)
{
    for (size_t i = 1; i + 1 < count; i++) {
        tsm_ray ray = rays[i];
        ray.is_bridged = true;
        if (ray.position == floor(ray.position) && ray.position > rays[i - 1].position &&
            ray.position < rays[count - 1].position && !TSM_PUSH(*w->line, ray))
            return false;
    }
    return TSM_PUSH(*w->line, rays[count - 1]);
}

/* Adds the line after the first ray, up to and with the last. */
static tsm_status cover(sweep *w, const tsm_ray *rays, size_t count, double offset)
{
    tsm_rays tried = {0};
    tsm_status status = try_rays(w, rays, count, offset, &tried);
    for (size_t first = 0, last = 1; last < tried.count && status == TSM_OK; last++) {
        if (tried.at[last].offset == 0 && last + 1 < tried.count)
            continue;
        const tsm_ray *hollow = tried.at + first;
        size_t size = last - first + 1;
        bool comes_down = hollow->offset == 0 || hollow[size - 1].offset == 0;
        if (offset < w->least_offset || (size == 2 && !comes_down) || can_bridge(w, hollow, size))
            status = add_bridge(w, hollow, size) ? TSM_OK : TSM_ERROR_MEMORY;
        else
            status = cover(w, hollow, size, NEXT_OFFSET * offset);
        first = last;
    }
    free(tried.at);
    return status;
}

/* The rays at a vertex: the last of the segment before, a fan if there is one, and the next. */
static bool add_corner(const tsm_zone *zone, uint32_t vertex, tsm_rays *rays)
{
    tsm_point from = segment_normal(zone, vertex - 1), to = segment_normal(zone, vertex);
    double turn = atan2(tsm_cross(from, to), tsm_dot(from, to));
    int steps = turn * tsm_zone_loose_side(zone) < 0 ? (int)ceil(fabs(turn) / FAN_STEP) : 1;
    for (int i = 0; i <= steps; i++) {
        double c = cos(turn * i / steps), s = sin(turn * i / steps);
        tsm_point normal = {c * from.x - s * from.y, s * from.x + c * from.y};
        if (!TSM_PUSH(*rays, ((tsm_ray){.position = vertex, .normal = i < steps ? normal : to})))
            return false;
    }
    return true;
}

/* A ring starts in the middle of a segment, where the largest offset fits. */
static tsm_ray find_seam(const sweep *w, double offset)
{
    tsm_ray ray = {0};
    while (ray.offset == 0) {
        for (uint32_t i = 0; i < w->zone->segments && ray.offset == 0;
             i += 1 + w->zone->segments / SEAM_CANDIDATES)
            ray = try_ray(w, (tsm_ray){.position = i + 0.5, .normal = segment_normal(w->zone, i)},
                          offset);
        if (ray.offset == 0 && offset < w->least_offset)
            ray.offset = offset;
        offset *= NEXT_OFFSET;
    }
    return ray;
}

static bool lay_rays(const sweep *w, double offset, tsm_rays *rays)
{
    tsm_ray first = {.position = w->stretch.from,
                     .normal = segment_normal(w->zone, w->stretch.from)};
    tsm_ray last = {.position = w->stretch.to,
                    .normal = segment_normal(w->zone, w->stretch.to - 1)};
    if (w->stretch.periodic) {
        first = last = find_seam(w, offset);
        last.position += w->zone->segments;
    }
    bool ok = TSM_PUSH(*rays, first);
    for (uint32_t vertex = (uint32_t)first.position + 1; ok && vertex < last.position; vertex++)
        ok = add_corner(w->zone, vertex, rays);
    return ok && TSM_PUSH(*rays, last);
}

/* Lowers offsets so that they change gently, in one direction. A ray fits at any smaller offset. */
static void ease(const sweep *w, tsm_ray *ray, const tsm_ray *last, ptrdiff_t step)
{
    for (const tsm_ray *before = ray; ray != last;) {
        ray += step;
        if (ray->is_bridged)
            continue;
        double apart =
            tsm_distance(ray_tip(w, before, before->offset), ray_tip(w, ray, before->offset));
        ray->offset = tsm_min(ray->offset, before->offset + MOST_SLOPE * apart);
        before = ray;
    }
}

static void place_tips(const sweep *w)
{
    tsm_ray *first = w->line->at, *last = first + w->line->count - 1;
    for (int lap = 0; lap < 2; lap++) {
        ease(w, first, last, 1);
        ease(w, last, first, -1);
        first->offset = last->offset = tsm_min(first->offset, last->offset);
    }
    first->at = ray_tip(w, first, first->offset);
    for (tsm_ray *before = first, *ray = first + 1; ray <= last; ray++) {
        if (ray->is_bridged)
            continue;
        ray->at = ray_tip(w, ray, ray->offset);
        for (tsm_ray *under = before + 1; under < ray; under++) {
            under->at = bridge_point(before, ray, under->position);
            under->offset = tsm_min(before->offset, ray->offset);
        }
        before = ray;
    }
}

tsm_status tsm_offset_line(const tsm_zone *zone, tsm_stretch stretch, tsm_rays *rays,
                           tsm_watch *watch)
{
    /* Somewhat short of the middle, since the leash is longer than the offset in every hollow. */
    double tight = tsm_zone_tight_limit(zone);
    double offset = 0.4 * (zone->tolerance - fabs(tight)) - tsm_min(tight, 0);
    sweep w = {zone,
               stretch,
               {tsm_zone_vertex(zone, stretch.from), tsm_zone_vertex(zone, stretch.to)},
               tsm_max(LEAST_OFFSET * offset, 1e3 * zone->noise),
               rays,
               watch};
    if (zone->is_ring && tsm_ring_orient(zone->points, zone->segments) == tsm_zone_loose_side(zone))
        offset = MOST_INWARD * find_seam(&w, offset / MOST_INWARD).offset;
    tsm_rays all = {0};
    tsm_status status = lay_rays(&w, offset, &all) && TSM_PUSH(*rays, all.at[0])
                            ? cover(&w, all.at, all.count, offset)
                            : TSM_ERROR_MEMORY;
    free(all.at);
    if (status == TSM_OK)
        place_tips(&w);
    return status;
}
