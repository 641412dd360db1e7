/* Where the two sides have different limits: how much of an offset from the input is free to use.
 */
#ifndef TSM_FIT_HEADROOM_H
#define TSM_FIT_HEADROOM_H

#include "zone/zone.h"

/* The floor: the least offset that the curve may have where the line has the given one. It is the
 * band's near limit if the line is clear of that, and else 0, the input itself. */
double tsm_offset_floor(const tsm_zone *zone, double offset);

/* How far the offset is above its floor. Margins are shares of this, and not of the offset, or a
 * narrow band could not hold them. */
static inline double tsm_offset_headroom(const tsm_zone *zone, double offset)
{
    return offset - tsm_offset_floor(zone, offset);
}

#endif
