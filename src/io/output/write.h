/* Writing the source's rows with a store's geometries.
 *
 * ogr2ogr's own code creates each layer and copies its features, from a template that holds one row
 * at a time. It reports its progress after each feature, which is when the next row is put in. So
 * rows are written as soon as they are smoothed, and the output is never held in memory as a whole.
 */
#ifndef IO_OUTPUT_WRITE_H
#define IO_OUTPUT_WRITE_H

#include "io/output/destination.h"
#include "io/store.h"

/* Writes every layer into the open destination, telling `progress` the share that is done. */
bool write_layers(destination *d, const source *s, store geometries, GDALProgressFunc progress,
                  void *data, messages *m);

#endif
