/* Short distances near one place, in the unit of the options. */
#ifndef TSM_SNAP_RULER_H
#define TSM_SNAP_RULER_H

#include "layer/layer.h"

typedef struct {
    tsm_point origin;
    tsm_point unit; /* the length of a step of 1 in x, and in y */
} tsm_ruler;

static inline tsm_ruler tsm_ruler_at(const tsm_globe *globe, tsm_point origin)
{
    return (tsm_ruler){origin, tsm_globe_exists(globe) ? tsm_globe_metres(globe, origin.y)
                                                       : (tsm_point){1, 1}};
}

/* One that measures no less than any ruler in the box would. */
static inline tsm_ruler tsm_ruler_over(const tsm_globe *globe, tsm_point origin, tsm_box box)
{
    tsm_point widest = {0, tsm_clamp(0, box.low.y, box.high.y)};
    tsm_point tallest = {0, tsm_max(-box.low.y, box.high.y)};
    return (tsm_ruler){origin,
                       {tsm_ruler_at(globe, widest).unit.x, tsm_ruler_at(globe, tallest).unit.y}};
}

static inline tsm_point tsm_ruler_offset(tsm_ruler ruler, tsm_point p)
{
    return tsm_in_metres(tsm_sub(p, ruler.origin), ruler.unit);
}

static inline double tsm_ruler_distance(tsm_ruler ruler, tsm_point p)
{
    return tsm_length(tsm_ruler_offset(ruler, p));
}

/* Where between a (0) and b (1) the segment is nearest to the origin. */
static inline double tsm_ruler_share(tsm_ruler ruler, tsm_point a, tsm_point b)
{
    return tsm_segment_foot((tsm_point){0, 0}, tsm_ruler_offset(ruler, a),
                            tsm_ruler_offset(ruler, b));
}

/* The point at that share; exact at both ends. */
static inline tsm_point tsm_point_along(tsm_point a, tsm_point b, double share)
{
    return share < 1 ? tsm_flush_tiny(tsm_lerp(a, b, share)) : b;
}

static inline tsm_point tsm_ruler_foot(tsm_ruler ruler, tsm_point a, tsm_point b)
{
    return tsm_point_along(a, b, tsm_ruler_share(ruler, a, b));
}

/* The square of a radius, in coordinates, that holds all within `distance`. */
static inline double tsm_ruler_reach2(tsm_ruler ruler, double distance)
{
    double reach = distance / tsm_min(ruler.unit.x, ruler.unit.y);
    return reach * reach;
}

#endif
