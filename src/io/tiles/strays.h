/* Some versions of GDAL write tiles beyond the edge of the world, for what is near that edge. */
#ifndef IO_TILES_STRAYS_H
#define IO_TILES_STRAYS_H

#include "io/output/destination.h"

/* Removes them from the closed, staged tiles, if those are Web Mercator's. */
bool strays_remove(const destination *d, messages *m);

#endif
