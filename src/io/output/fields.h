/* The attribute fields of an output layer. */
#ifndef IO_OUTPUT_FIELDS_H
#define IO_OUTPUT_FIELDS_H

#include "io/output/destination.h"

/* Gives `output` the fields of the source layer `l`, with their domains. Returns the index in the
 * output of each, or -1 for one left out, for CPLFree(); NULL on failure. */
int *fields_create(OGRLayerH output, const destination *d, const source *s, const layer *l,
                   messages *m);

#endif
