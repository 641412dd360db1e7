/* An output layer with the columns, names and CRS of a source layer. */
#ifndef IO_OUTPUT_SCHEMA_H
#define IO_OUTPUT_SCHEMA_H

#include "io/output/destination.h"

typedef struct schema {
    OGRLayerH handle;
    int *field_map; /* for each source field, its index in the output or -1 */
    bool keeps_fids;
} schema;

/* Refuses, before the work, layers that the format cannot hold; warns of what it will change. */
bool schema_check(const destination *d, const source *s, messages *m);

/* Creates the layer. Call schema_free() whatever the outcome. */
bool schema_create(schema *out, const destination *d, const source *s, const layer *l, messages *m);

/* Frees the field map. The layer belongs to its dataset. */
void schema_free(schema *out);

#endif
