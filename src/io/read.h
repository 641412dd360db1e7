/* Reading the source, once: geometries into the job, the rest of each feature into its layer. */
#ifndef IO_READ_H
#define IO_READ_H

#include "io/source.h"
#include "toposmooth.h"

/* Tells `progress` the share that is read, as far as the source knows its size. */
bool read_source(source *s, tsm_job *job, GDALProgressFunc progress, void *data, messages *m);

#endif
