/* Reading the source, once: geometries into a store, the rest of each feature into its layer. */
#ifndef IO_READ_H
#define IO_READ_H

#include "io/source.h"
#include "io/store.h"

/* Tells `progress` the share that is read, as far as the source knows its size. */
bool read_source(source *s, store geometries, GDALProgressFunc progress, void *data, messages *m);

#endif
