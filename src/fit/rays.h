/* Normals that sweep along a stretch on its loose side, fanning round each corner that points
 * there.
 *
 * A ray fits at some offset if a somewhat larger disc, touching the input at its foot, is empty.
 * Its tip is then well inside the Voronoi region of that foot, so the tips of the rays that fit
 * form a simple line in the zone.
 */
#ifndef TSM_RAYS_H
#define TSM_RAYS_H

#include "fit/method.h"

/* How fast the offset may change along the line. */
#define TSM_MOST_SLOPE 0.4

/* `offset` along the normal from the input at `position`. */
typedef struct {
    double position, offset;
    tsm_point normal; /* of unit length, to the loose side */
    bool is_blocked;  /* by the other arm of a hollow corner, at any offset */
    bool is_bridged;  /* it has no place of its own, and lies between its neighbours */
    tsm_point at;
} tsm_ray;

typedef TSM_ARRAY(tsm_ray) tsm_rays;

static inline tsm_point tsm_ray_tip(const tsm_zone *zone, const tsm_ray *ray, double offset)
{
    return tsm_add_scaled(tsm_zone_point(zone, ray->position), ray->normal, offset);
}

/* Enough rays to show the stretch's form at about that offset, from its first vertex to its last.
 * On a ring they go round once, and the first is not repeated. Their offsets are 0. */
bool tsm_rays_lay(const tsm_zone *zone, tsm_stretch stretch, double offset, tsm_rays *rays,
                  tsm_progress *progress);

bool tsm_ray_fits(const tsm_zone *zone, tsm_stretch stretch, const tsm_ray *ray, double offset);

/* Copies the rays to `tried`, with more where they start and stop fitting. Each gets the offset if
 * it fits and 0 if not, but for the first and the last, whose offsets are settled. */
tsm_status tsm_rays_try(const tsm_zone *zone, tsm_stretch stretch, const tsm_ray *rays,
                        size_t count, double offset, tsm_rays *tried, tsm_progress *progress);

#endif
