/* Normals that sweep along a stretch on its loose side, fanning round each corner that points
 * there.
 *
 * A ray fits at some offset if a somewhat larger disc, touching the input at its foot, is empty.
 * Its tip is then well inside the Voronoi region of that foot, so the tips of the rays that fit
 * form a simple line in the zone.
 */
#ifndef TSM_RAYS_H
#define TSM_RAYS_H

#include "fit/curve.h"
#include "fit/headroom.h"

/* The most that the offset may change for each unit of length along the line. */
#define TSM_MOST_SLOPE 0.4

/* A normal of the input at `position`. Its foot is on the input, and its tip `offset` away. */
typedef struct {
    double position, offset;
    tsm_point normal; /* of unit length, to the loose side */
    bool is_blocked;  /* the other arm of a concave corner is in its way, at any offset */
    bool is_bridged;  /* it has no place of its own, and lies between its neighbours */
    tsm_point at;     /* its vertex of the offset line: the tip, or a point of a bridge */
} tsm_ray;

typedef TSM_ARRAY(tsm_ray) tsm_rays;

/* The point of the ray at that offset. */
static inline tsm_point tsm_ray_tip(const tsm_zone *zone, const tsm_ray *ray, double offset)
{
    return tsm_add_scaled(tsm_zone_point(zone, ray->position), ray->normal, offset);
}

/* Adds enough rays to show the stretch's form at about that offset, from its first vertex to its
 * last. On a ring they go round once, and the first is not repeated. Their offsets are 0. False
 * when memory is short or the run is to stop. */
bool tsm_rays_cast(const tsm_zone *zone, tsm_stretch stretch, double offset, tsm_rays *rays,
                   tsm_progress *progress);

/* Whether the ray fits at that offset. */
bool tsm_ray_fits(const tsm_zone *zone, tsm_stretch stretch, const tsm_ray *ray, double offset);

/* Copies the rays to `tried`, with more where they start and stop fitting. Each gets the offset if
 * it fits and 0 if not, but for the first and the last, whose offsets are settled. */
tsm_status tsm_rays_try(const tsm_zone *zone, tsm_stretch stretch, const tsm_ray *rays,
                        size_t count, double offset, tsm_rays *tried, tsm_progress *progress);

#endif
