/* Exact answers about points and segments.
 *
 * GEOS decides orientation in double-double arithmetic, which is close to exact. The certificate
 * rests on these answers, so they are exact: for coordinates in the range that the WKB reader
 * admits, no product here overflows or underflows.
 */
#ifndef TSM_PREDICATES_H
#define TSM_PREDICATES_H

#include "geom/point.h"

/* The slow case of tsm_orient(), in exact arithmetic. */
int tsm_orient_exact(tsm_point a, tsm_point b, tsm_point c);

/* 1 if c is left of the line from a to b, -1 if right, 0 if on it. The filter's bound is that of
 * Shewchuk, "Adaptive Precision Floating-Point Arithmetic and Fast Robust Geometric Predicates",
 * rounded up. */
static inline int tsm_orient(tsm_point a, tsm_point b, tsm_point c)
{
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    if (fabs(left - right) > 2 * DBL_EPSILON * (fabs(left) + fabs(right)))
        return left > right ? 1 : -1;
    return tsm_orient_exact(a, b, c);
}

/* Whether the segments cross at one point inside both. */
bool tsm_segments_cross(tsm_point a, tsm_point b, tsm_point c, tsm_point d);

/* Whether the segments have any point in common. */
bool tsm_segments_meet(tsm_point a, tsm_point b, tsm_point c, tsm_point d);

/* Whether the segments from a to b and from b to c have more than b in common, or one is a point.
 */
static inline bool tsm_segments_double_back(tsm_point a, tsm_point b, tsm_point c)
{
    return tsm_compare(a, b) * tsm_compare(b, c) <= 0 && tsm_orient(a, b, c) == 0;
}

/* The squared distance between two segments, which is rounded; exactly 0 if they cross. */
static inline double tsm_segments_distance2(const tsm_point a[2], const tsm_point b[2])
{
    bool cross = tsm_boxes_meet(tsm_box_of(a[0], a[1]), tsm_box_of(b[0], b[1])) &&
                 tsm_segments_cross(a[0], a[1], b[0], b[1]);
    return cross ? 0 : tsm_ends_distance2(a, b);
}

/* The point where two crossing segments cross. It is worked out to about 100 bits and then
 * rounded, so lines through one point all give the same answer. `residue` is what rounding lost. */
tsm_point tsm_segments_crossing(tsm_point a, tsm_point b, tsm_point c, tsm_point d,
                                tsm_point *residue);

/* 1 for a simple ring that runs anticlockwise, -1 for clockwise. ring[segments] repeats ring[0]. */
int tsm_ring_orient(const tsm_point *ring, size_t segments);

#endif
