/* A line for the fit to follow when the two sides have different limits. The curve must then lie in
 * a band beside the input, between a near limit and a far one. The line is the input moved to about
 * the middle of that band, or less far where other lines or the edge's own bends are in the way. */
#ifndef TSM_OFFSET_H
#define TSM_OFFSET_H

#include "fit/rays.h"

#define TSM_LEAST_OFFSET 1e-7 /* as a share of the offset that is aimed for */

/* Fills `rays` with the line's vertices (their `at`). The line starts and ends on the stretch's end
 * vertices, or is closed if the stretch is periodic. */
tsm_status tsm_offset_line(const tsm_zone *zone, tsm_stretch stretch, tsm_rays *rays,
                           tsm_progress *progress);

#endif
