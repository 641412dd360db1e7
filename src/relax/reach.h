/* How far the input can matter to a moved line. Tiles rest on this. */
#ifndef TSM_RELAX_REACH_H
#define TSM_RELAX_REACH_H

#include "lonlat/globe.h"

/* In tolerances: a straight run is held from this length on, whatever lies beside it. */
#define TSM_VERY_LONG_RUN 44.0

/* In tolerances: how far along a line it is decided what is a straight run, a corner or a cut. A
 * longer run is the exception: all of it matters. */
#define TSM_RUN_REACH 160.0

/* The box grown to hold all that can matter to the moved lines in it. The tolerance is the largest
 * that any edge has, in the unit of the options. */
tsm_box tsm_relax_surroundings(const tsm_globe *globe, double tolerance, bool has_own_tolerances,
                               tsm_box box);

#endif
