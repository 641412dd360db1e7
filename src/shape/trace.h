/* The line that is written for an edge, with its matching to the input. */
#ifndef TSM_TRACE_H
#define TSM_TRACE_H

#include "geom/point.h"

#define TSM_UNJUDGED (-1.0F)

/* What is known of a vertex, and of the chord from it to the next. */
typedef struct {
    double position;  /* on the edge */
    double t;         /* on the spline */
    float leash;      /* the certifier's bound for the chord, in tolerances, or TSM_UNJUDGED */
    bool is_kept;     /* the chord is an input segment that was left unsmoothed */
    bool is_off_band; /* the chord comes nearer to the input than its band allows */
} tsm_mark;

typedef struct {
    tsm_points points;
    TSM_ARRAY(tsm_mark) marks; /* one for each point */
} tsm_trace;

static inline bool tsm_trace_add(tsm_trace *trace, tsm_point point, tsm_mark mark)
{
    return TSM_PUSH(trace->points, point) && TSM_PUSH(trace->marks, mark);
}

static inline void tsm_trace_free(tsm_trace *trace)
{
    free(trace->points.at);
    free(trace->marks.at);
    *trace = (tsm_trace){0};
}

#endif
