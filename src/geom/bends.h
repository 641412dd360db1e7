/* The ways that a curve bends, in order: +1 to the left and -1 to the right. An inflection is a
 * change from one to the other. What is straight but for `noise`, the rounding error of a
 * coordinate, bends neither way, so it neither makes an inflection nor hides one. */
#ifndef TSM_BENDS_H
#define TSM_BENDS_H

#include "geom/spline.h"

/* Zeroed, it is that of a straight line. */
typedef struct {
    int first, last;
    size_t inflections;
} tsm_bends;

/* How a path turns from one vector to the next. */
static inline int tsm_bend_of(tsm_point in, tsm_point out, double noise)
{
    double cross = tsm_cross(in, out), least = 4 * noise * (tsm_magnitude(in) + tsm_magnitude(out));
    return (cross > least) - (cross < -least);
}

/* Notes the next bend; 0 changes nothing. */
static inline void tsm_bends_add(tsm_bends *bends, int bend)
{
    bends->inflections += bend * bends->last < 0;
    bends->last = bend ? bend : bends->last;
    bends->first = bends->first ? bends->first : bend;
}

/* Notes the bends along a Bezier curve. */
void tsm_bends_add_bezier(tsm_bends *bends, const tsm_bezier *bezier, double noise);

/* Whether `bends` is `of` with some left out, or none. A curve that takes the other's place then
 * adds no inflection, whatever comes before and after. */
static inline bool tsm_bends_are_among(tsm_bends bends, tsm_bends of)
{
    return !bends.first ||
           (of.first && bends.inflections + (bends.first != of.first) <= of.inflections);
}

/* Counts the inflections of a spline of degree 3 or 1. */
size_t tsm_spline_inflections(const tsm_spline *spline, double noise);

#endif
