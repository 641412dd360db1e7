/* SRC: the dataset, the layers chosen from it and the files that it is made of. */
#ifndef IO_INPUT_SOURCE_H
#define IO_INPUT_SOURCE_H

#include "io/input/dataset.h"
#include "io/input/layer.h"
#include "io/input/validity.h"

#include <gdal.h>

typedef struct source_options {
    const char *name;
    char **layer_names; /* NULL for all */
    char **open_options;
    const char *sql, *dialect, *where, *select, *lock;
    const char *tolerance_field;
    const char *limit; /* the most features to read from a layer */
    char **clip;       /* the words after -clipsrc */
    const char *clip_layer, *clip_where, *clip_sql;
    char **barriers;
    char **window; /* xmin, ymin, xmax and ymax */
    const char *window_crs, *source_crs, *target_crs, *assigned_crs;
    char **precision; /* the options of crs/noding.h, as NAME=VALUE */
    bool checks_validity, makes_valid, is_barrier;
    bool keeps_native_data; /* what GeoJSON has beside properties and geometry */
} source_options;

typedef struct source {
    const char *name;
    source_options options;
    GDALDatasetH dataset;
    dataset_list others; /* further datasets, if SRC is an archive that has several */
    GDALDriverH driver;
    char *statement;             /* the text of -sql, or NULL */
    OGRLayerH result;            /* and its layer */
    char *condition;             /* the text of -where, or NULL */
    OGRSpatialReferenceH given;  /* the CRS that the user says the coordinates are in, or NULL */
    OGRSpatialReferenceH target; /* the one to reproject them to, or NULL */
    bool is_for_tiles;           /* then that is Web Mercator, as mercator.h makes it */
    layer *layers;
    int layer_count;
    char **files;            /* local files behind the chosen layers, which nothing may replace */
    struct source *barriers; /* sources that are not written */
    int barrier_count;
    size_t end_slot; /* one past the job's last number for its geometries */
    size_t locked_count;
    size_t common_count;  /* the rows that may move, and have no tolerance of their own */
    invalid_list invalid; /* the invalid polygons, if they were looked for */
} source;

/* Frees the layers and lets go of the files. It may be called again. */
void source_close(source *s);

/* Returns the row that holds the job's geometry number `slot` and sets its layer's index, or
 * returns NULL. */
const row *source_find_slot(const source *s, size_t slot, int *layer_index);

/* Returns the extent of all geometry columns, or zeros if there are no coordinates. */
OGREnvelope source_extent(const source *s);

/* Whether the source was opened by the driver of this name. */
bool source_is_format(const source *s, const char *driver_name);

#endif
