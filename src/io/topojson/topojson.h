/* TopoJSON as an output. GDAL has no writer for it, so the layers go into a dataset in memory, with
 * all that ogr2ogr's flags do to them, and the file is made from that. */
#ifndef IO_TOPOJSON_TOPOJSON_H
#define IO_TOPOJSON_TOPOJSON_H

#include "io/output/destination.h"

/* The layer creation option that names the field of the ids. */
#define TOPOJSON_ID_OPTION "ID_FIELD"

/* Writes the staged file from the open dataset. Does nothing for another format. */
bool topojson_write(const destination *d, const source *s, messages *m);

#endif
