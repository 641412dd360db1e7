/* The curved types read back for GEOS, with every arc stroked very finely. */
#ifndef TSM_TESTS_STROKE_H
#define TSM_TESTS_STROKE_H

#include "oracles/smoothing.h"

/* The linear geometry, or NULL if the WKB is not well formed or has a linear type where a curved
 * one belongs. Adds to the result's `pieces` and `stroking_error`.
 *
 * The chords depend on an arc's three points alone and not on its direction, and the middle point
 * is a vertex. So two copies of an edge come out the same only if all their points are. */
GEOSGeometry *stroke_wkb(const unsigned char *wkb, size_t size, outcome *result);

/* The signed angle between the tangent at either end of an arc and its chord: half its turn. */
double arc_half_turn(const point arc[3]);

#endif
