/* The curve of a small ring that has been moved, and so is smooth already.
 *
 * A fit with few knots would make it lopsided, and give a long shape a waist. Instead the ring is
 * its own control polygon: that is Schoenberg's variation diminishing spline. It has the ring's
 * symmetries, and turns no way that the ring does not.
 */
#ifndef TSM_SMALL_RING_H
#define TSM_SMALL_RING_H

#include "fit/curve.h"

/* Whether the stretch is such a ring. */
bool tsm_is_small_ring(const tsm_zone *zone, tsm_stretch stretch);

/* Fills the curve, with about the ring's area. False when memory is short. */
bool tsm_small_ring_curve(const tsm_zone *zone, tsm_curve *curve);

#endif
