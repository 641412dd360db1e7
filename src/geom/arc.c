#include "geom/arc.h"

/* Three points this many rounding errors from a line may have been meant to lie on it. */
#define IN_LINE (8 * DBL_EPSILON)

static tsm_point left_of(tsm_point v)
{
    return (tsm_point){-v.y, v.x};
}

static tsm_point unit(tsm_point v)
{
    double length = tsm_length(v);
    return (tsm_point){v.x / length, v.y / length};
}

/* What rounding took from a - b (Knuth's two-sum). */
static double lost_in_difference(double a, double b)
{
    double difference = a - b, b_part = a - difference;
    return (a - (difference + b_part)) + (b_part - b);
}

/* Twice the triangle's signed area, with the rounding errors of first order put back: the plain
 * cross product has no digits left for a thin triangle. */
static double twice_area(tsm_point a, tsm_point b, tsm_point c)
{
    tsm_point u = tsm_sub(b, a), v = tsm_sub(c, b);
    tsm_point du = {lost_in_difference(b.x, a.x), lost_in_difference(b.y, a.y)};
    tsm_point dv = {lost_in_difference(c.x, b.x), lost_in_difference(c.y, b.y)};
    double lost = tsm_lost_in_product(u.x, v.y) - tsm_lost_in_product(u.y, v.x);
    return (tsm_cross(u, v) + lost) + (tsm_cross(u, dv) + tsm_cross(du, v));
}

bool tsm_arc_exists(tsm_point start, tsm_point middle, tsm_point end)
{
    if (tsm_compare(start, end) > 0)
        return tsm_arc_exists(end, middle, start);
    tsm_point first = tsm_sub(middle, start), second = tsm_sub(end, middle);
    double area = fabs(twice_area(start, middle, end));
    if (tsm_dot(first, second) > 0)
        return area > 0;
    double size = tsm_max(tsm_magnitude(middle), tsm_max(tsm_magnitude(start), tsm_magnitude(end)));
    double longest = tsm_max(tsm_length(first), tsm_length(second));
    return area > IN_LINE * size * longest;
}

/* The path start, middle, end turns by half the arc's sweep. By the inscribed angle theorem, the
 * tangent's bearing is that of the first side, plus that of the chord, less that of the second. */
tsm_arc tsm_arc_through(tsm_point start, tsm_point middle, tsm_point end)
{
    tsm_point first = tsm_sub(middle, start), second = tsm_sub(end, middle);
    tsm_point chord = tsm_sub(end, start);
    double area = twice_area(start, middle, end), dot = tsm_dot(first, second);
    double curvature = 2 * area / (tsm_length(first) * tsm_length(second)) / tsm_length(chord);
    tsm_point way = unit(chord), tangent = tsm_add_scaled(tsm_scale(way, dot), left_of(way), -area);
    return (tsm_arc){start, end, unit(tangent), curvature, 2 * atan2(area, dot) / curvature};
}

tsm_arc tsm_arc_straight(tsm_point start, tsm_point end)
{
    tsm_point tangent = tsm_same(start, end) ? (tsm_point){1, 0} : unit(tsm_sub(end, start));
    return (tsm_arc){start, end, tangent, 0, tsm_distance(start, end)};
}

/* The chord to the point has turned by half as much as the arc. */
tsm_point tsm_arc_point(const tsm_arc *arc, double position)
{
    double half = arc->curvature * position / 2, sine = sin(half);
    tsm_point way = tsm_add_scaled(tsm_scale(arc->tangent, cos(half)), left_of(arc->tangent), sine);
    return tsm_add_scaled(arc->start, way, half == 0 ? position : position * (sine / half));
}

/* From the start: x along the tangent, y to its left. */
static tsm_point in_frame(const tsm_arc *arc, tsm_point p)
{
    tsm_point from = tsm_sub(p, arc->start);
    return (tsm_point){tsm_dot(arc->tangent, from), tsm_cross(arc->tangent, from)};
}

double tsm_arc_position(const tsm_arc *arc, tsm_point p)
{
    tsm_point q = in_frame(arc, p);
    double bend = fabs(arc->curvature);
    if (bend == 0)
        return q.x;
    double angle = atan2(bend * q.x, 1 - arc->curvature * q.y);
    return (angle < bend * arc->length / 2 - M_PI ? angle + 2 * M_PI : angle) / bend;
}

/* k |q|^2 - 2 y: the curvature k times the power of a point with respect to the circle. */
static double power(const tsm_arc *arc, tsm_point q)
{
    return arc->curvature * tsm_length2(q) - 2 * q.y;
}

/* r - d = (r^2 - d^2) / (r + d) for the distance d from the centre, expanded with k = 1 / r. */
double tsm_arc_offset(const tsm_arc *arc, tsm_point p)
{
    tsm_point q = in_frame(arc, p);
    return -power(arc, q) / (1 + hypot(arc->curvature * q.x, 1 - arc->curvature * q.y));
}

double tsm_arc_distance(const tsm_arc *arc, tsm_point p)
{
    double position = tsm_arc_position(arc, p);
    if (position > 0 && position < arc->length)
        return fabs(tsm_arc_offset(arc, p));
    return tsm_min(tsm_distance(p, arc->start), tsm_distance(p, arc->end));
}

/* With a the smaller circle, power(b) - (k_b / k_a) power(a) is linear and vanishes on the line
 * through both crossings. Along that line, from the foot of a's start, power(a) is the quadratic
 * k t^2 - 2 lean t + rest. */
int tsm_arc_meet(const tsm_arc *a, const tsm_arc *b, tsm_point *nearest, tsm_point crossings[2])
{
    if (fabs(b->curvature) > fabs(a->curvature))
        return tsm_arc_meet(b, a, nearest, crossings);
    double k = a->curvature;
    tsm_point normal = left_of(a->tangent);
    tsm_point slope = tsm_sub(tsm_scale(tsm_sub(a->start, b->start), b->curvature),
                              tsm_add_scaled(left_of(b->tangent), normal, -b->curvature / k));
    if (tsm_length2(slope) < DBL_EPSILON * DBL_EPSILON)
        return -1;
    tsm_point foot = tsm_scale(slope, -power(b, in_frame(b, a->start)) / (2 * tsm_length2(slope)));
    tsm_point along = left_of(unit(slope));
    double lean = tsm_dot(normal, along), rest = k * tsm_length2(foot) - 2 * tsm_dot(normal, foot);
    tsm_point between = tsm_add(a->start, tsm_add_scaled(foot, along, lean / k));
    *nearest = tsm_arc_point(a, tsm_arc_position(a, between));
    double discriminant = lean * lean - k * rest;
    if (discriminant <= 0)
        return 0;
    double larger = lean + copysign(sqrt(discriminant), lean); /* the sum that does not cancel */
    crossings[0] = tsm_add(a->start, tsm_add_scaled(foot, along, larger / k));
    crossings[1] = tsm_add(a->start, tsm_add_scaled(foot, along, rest / larger));
    return 2;
}
