/* Short distances from one place, in the unit of the options: metres on longitude and latitude. */
#ifndef TSM_SNAP_METRIC_H
#define TSM_SNAP_METRIC_H

#include "layer/layer.h"

typedef struct {
    tsm_point origin;
    tsm_point unit; /* the length of a step of 1 in x, and in y */
} tsm_metric;

/* The metric that holds near the origin. */
static inline tsm_metric tsm_metric_at(const tsm_globe *globe, tsm_point origin)
{
    return (tsm_metric){origin, tsm_globe_exists(globe) ? tsm_globe_metres(globe, origin.y)
                                                        : (tsm_point){1, 1}};
}

/* A metric that measures no less than that of any point in the box. */
static inline tsm_metric tsm_metric_over(const tsm_globe *globe, tsm_point origin, tsm_box box)
{
    tsm_point widest = {0, tsm_clamp(0, box.low.y, box.high.y)};
    tsm_point tallest = {0, tsm_max(-box.low.y, box.high.y)};
    return (tsm_metric){
        origin, {tsm_metric_at(globe, widest).unit.x, tsm_metric_at(globe, tallest).unit.y}};
}

/* The vector from the origin to p. */
static inline tsm_point tsm_metric_offset(tsm_metric metric, tsm_point p)
{
    return tsm_in_metres(tsm_sub(p, metric.origin), metric.unit);
}

/* The distance from the origin to p. */
static inline double tsm_metric_distance(tsm_metric metric, tsm_point p)
{
    return tsm_length(tsm_metric_offset(metric, p));
}

/* Where between a (0) and b (1) the segment is nearest to the origin. */
static inline double tsm_metric_share(tsm_metric metric, tsm_point a, tsm_point b)
{
    return tsm_segment_foot((tsm_point){0, 0}, tsm_metric_offset(metric, a),
                            tsm_metric_offset(metric, b));
}

/* The point at that share; exact at both ends. */
static inline tsm_point tsm_point_along(tsm_point a, tsm_point b, double share)
{
    return share < 1 ? tsm_flush_tiny(tsm_lerp(a, b, share)) : b;
}

/* The point of the segment that is nearest to the origin. */
static inline tsm_point tsm_metric_foot(tsm_metric metric, tsm_point a, tsm_point b)
{
    return tsm_point_along(a, b, tsm_metric_share(metric, a, b));
}

/* The square of a radius, in coordinates, that holds all within `distance`. */
static inline double tsm_metric_reach2(tsm_metric metric, double distance)
{
    double reach = distance / tsm_min(metric.unit.x, metric.unit.y);
    return reach * reach;
}

#endif
