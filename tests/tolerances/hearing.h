/* The oracles of tests/property, and more for limits by side and the clearance. */
#ifndef TSM_TESTS_HEARING_H
#define TSM_TESTS_HEARING_H

#include "bounds.h"
#include "property/oracle.h"

typedef struct {
    trial common;
    bounds limits;
    const bounded_outcome *result;
} hearing;

hearing hearing_of(const layer *input, bounds limits, const bounded_outcome *result);

/* The name of the first oracle that objects, or NULL. Its complaint is in the trial. */
const char *hearing_judge(hearing *h);

typedef struct {
    bool held;
    double unsmoothed_share, off_band_share;
} finding;

/* Smooths and judges. A failure fails the running case, and prints the limits and the layer. */
finding check_bounds(const char *name, const layer *input, bounds limits);

bool path_bounds_polygon(const layer *source, const path *line);

/* Between two segments that do not cross. */
double segment_gap(const point a[2], const point b[2]);

bool offsets_are_within_limits(hearing *h);
bool one_sided_polygons_cover(hearing *h);
bool band_is_kept_or_reported(hearing *h);
bool off_band_is_reported_truly(hearing *h);
bool clearance_is_kept(hearing *h);
bool local_gaps_are_kept(hearing *h);

#endif
