/* DST: files or a database, changed all at once or not at all.
 *
 *     destination_plan()      refuse what must be refused, touching nothing
 *     destination_reserve()   make the staging place
 *     destination_open()      open the dataset to write in
 *     write_layers()
 *     destination_finish()    close it, and see that it is whole
 *     destination_publish()   the only step that changes DST
 *     destination_close()     always
 */
#ifndef IO_OUTPUT_DESTINATION_H
#define IO_OUTPUT_DESTINATION_H

#include "io/filesystem/staging.h"
#include "io/format.h"
#include "io/input/source.h"

#include <sys/stat.h>

typedef struct destination_options {
    const char *name;
    const char *format_name; /* NULL to follow the name */
    const char *layer_name;  /* NULL to keep the source's */
    char **dataset_options;
    char **layer_options;
    bool overwrite;
    bool update;   /* layers may be added to an existing dataset */
    bool has_arcs; /* lines and polygons come as the curved types */
} destination_options;

typedef enum destination_kind {
    DESTINATION_NEW,     /* a dataset made afresh, replacing any old one */
    DESTINATION_MERGED,  /* a copy of the old dataset in which layers are replaced */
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

    /* For files only. */
    char *path;   /* absolute */
    char *folder; /* where the files end up */
    char *staged; /* the dataset's name in the staging place */
    staging staging;
    struct stat copied;      /* the old dataset as it was when it was copied */
    char **fresh, **retired; /* what publishing moves in and takes away */
} destination;

bool destination_plan(destination *d, const destination_options *options, const source *s,
                      messages *m);
bool destination_reserve(destination *d, messages *m);
bool destination_open(destination *d, const source *s, messages *m);

/* For write_layers(): starts the transaction and removes the layers that are to be replaced. */
bool destination_begin(destination *d, const source *s, messages *m);

/* For write_layers(), after a layer's last row. */
bool destination_end_layer(const destination *d, OGRLayerH written, messages *m);

bool destination_finish(destination *d, const source *s, messages *m);

/* Close the source first: it may be the same GeoPackage. */
bool destination_publish(destination *d, messages *m);

/* Drops whatever is not published. `d` may be all zeros. */
void destination_close(destination *d);

/* Where DST is the dataset of `input`, the source or a barrier: refuses to replace what is read. */
bool destination_check_spares(const destination *d, const source *s, const source *input,
                              messages *m);

/* Refuses GDAL's virtual file systems. */
bool destination_check_local(const char *name, messages *m);

/* The name under which a source layer is written. */
const char *destination_layer_name(const destination *d, const layer *l);

/* Whether the absolute `path` is, or will be, a file of the output. */
bool destination_covers_file(const destination *d, const source *s, const char *path);

/* Many drivers ignore a write that failed, but errno remembers: clear it, call them, and ask. */
bool destination_errno_is_disk(void);

#endif
