/* The cells of the raster that a layer was made from.
 *
 * The lines of a polygonized raster run along two axes, and turn only after whole numbers of cells.
 * The axes need be neither upright nor square to each other, and the coordinates may be off by a
 * twentieth of a cell.
 */
#ifndef TSM_GRID_H
#define TSM_GRID_H

#include "layer/layer.h"

/* All zeros if there is no grid. */
typedef struct {
    tsm_point steps[2]; /* a cell's two sides as vectors, in the layer's coordinates */
    double sizes[2];    /* their lengths in the unit of the options, to six digits */
    double slack;       /* how far a vertex may miss a line that it is meant to be on, likewise */
    tsm_point origin;   /* a corner of a cell */
    tsm_box bounds;     /* of the lines, in cells from the origin */
    unsigned frame;     /* the set of the sides of those bounds where the raster was cut off */
} tsm_grid;

/* Looks for a grid in the features that are not locked. The result does not depend on the order or
 * direction of their paths. The first step is the one that is nearer to the x axis. On longitude
 * and latitude, the sizes are those at the layer's middle latitude. */
tsm_status tsm_grid_find(tsm_grid *grid, const tsm_layer *layer, const tsm_globe *globe,
                         tsm_progress *progress);

/* Whether a grid was found. */
static inline bool tsm_grid_exists(const tsm_grid *grid)
{
    return grid->sizes[0] > 0;
}

/* Whether the segment lies on the raster's frame: its bounding rectangle in the grid's axes. A side
 * that the lines only touch, as a round shape does, is no part of the frame. */
bool tsm_grid_on_frame(const tsm_grid *grid, tsm_point a, tsm_point b);

#endif
