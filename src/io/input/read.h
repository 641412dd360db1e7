/* Reading the source's features, once, into the rows of its layers. */
#ifndef IO_INPUT_READ_H
#define IO_INPUT_READ_H

#include "io/input/loader.h"

/* Reads all rows. Their geometries go on to the loader at once or, if it is NULL, stay in the rows.
 * Tells `progress` the share that is read, as far as the source knows its size. */
bool read_source(source *s, loader *ld, GDALProgressFunc progress, void *data, messages *m);

#endif
