/* Circular arcs.
 *
 * An arc is held by its start, direction and curvature, not by a centre: a centre far away would
 * take the digits that a flat arc needs. A straight segment is an arc of no curvature. A position
 * is a length along the arc from its start.
 */
#ifndef TSM_ARC_H
#define TSM_ARC_H

#include "geom/point.h"

typedef struct {
    tsm_point start, end;
    tsm_point tangent; /* at the start, of length 1 */
    double curvature;  /* above 0 if it turns left */
    double length;
} tsm_arc;

/* Whether three points give an arc. They do not if two are the same or all are on one line; nor if
 * they are within rounding of a line with `middle` outside, where the circle's size is noise. */
bool tsm_arc_exists(tsm_point start, tsm_point middle, tsm_point end);

/* The arc through three points for which tsm_arc_exists() holds. */
tsm_arc tsm_arc_through(tsm_point start, tsm_point middle, tsm_point end);

/* The segment between two points, which may be the same. */
tsm_arc tsm_arc_straight(tsm_point start, tsm_point end);

/* The point at a position. */
tsm_point tsm_arc_point(const tsm_arc *arc, double position);

/* The position of the point of the whole circle that is nearest to p. Beyond the ends it is below 0
 * or above the length, whichever end is nearer. */
double tsm_arc_position(const tsm_arc *arc, tsm_point p);

/* The distance of p from the whole circle: above 0 on the left. */
double tsm_arc_offset(const tsm_arc *arc, tsm_point p);

/* The distance of p from the arc itself. */
double tsm_arc_distance(const tsm_arc *arc, tsm_point p);

/* Where two whole circles meet, at least one of them curved. `nearest` is where they would touch:
 * the point of the smaller one that has the other's normal. Returns the number of crossings, 0 or
 * 2, or -1 for circles with one centre, which have no such point. */
int tsm_arc_meet(const tsm_arc *a, const tsm_arc *b, tsm_point *nearest, tsm_point crossings[2]);

/* A bound on how far a stretch of this length is from its chord when both are run through at a
 * steady pace: the error of linear interpolation, with the curvature as second derivative. */
static inline double tsm_arc_sagitta(const tsm_arc *arc, double length)
{
    return fabs(arc->curvature) * length * length / 8;
}

/* One rounding error of a point of the arc. */
static inline double tsm_arc_rounding(const tsm_arc *arc)
{
    return DBL_EPSILON * (tsm_magnitude(arc->start) + arc->length);
}

/* tsm_arc_point() is within this many of the true point. Counted in half epsilons of the length,
 * the tangent adds 14 at most, the curvature 14, the length 20, and the evaluation 12. */
#define TSM_ARC_ROUNDINGS 32

#endif
