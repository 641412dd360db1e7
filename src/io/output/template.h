/* The layer that GDAL is asked to copy: a source layer's fields, types, CRS, metadata and styles,
 * as they are to be written. */
#ifndef IO_OUTPUT_TEMPLATE_H
#define IO_OUTPUT_TEMPLATE_H

#include "io/output/destination.h"
#include "io/row_window.h"

/* Opens `window` as the template of `l`. Returns the index in it of each of the layer's fields, or
 * -1 for one that is left out, for CPLFree(); NULL on failure. */
int *template_create(row_window *window, const destination *d, const layer *l, messages *m);

/* Gives a new dataset the source's metadata, before it has layers. */
void template_begin_dataset(const destination *d, const source *s, messages *m);

/* Gives it the source's relationships, once the layers are written. */
void template_end_dataset(const destination *d, const source *s, messages *m);

#endif
