/* From the projection back to longitude and latitude.
 *
 * A chord that passes from strip to strip is bent there in longitude and latitude, and would need a
 * vertex. So the line that is straight between the same ends is drawn on the projection and
 * certified, and only where that fails is the vertex written. */
#ifndef TSM_UNPROJECT_H
#define TSM_UNPROJECT_H

#include "certify/certify.h"

/* Replaces the points of a certified trace of straight chords by longitude and latitude. Positions
 * stay those on the projection. */
tsm_status tsm_unproject(const tsm_zone *zone, tsm_trace *trace, tsm_progress *progress);

#endif
