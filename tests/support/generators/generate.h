/* Random layers. In all of them a typical segment is about 1 long.
 *
 * The order in which C evaluates arguments is the compiler's choice, so each draw from the
 * generator has a statement of its own: a seed then means the same layer everywhere.
 */
#ifndef TSM_TESTS_GENERATE_H
#define TSM_TESTS_GENERATE_H

#include "geometry/layer.h"
#include "harness.h"

typedef void (*generator)(layer *to, test_rng *rng);

/* Degenerate on purpose. */
void generate_ties(layer *to, test_rng *rng);      /* shapes on a small grid, full of contacts */
void generate_walks(layer *to, test_rng *rng);     /* random walks that cross themselves */
void generate_slivers(layer *to, test_rng *rng);   /* the same border digitised twice */
void generate_hairlines(layer *to, test_rng *rng); /* vertices that only just miss a segment */

/* Like the layers that people have. */
void generate_raster(layer *to, test_rng *rng); /* a polygonized raster */
void generate_cells(layer *to, test_rng *rng);  /* a coverage with ragged borders */
void generate_nests(layer *to, test_rng *rng);  /* lake, island, pond and so on */
void generate_rivers(layer *to, test_rng *rng); /* tributaries that join at sharp angles */
void generate_spiral(layer *to, test_rng *rng); /* a tight coil */
void generate_inlets(layer *to, test_rng *rng); /* a shore with narrow channels */

/* Any of several kinds, moved to where a double has only eight decimals left. */
void generate_far_away(layer *to, test_rng *rng);

/* A point of the square with that centre and half-width. */
point random_point_near(test_rng *rng, point centre, double reach);

/* A number from 10^low to 10^high, with every magnitude as likely. */
double random_magnitude(test_rng *rng, double low, double high);

/* Adds up to `most` point features, each within `reach` of a vertex. */
void scatter_points(layer *to, test_rng *rng, int most, double reach);

#endif
