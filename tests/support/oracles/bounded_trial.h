/* The oracles of oracle.h, and more for limits by side and the clearance. */
#ifndef TSM_TESTS_BOUNDED_TRIAL_H
#define TSM_TESTS_BOUNDED_TRIAL_H

#include "bounds.h"
#include "oracle.h"

typedef struct {
    trial common;
    bounds limits;
    const bounded_outcome *result;
} bounded_trial;

/* A trial of that result, which no oracle has judged yet. */
bounded_trial bounded_trial_of(const layer *input, bounds limits, const bounded_outcome *result);

/* The name of the first oracle that fails, or NULL. Its complaint is in the trial. */
const char *first_failed_bounded_oracle(bounded_trial *bounded);

typedef struct {
    bool held;
    double unsmoothed_share, off_band_share;
} bounds_result;

/* Smooths and judges. A failure fails the running case, and prints the limits and the layer. */
bounds_result check_bounds(const char *name, const layer *input, bounds limits);

/* Whether the path is a ring of a polygon. */
bool path_bounds_polygon(const layer *source, const path *line);

/* The distance between two segments that do not cross. */
double segment_gap(const point a[2], const point b[2]);

/* On each side of its input, the output is within the limit of that side. */
bool offsets_are_within_limits(bounded_trial *bounded);

/* With no room inwards a polygon covers its input, and with none outwards it lies within it. */
bool one_sided_polygons_cover(bounded_trial *bounded);

/* The output is as far from its input as a negative limit asks, except where reported. */
bool band_is_kept_or_reported(bounded_trial *bounded);

/* The stretches reported as off the band are so. */
bool off_band_is_reported_truly(bounded_trial *bounded);

/* Paths that were apart keep the clearance, or half their gap if that was less. */
bool clearance_is_kept(bounded_trial *bounded);

/* The same place by place, which also applies to paths that meet. */
bool local_gaps_are_kept(bounded_trial *bounded);

#endif
