/* A line for the fit to follow when the two sides have different limits: the input moved to the
 * middle of its band, or less far where that has no allowance. */
#ifndef TSM_OFFSET_H
#define TSM_OFFSET_H

#include "fit/rays.h"

#define TSM_LEAST_OFFSET 1e-7 /* of the one aimed for */

/* The line starts and ends on the stretch's end vertices, or is closed if that is periodic. */
tsm_status tsm_offset_line(const tsm_zone *zone, tsm_stretch stretch, tsm_rays *rays,
                           tsm_progress *progress);

/* The least offset to hold the curve to, where the line has the given one: the band's near limit if
 * the line is clear of that, and else the input. */
double tsm_offset_floor(const tsm_zone *zone, double offset);

/* Margins are shares of this, and not of the offset, or a narrow band could not hold them. */
static inline double tsm_offset_play(const tsm_zone *zone, double offset)
{
    return offset - tsm_offset_floor(zone, offset);
}

#endif
