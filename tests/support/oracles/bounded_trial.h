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

bounded_trial bounded_trial_of(const layer *input, bounds limits, const bounded_outcome *result);

/* The name of the first oracle that objects, or NULL. Its complaint is in the trial. */
const char *bounded_trial_judge(bounded_trial *bounded);

typedef struct {
    bool held;
    double unsmoothed_share, off_band_share;
} bounds_result;

/* Smooths and judges. A failure fails the running case, and prints the limits and the layer. */
bounds_result check_bounds(const char *name, const layer *input, bounds limits);

bool path_bounds_polygon(const layer *source, const path *line);

/* Between two segments that do not cross. */
double segment_gap(const point a[2], const point b[2]);

bool offsets_are_within_limits(bounded_trial *bounded);
bool one_sided_polygons_cover(bounded_trial *bounded);
bool band_is_kept_or_reported(bounded_trial *bounded);
bool off_band_is_reported_truly(bounded_trial *bounded);
bool clearance_is_kept(bounded_trial *bounded);
bool local_gaps_are_kept(bounded_trial *bounded);

#endif
