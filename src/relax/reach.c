#include "relax/reach.h"

/* In tolerances, along x and along y. A block of the last pass meets two of the pass before in each
 * direction, and those meet three of the first. As each grid is shifted by a third, they end 7/3 of
 * a block from any point, which is 467. The rest is for earlier passes over smaller blocks. */
#define BLOCKS_REACH 500.0

/* Edges with tolerances of their own are relaxed one level after another, each twice as coarse. */
#define LEVELS_REACH (2 * BLOCKS_REACH)

tsm_box tsm_relax_surroundings(const tsm_globe *globe, double tolerance, bool has_own_tolerances,
                               tsm_box box)
{
    double reach = (has_own_tolerances ? LEVELS_REACH : BLOCKS_REACH) * tolerance;
    return tsm_globe_grow(globe, tsm_box_grow(box, reach / tsm_globe_longest_unit(globe)),
                          TSM_RUN_REACH * tolerance);
}
