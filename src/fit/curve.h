/* What a fitting method takes and returns. */
#ifndef TSM_FIT_CURVE_H
#define TSM_FIT_CURVE_H

#include "geom/spline.h"
#include "zone/zone.h"

/* A range of an edge's vertices. The curve starts and ends on them exactly, unless it is
 * periodic. */
typedef struct {
    uint32_t from, to;
    bool periodic;
} tsm_stretch;

/* A point of the matching: the curve's parameter t goes with a position on the edge (see
 * zone/zone.h). The matching is linear from one such point to the next. */
typedef struct {
    double t, position;
} tsm_match;

/* What the later stages need to know of one span of the spline. */
typedef struct {
    double slack; /* how far the written line may stray from the span */
    bool changed; /* since the previous fit */
} tsm_span_note;

/* What a method returns: the spline, its matching with the input, and a note for each span. */
typedef struct {
    tsm_spline spline;
    TSM_ARRAY(tsm_match) matching;
    TSM_ARRAY(tsm_span_note) notes;
    tsm_points nodes; /* only for straight lines: the points that corners are chosen from */
} tsm_curve;

/* The places on a curve that the certifier rejected, in order. */
typedef struct {
    const tsm_match *at;
    size_t count;
} tsm_faults;

/* Whether the segment, of either lap, has been moved off the input by more than rounding. */
bool tsm_is_moved(const tsm_zone *zone, uint32_t segment);

/* Frees the curve's arrays and leaves it empty. */
void tsm_curve_free(tsm_curve *curve);

#endif
