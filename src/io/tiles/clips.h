/* Vertices where the tiles will cut the lines.
 *
 * GDAL cuts a line at the edge of each tile's buffer, and rounds the new end. That bends the line
 * by up to half a step, perhaps across its neighbour, and differently in each tile. So every
 * segment is first given a grid point on each such edge that it crosses, by a move that is proved
 * to sweep over nothing. GDAL then has nothing to round. */
#ifndef IO_TILES_CLIPS_H
#define IO_TILES_CLIPS_H

#include <ogr_api.h>
#include <stdbool.h>

/* A line moves by less than this many steps. */
enum { CLIPS_MOST_SHIFT = 2 };

/* The tiles of one zoom. */
typedef struct tile_grid {
    double step;
    double half_world, extent, buffer; /* in steps */
} tile_grid;

typedef struct clips_outcome {
    double shift;  /* the farthest that a line has moved */
    size_t forced; /* cuts with no safe grid point, which took the nearest */
} clips_outcome;

/* Adds the vertices to geometries in x and y that are on the grid. Some may be NULL. A segment that
 * several have gets the same vertices in all. Returns false if memory is short. */
bool clips_insert(OGRGeometryH *geometries, size_t count, tile_grid grid, clips_outcome *outcome);

#endif
