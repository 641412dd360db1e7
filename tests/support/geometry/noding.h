/* The reference that the output's topology is compared with.
 *
 * GEOS rounds a crossing before it asks what else passes through it, so on raw input full of ties
 * it can lose an overlap or see three concurrent lines as a small triangle. Once every contact is
 * a shared vertex it has nothing to construct, and its answers are exact.
 */
#ifndef TSM_TESTS_NODING_H
#define TSM_TESTS_NODING_H

#include "layer.h"

/* The layer with a vertex added wherever paths touch or cross, and no repeated vertices.
 *
 * `faithful` is false if a crossing had to be rounded to within rounding error of something that it
 * is not part of: then doubles may be unable to hold the layer's exact topology at all. */
layer layer_noded(const layer *source, bool *faithful);

#endif
