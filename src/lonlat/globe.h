/* Lengths and areas where x and y are longitude and latitude. */
#ifndef TSM_GLOBE_H
#define TSM_GLOBE_H

#include "geom/point.h"

/* All zeros stands for the plane, where every function here gives the plain answer. */
typedef struct {
    double semi_major; /* metres */
    double eccentricity2;
    double degrees; /* in one unit of the coordinates */
} tsm_globe;

/* Whether the coordinates are longitude and latitude. */
static inline bool tsm_globe_exists(const tsm_globe *globe)
{
    return globe->semi_major > 0;
}

/* The metres in one unit of x and in one of y, at the latitude y. */
tsm_point tsm_globe_metres(const tsm_globe *globe, double y);

/* The most metres in a unit of x and in one of y, anywhere in the box. */
static inline tsm_point tsm_globe_most_metres(const tsm_globe *globe, tsm_box box)
{
    return (tsm_point){tsm_globe_metres(globe, tsm_clamp(0, box.low.y, box.high.y)).x,
                       tsm_globe_metres(globe, tsm_max(-box.low.y, box.high.y)).y};
}

/* The most metres that a step of one unit can be, anywhere. */
double tsm_globe_longest_unit(const tsm_globe *globe);

/* A step in the coordinates as one in metres. */
static inline tsm_point tsm_in_metres(tsm_point step, tsm_point metres)
{
    return (tsm_point){step.x * metres.x, step.y * metres.y};
}

/* The length of a line that is straight in the coordinates, with the scale at its middle. */
static inline double tsm_globe_length(const tsm_globe *globe, tsm_point a, tsm_point b)
{
    if (!tsm_globe_exists(globe))
        return tsm_distance(a, b);
    return tsm_length(tsm_in_metres(tsm_sub(b, a), tsm_globe_metres(globe, (a.y + b.y) / 2)));
}

/* The box grown by a length in metres. Near a pole that takes in all longitudes. */
tsm_box tsm_globe_grow(const tsm_globe *globe, tsm_box box, double length);

/* The line's part in the signed area of a ring, in proportion to the true one. All parts of a sum
 * take the same `base`: a y near the ring, for precision. */
double tsm_globe_area(const tsm_globe *globe, double base, tsm_point a, tsm_point b);

/* The sum of those parts for a ring, above 0 if it runs anticlockwise. Its size has the same bits
 * for any start and direction. p[segments] repeats p[0]. */
double tsm_globe_ring_area(const tsm_globe *globe, const tsm_point *p, size_t segments);

/* The square metres in one unit of those areas. */
double tsm_globe_area_unit(const tsm_globe *globe);

#endif
