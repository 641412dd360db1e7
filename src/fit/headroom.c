#include "fit/headroom.h"

/* The headroom in a band is at least this share of its width, or of its near limit if that is less.
 * It is also this share of the far limit: to keep to a narrower band takes too many vertices. */
#define LEAST_HEADROOM 0.04
#define NARROWEST_HEADROOM 2e-4

/* The headroom that an offset needs above the band's near limit to count as inside the band. */
static double least_headroom(const tsm_zone *zone, double near)
{
    return tsm_max(LEAST_HEADROOM * tsm_min(near, zone->width),
                   NARROWEST_HEADROOM * (near + zone->width));
}

double tsm_offset_floor(const tsm_zone *zone, double offset)
{
    double near = -tsm_zone_tight_limit(zone);
    return near > 0 && offset - near > least_headroom(zone, near) ? near : 0;
}
