/* What a fitting method is: a stretch of an edge and its zone in, a spline out.
 *
 * A method only has to be nearly right. The certifier judges what is written, and the method is
 * told of each fault and fits again. To add one, give it a folder and a row in method.c.
 */
#ifndef TSM_METHOD_H
#define TSM_METHOD_H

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

typedef struct {
    const char *name;
    /* A fitter for the stretch, or NULL when memory is short. The zone outlives it. */
    void *(*start)(const tsm_zone *zone, tsm_stretch stretch, tsm_progress *progress);
    /* Fills the curve, which is empty at the first call and as the method left it at later ones,
     * keeping closer to the input at each fault than it did before. Where it cannot, it adds the
     * position to `stuck`, and the curve will not be used. */
    tsm_status (*fit)(void *fitter, tsm_faults faults, tsm_curve *curve, tsm_numbers *stuck);
    void (*free)(void *fitter);
    bool needs_outline; /* the zone must have its outline, which takes the Voronoi diagram */
} tsm_method;

/* The methods, for index 0, 1, ... until NULL. The first is the default. */
const tsm_method *tsm_method_at(size_t index);

/* Frees the curve's arrays and leaves it empty. */
void tsm_curve_free(tsm_curve *curve);

#endif
