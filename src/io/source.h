/* SRC: the dataset, the layers chosen from it and the files that it is made of. */
#ifndef IO_SOURCE_H
#define IO_SOURCE_H

#include "io/layer.h"
#include "io/messages.h"

#include <gdal.h>

typedef struct source_options {
    const char *name;
    const char *where;
    char **layer_names; /* NULL for all */
    char **open_options;
} source_options;

typedef struct source {
    const char *name;
    GDALDatasetH dataset;
    GDALDriverH driver;
    layer *layers;
    int layer_count;
    char **files; /* local files behind the chosen layers, which nothing may replace */
} source;

/* Opens SRC read-only and chooses its layers. Call source_close() whatever the outcome. */
bool source_open(source *s, const source_options *options, messages *m);

/* Of a source that has all its layers, keeps those named, in that order; all for NULL. */
bool source_keep_layers(source *s, CSLConstList names, messages *m);

/* Frees the layers and lets go of the files. It may be called again. */
void source_close(source *s);

bool source_is_format(const source *s, const char *driver_name);

#endif
