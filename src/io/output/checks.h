/* What the output format cannot hold, or changes: refusals before the work, and warnings after it.
 */
#ifndef IO_OUTPUT_CHECKS_H
#define IO_OUTPUT_CHECKS_H

#include "io/output/destination.h"

/* Refuses, before the work, layers that the output cannot take, and warns of what it will change.
 */
bool checks_before_writing(const destination *d, const source *s, messages *m);

/* Compares a layer that was written with the fields that GDAL was given for it. Fails if it has no
 * place for the geometry, and warns of fields that were left out. */
bool checks_after_layer(const destination *d, OGRLayerH given, OGRLayerH written, messages *m);

/* Warns if GDAL cannot read the staged and closed dataset to its end. */
void checks_read_back(const destination *d, messages *m);

#endif
