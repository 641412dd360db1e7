/* What tiles have lost. GDAL's tiler drops features without a word, so its tiles are read back. */
#ifndef IO_TILES_CENSUS_H
#define IO_TILES_CENSUS_H

#include "io/output/destination.h"

/* Warns of the features that each zoom of the closed, staged tiles lacks, and counts them in the
 * destination. Does nothing for another format. */
void census_take(destination *d, const source *s, messages *m);

#endif
