/* One run of the library on a layer, through the public API. */
#ifndef TSM_TESTS_SMOOTHING_H
#define TSM_TESTS_SMOOTHING_H

#include "layer.h"

enum { DEFAULT_MAX_ANGLE = 12 };

typedef struct {
    double tolerance; /* 0 leaves it to the library */
    double max_angle;
    int threads;
    bool strict; /* for the oracles: an unsmoothed stretch is a failure, even if reported */
} settings;

typedef struct {
    char error[256]; /* "" after a run that succeeded */
    bool ran_away;   /* it was cancelled because it did not seem to end */
    layer output;
    layer unsmoothed; /* one line for each stretch; its path names the feature that has it */
    double tolerance, max_deviation, unsmoothed_share;
} outcome;

outcome smooth(const layer *input, settings options);

void outcome_free(outcome *result);

#endif
