/* From the open source to the store:  read -> clip -> reproject -> check and repair -> store. */
#ifndef IO_INPUT_INPUT_H
#define IO_INPUT_INPUT_H

#include "io/input/source.h"
#include "io/store.h"

/* Reads the source and its barriers into the store, all in one CRS. Tells `progress` the share that
 * is read. */
bool input_load(source *s, store geometries, GDALProgressFunc progress, void *data, messages *m);

#endif
