/* One run of the library with limits by side and a clearance, through the public API. */
#ifndef TSM_TESTS_BOUNDS_H
#define TSM_TESTS_BOUNDS_H

#include "smoothing.h"

typedef struct {
    double left, right, outside, inside, clearance;
} bounds;

typedef struct {
    outcome common;
    layer off_band; /* one line for each stretch */
    double off_band_share;
} bounded_outcome;

/* The same limits for lines and for polygons, with the outside as the left. */
bounds bounds_by_side(double left, double right);

/* How far a negative limit, of lines or of polygons, asks the curve to stay away; or 0. */
double bounds_near_limit(bounds limits, bool of_polygons);

/* Runs the library with those limits, and reads its results and figures back. */
bounded_outcome smooth_within(const layer *input, bounds limits, int threads);

/* Frees what the outcome holds. */
void bounded_outcome_free(bounded_outcome *result);

#endif
