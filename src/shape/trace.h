/* The line that is written for an edge, with its matching to the input.
 *
 * A chord is the part from one point to the next. It is straight, or one half of a circular arc,
 * whose three points are stored as in a CircularString. A trace may instead have a cubic for every
 * chord: that is how a spline itself is put before the certifier.
 */
#ifndef TSM_TRACE_H
#define TSM_TRACE_H

#include "geom/spline.h"

#define TSM_UNCERTIFIED (-1.0F)

/* What is known of a point, and of the chord from it to the next. */
typedef struct {
    double position;            /* on the edge */
    double t;                   /* on the spline */
    float leash;                /* the chord's proved bound over its reach, or TSM_UNCERTIFIED */
    bool is_kept : 1;           /* the chord is an input segment that was left unsmoothed */
    bool is_off_band : 1;       /* the chord comes nearer to the input than its band allows */
    bool is_middle : 1;         /* the point is the middle of an arc */
    bool is_inner : 1;          /* the point is inside a step of its form, and not on the spline */
    bool is_strip_crossing : 1; /* the point is only where the line passes from strip to strip */
} tsm_mark;

typedef struct {
    tsm_points points;
    TSM_ARRAY(tsm_mark) marks;   /* one for each point */
    TSM_ARRAY(tsm_cubic) cubics; /* none, or one for each chord, relative to the chord's start */
} tsm_trace;

/* The mark of a new point, whose chord is still to be certified. */
static inline tsm_mark tsm_mark_at(double position, double t)
{
    return (tsm_mark){.position = position, .t = t, .leash = TSM_UNCERTIFIED};
}

/* Appends a point. False when memory is short. */
static inline bool tsm_trace_add(tsm_trace *trace, tsm_point point, tsm_mark mark)
{
    return TSM_PUSH(trace->points, point) && TSM_PUSH(trace->marks, mark);
}

/* Empties the trace, and keeps its memory. */
static inline void tsm_trace_clear(tsm_trace *trace)
{
    trace->points.count = trace->marks.count = trace->cubics.count = 0;
}

/* Frees the trace, and zeroes it. */
static inline void tsm_trace_free(tsm_trace *trace)
{
    free(trace->points.at);
    free(trace->marks.at);
    free(trace->cubics.at);
    *trace = (tsm_trace){0};
}

#endif
