/* -tolerance_field: each feature's own tolerance, from an attribute. */
#ifndef IO_INPUT_TOLERANCE_FIELD_H
#define IO_INPUT_TOLERANCE_FIELD_H

#include "io/input/source.h"

/* Finds the field in each layer. It need not be in all. */
bool tolerance_field_find(source *s, messages *m);

/* Returns the value of a feature as it was read, as text for the library, or NULL if it has none.
 * The caller frees it with CPLFree(). */
char *tolerance_field_read(const layer *l, OGRFeatureH feature);

#endif
