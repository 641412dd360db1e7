/* One zoom's results, on their way from its job to GDAL's tiler. */
#ifndef IO_TILES_LEVEL_H
#define IO_TILES_LEVEL_H

#include "io/output/destination.h"
#include "io/store.h"
#include "io/tiles/clips.h"

typedef struct level {
    int zoom;
    tile_grid grid;
    clips_outcome clips;
    size_t repaired_count; /* geometries that were invalid on the grid */
} level;

/* Writes the results of a started job into the tiles of the level's zoom, and fills in the rest of
 * the level. */
bool level_write(level *z, store results, destination *d, const source *s, messages *m);

#endif
