/* The arguments with which ogr2ogr's code writes one layer. */
#ifndef IO_OUTPUT_LAYER_OPTIONS_H
#define IO_OUTPUT_LAYER_OPTIONS_H

#include "io/output/destination.h"

/* Returns the user's flags that are passed on as they are, for CSLDestroy(). */
char **layer_options_of_user(const destination_options *o);

/* Returns the arguments that write `l` as a new layer, in place of `old` unless that is NULL. */
char **layer_options_to_create(const destination *d, const source *s, const layer *l, OGRLayerH old,
                               messages *m);

/* Returns the arguments that add features to `old`. */
char **layer_options_to_append(const destination *d, OGRLayerH old);

/* Whether a new layer gets the FIDs of `l`. */
bool layer_options_keep_fids(const destination *d, const layer *l, messages *m);

#endif
