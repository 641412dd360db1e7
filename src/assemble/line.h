/* The finished line of an edge. */
#ifndef TSM_LINE_H
#define TSM_LINE_H

#include "geom/spline.h"

/* With a count of 0, the edge is written as it came. */
typedef struct {
    tsm_point *points;
    double *positions; /* on the edge, one for each point */
    bool *is_middle;   /* of an arc, for each point; NULL in a form without arcs */
    float *deviations; /* from the input, for the chord from each point, if it is to be rounded */
    uint32_t count, arcs;
    bool has_flagged; /* a stretch of it is reported, so its points outlive the features */
    /* If they were asked for: the curves from end to end, with degree 1 for a kept stretch, and
     * with their origin at 0. */
    uint32_t spline_count;
    tsm_spline *splines;
} tsm_line;

/* Frees the points and what goes with them. The counts and the splines stay. */
static inline void tsm_line_free_points(tsm_line *line)
{
    free(line->points);
    free(line->positions);
    free(line->is_middle);
    free(line->deviations);
    line->deviations = NULL;
    line->points = NULL;
    line->positions = NULL;
    line->is_middle = NULL;
}

/* Frees all that the line holds, and zeroes it. */
static inline void tsm_line_free(tsm_line *line)
{
    tsm_line_free_points(line);
    for (uint32_t i = 0; i < line->spline_count; i++)
        tsm_spline_free(&line->splines[i]);
    free(line->splines);
    *line = (tsm_line){0};
}

#endif
