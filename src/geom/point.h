/* Points, vectors and boxes in the plane. */
#ifndef TSM_POINT_H
#define TSM_POINT_H

#include "base/array.h"
#include "base/maths.h"

#include <stdint.h>

/* A length under this share of the coordinates' size is too fine to smooth at: it is only ten
 * thousand rounding errors. */
#define TSM_RESOLUTION (1e4 * DBL_EPSILON)

typedef struct {
    double x, y;
} tsm_point;

typedef struct {
    tsm_point low, high;
} tsm_box;

typedef TSM_ARRAY(tsm_point) tsm_points;
typedef TSM_ARRAY(double) tsm_numbers;

/* The smaller and the larger number. Unlike fmin and fmax, these are one instruction each. */
static inline double tsm_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double tsm_max(double a, double b)
{
    return a > b ? a : b;
}

/* The value, brought into the range from low to high. */
static inline double tsm_clamp(double value, double low, double high)
{
    return tsm_min(tsm_max(value, low), high);
}

/* The sum of two vectors. */
static inline tsm_point tsm_add(tsm_point a, tsm_point b)
{
    return (tsm_point){a.x + b.x, a.y + b.y};
}

/* The vector from b to a. */
static inline tsm_point tsm_sub(tsm_point a, tsm_point b)
{
    return (tsm_point){a.x - b.x, a.y - b.y};
}

/* The vector times k. */
static inline tsm_point tsm_scale(tsm_point a, double k)
{
    return (tsm_point){a.x * k, a.y * k};
}

/* The vector a + k b. */
static inline tsm_point tsm_add_scaled(tsm_point a, tsm_point b, double k)
{
    return (tsm_point){a.x + b.x * k, a.y + b.y * k};
}

/* The point at a share of the way from a to b. A coordinate that a and b share comes out
 * exactly. */
static inline tsm_point tsm_lerp(tsm_point a, tsm_point b, double share)
{
    return tsm_add_scaled(a, tsm_sub(b, a), share);
}

/* The vector rotated by the angle whose cosine and sine are given. */
static inline tsm_point tsm_rotate(tsm_point a, tsm_point by)
{
    return (tsm_point){a.x * by.x - a.y * by.y, a.x * by.y + a.y * by.x};
}

/* The dot product. */
static inline double tsm_dot(tsm_point a, tsm_point b)
{
    return a.x * b.x + a.y * b.y;
}

/* The cross product: above 0 if b points to the left of a. */
static inline double tsm_cross(tsm_point a, tsm_point b)
{
    return a.x * b.y - a.y * b.x;
}

/* The squared length. */
static inline double tsm_length2(tsm_point a)
{
    return tsm_dot(a, a);
}

/* The length. */
static inline double tsm_length(tsm_point a)
{
    return sqrt(tsm_dot(a, a));
}

/* The distance between two points. */
static inline double tsm_distance(tsm_point a, tsm_point b)
{
    return tsm_length(tsm_sub(a, b));
}

/* The turn from one direction to the other, anticlockwise, from -pi to pi. */
static inline double tsm_turn(tsm_point from, tsm_point to)
{
    return atan2(tsm_cross(from, to), tsm_dot(from, to));
}

/* The angle between two directions, from 0 to pi. */
static inline double tsm_angle(tsm_point a, tsm_point b)
{
    return fabs(tsm_turn(a, b));
}

/* The length of the polyline through the points. */
static inline double tsm_path_length(const tsm_point *points, size_t count)
{
    double length = 0;
    for (size_t i = 1; i < count; i++)
        length += tsm_distance(points[i - 1], points[i]);
    return length;
}

/* Twice the signed area of a closed path. */
static inline double tsm_ring_twice_area(const tsm_point *points, size_t count)
{
    double area = 0;
    for (size_t i = 2; i < count; i++)
        area += tsm_cross(tsm_sub(points[i - 1], points[0]), tsm_sub(points[i], points[0]));
    return area;
}

/* The larger absolute coordinate: rounding errors are proportional to it. */
static inline double tsm_magnitude(tsm_point a)
{
    return tsm_max(fabs(a.x), fabs(a.y));
}

/* Whether the points are exactly equal. */
static inline bool tsm_same(tsm_point a, tsm_point b)
{
    return a.x == b.x && a.y == b.y;
}

/* A hash of the coordinates' bits. */
static inline uint64_t tsm_point_hash(tsm_point p)
{
    uint64_t x, y;
    memcpy(&x, &p.x, sizeof x);
    memcpy(&y, &p.y, sizeof y);
    x = (x ^ x >> 31) * 0x9E3779B97F4A7C15U;
    x = (x ^ x >> 29 ^ y) * 0xBF58476D1CE4E5B9U;
    return (x ^ x >> 32) * 0x94D049BB133111EBU;
}

/* Compares two numbers: -1, 0 or 1, as qsort wants it. */
static inline int tsm_compare_numbers(double a, double b)
{
    return (a > b) - (a < b);
}

/* Compares two points by x, then by y. */
static inline int tsm_compare(tsm_point a, tsm_point b)
{
    return a.x != b.x ? tsm_compare_numbers(a.x, b.x) : tsm_compare_numbers(a.y, b.y);
}

/* Copies a segment with its ends in that order. What is computed from the copy has the same bits
 * whichever way the segment runs. */
static inline void tsm_sort_ends(const tsm_point segment[2], tsm_point sorted[2])
{
    bool swaps = tsm_compare(segment[0], segment[1]) > 0;
    sorted[0] = segment[swaps];
    sorted[1] = segment[!swaps];
}

/* Orders segments by their first ends, and then by their second. */
static inline int tsm_compare_segments(const tsm_point a[2], const tsm_point b[2])
{
    int order = tsm_compare(a[0], b[0]);
    return order ? order : tsm_compare(a[1], b[1]);
}

/* The index of the first point in the order of tsm_compare(). */
static inline size_t tsm_least_point(const tsm_point *points, size_t count)
{
    size_t least = 0;
    for (size_t i = 1; i < count; i++)
        if (points[i].x <= points[least].x && tsm_compare(points[i], points[least]) < 0)
            least = i;
    return least;
}

/* Where between a (0) and b (1) the segment is nearest to p. */
static inline double tsm_segment_foot(tsm_point p, tsm_point a, tsm_point b)
{
    tsm_point along = tsm_sub(b, a);
    return tsm_clamp(tsm_dot(tsm_sub(p, a), along) / tsm_max(tsm_length2(along), DBL_MIN), 0, 1);
}

/* The squared distance from p to the segment from a to b. */
static inline double tsm_segment_distance2(tsm_point p, tsm_point a, tsm_point b)
{
    return tsm_length2(tsm_add_scaled(tsm_sub(a, p), tsm_sub(b, a), tsm_segment_foot(p, a, b)));
}

/* The squared distance between two segments that do not cross, which are nearest at an end of one
 * of them. */
static inline double tsm_ends_distance2(const tsm_point a[2], const tsm_point b[2])
{
    return tsm_min(
        tsm_min(tsm_segment_distance2(a[0], b[0], b[1]), tsm_segment_distance2(a[1], b[0], b[1])),
        tsm_min(tsm_segment_distance2(b[0], a[0], a[1]), tsm_segment_distance2(b[1], a[0], a[1])));
}

/* The box of two points. */
static inline tsm_box tsm_box_of(tsm_point a, tsm_point b)
{
    return (tsm_box){{tsm_min(a.x, b.x), tsm_min(a.y, b.y)},
                     {tsm_max(a.x, b.x), tsm_max(a.y, b.y)}};
}

/* The smallest box that holds both. */
static inline tsm_box tsm_box_join(tsm_box a, tsm_box b)
{
    return (tsm_box){{tsm_min(a.low.x, b.low.x), tsm_min(a.low.y, b.low.y)},
                     {tsm_max(a.high.x, b.high.x), tsm_max(a.high.y, b.high.y)}};
}

/* The box of one point or more. */
static inline tsm_box tsm_box_around(const tsm_point *points, size_t count)
{
    tsm_box box = {points[0], points[0]};
    for (size_t i = 1; i < count; i++)
        box = tsm_box_join(box, (tsm_box){points[i], points[i]});
    return box;
}

/* The box with each side moved outwards. */
static inline tsm_box tsm_box_grow(tsm_box box, double by)
{
    return (tsm_box){{box.low.x - by, box.low.y - by}, {box.high.x + by, box.high.y + by}};
}

/* The longer side of the box. */
static inline double tsm_box_extent(tsm_box box)
{
    return tsm_magnitude(tsm_sub(box.high, box.low));
}

/* How far inside the box the point is; negative outside. */
static inline double tsm_box_depth(tsm_box box, tsm_point p)
{
    return tsm_min(tsm_min(p.x - box.low.x, box.high.x - p.x),
                   tsm_min(p.y - box.low.y, box.high.y - p.y));
}

/* Whether the boxes have a point in common. */
static inline bool tsm_boxes_meet(tsm_box a, tsm_box b)
{
    return tsm_max(tsm_max(a.low.x - b.high.x, b.low.x - a.high.x),
                   tsm_max(a.low.y - b.high.y, b.low.y - a.high.y)) <= 0;
}

/* The squared distance between two boxes; 0 if they meet. */
static inline double tsm_box_distance2(tsm_box a, tsm_box b)
{
    double x = tsm_max(a.low.x, b.low.x), y = tsm_max(a.low.y, b.low.y);
    return tsm_length2((tsm_point){x - tsm_min(x, tsm_min(a.high.x, b.high.x)),
                                   y - tsm_min(y, tsm_min(a.high.y, b.high.y))});
}

#endif
