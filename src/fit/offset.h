/* A line for the fit to follow when the two sides have different limits: the input moved to the
 * middle of its band, or less far where that has no room. */
#ifndef TSM_OFFSET_H
#define TSM_OFFSET_H

#include "fit/method.h"

/* A vertex of the line: `offset` along the normal from the input at `position`. */
typedef struct {
    double position, offset;
    tsm_point normal; /* of unit length, to the loose side */
    bool is_bridged;  /* it has no place of its own, and lies between its neighbours */
    tsm_point at;
} tsm_ray;

typedef TSM_ARRAY(tsm_ray) tsm_rays;

/* The line starts and ends on the stretch's end vertices, or is closed if that is periodic. */
tsm_status tsm_offset_line(const tsm_zone *zone, tsm_stretch stretch, tsm_rays *rays,
                           tsm_watch *watch);

#endif
