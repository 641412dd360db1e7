/* Reading the source's features, once, into the rows of its layers. */
#ifndef IO_INPUT_READ_H
#define IO_INPUT_READ_H

#include "io/input/loader.h"

/* Geometries go on to `in` at once, or without one stay in their rows. Tells `progress` the share
 * that is read, as far as the source knows its size. */
bool read_source(source *s, intake *in, GDALProgressFunc progress, void *data, messages *m);

#endif
