/* Writing the source's rows with a store's geometries. */
#ifndef IO_OUTPUT_WRITE_H
#define IO_OUTPUT_WRITE_H

#include "io/output/destination.h"
#include "io/store.h"

/* Writes every layer into the open destination, telling `progress` the share that is done. */
bool write_layers(destination *d, const source *s, store geometries, GDALProgressFunc progress,
                  void *data, messages *m);

#endif
