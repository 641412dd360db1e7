/* DST: the options for it, and its state while it is written. The steps are in output.h. */
#ifndef IO_OUTPUT_DESTINATION_H
#define IO_OUTPUT_DESTINATION_H

#include "io/filesystem/staging.h"
#include "io/filesystem/virtual.h"
#include "io/format.h"
#include "io/input/source.h"
#include "io/output/gpx_times.h"

#include <sys/stat.h>

/* Vector tiles have the zooms from 0 to below this. */
enum { TILE_ZOOMS = 23 };

typedef struct destination_options {
    const char *name;
    const char *format_name; /* NULL to follow the name */
    const char *layer_name;  /* NULL to keep the source's */
    char **dataset_options;
    char **layer_options;
    char **geometry_types;                             /* of -nlt */
    const char *dimensions, *field_types, *group_size; /* of -dim, -mapFieldType and -gt */
    bool preserves_fids, explodes, skips_failures;
    bool append; /* features may be added to an existing layer */
    bool overwrite;
    bool update;   /* layers may be added to an existing dataset */
    bool has_arcs; /* lines and polygons come as the curved types */
} destination_options;

typedef enum destination_kind {
    DESTINATION_NEW,     /* a dataset made afresh, replacing any old one */
    DESTINATION_MERGED,  /* a copy of the old dataset in which layers are replaced or extended */
    DESTINATION_FOLDER,  /* files for each layer, which go into an existing folder */
    DESTINATION_DATABASE /* tables replaced in one transaction */
} destination_kind;

typedef struct destination {
    const destination_options *options;
    const char *label; /* the name for messages: a connection string may hold a password */
    format format;
    destination_kind kind;
    GDALDatasetH dataset;
    bool in_transaction;
    double grid; /* the step that the job has put the coordinates on, or 0 */

    /* For files only. */
    virtual_file virtual; /* what the files go into, if DST is in one of GDAL's /vsi file systems */
    char *path;           /* absolute */
    char *folder;         /* where the files end up */
    char *staged;         /* the dataset's name in the staging place */
    staging staging;
    gpx_times times;                    /* of the points that were written to GPX */
    bool has_large_feature;             /* one that a driver for text may not read back */
    double missing_by_zoom[TILE_ZOOMS]; /* the features that tiles lack; NaN if not known */
    char *copied_path;
    struct stat copied;            /* an old file, as it was when it was copied */
    char **new_files, **old_files; /* what publishing moves in and takes away */
} destination;

/* Refuses to replace a layer that is being read, where DST is the dataset of `input`: the source or
 * a barrier. */
bool destination_check_not_input(const destination *d, const source *s, const source *input,
                                 messages *m);

/* Returns the name under which a source layer is written. */
const char *destination_layer_name(const destination *d, const layer *l);

/* Returns the absolute path of the file or folder that the user will see, or NULL if there is none.
 */
const char *destination_path(const destination *d);

/* Returns the layer of the open dataset that `l` would replace or be appended to, or NULL. */
OGRLayerH destination_old_layer(const destination *d, const layer *l);

/* Whether errno tells of a full or failing disk. Many drivers ignore a write that failed, so clear
 * errno, call the driver, and then ask this. */
bool destination_errno_is_disk(void);

#endif
