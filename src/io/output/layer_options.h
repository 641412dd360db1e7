/* The arguments with which ogr2ogr's code writes one layer. */
#ifndef IO_OUTPUT_LAYER_OPTIONS_H
#define IO_OUTPUT_LAYER_OPTIONS_H

#include "io/output/destination.h"

/* Returns the user's flags that are passed on as they are, for CSLDestroy(). */
char **layer_options_of_user(const destination_options *o);

/* Returns all arguments for writing `l`, for CSLDestroy(). `old` is the layer that is in its place,
 * or NULL. */
char **layer_options_build(const destination *d, const source *s, const layer *l, OGRLayerH old,
                           messages *m);

#endif
