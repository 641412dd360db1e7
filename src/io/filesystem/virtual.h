/* An output in /vsistdout/, /vsizip/ or /vsigzip/.
 *
 * Drivers cannot take back what they write there, and many cannot write there at all. So they write
 * ordinary files in a private folder, which is sent or packed only when the run has succeeded. */
#ifndef IO_FILESYSTEM_VIRTUAL_H
#define IO_FILESYSTEM_VIRTUAL_H

#include "io/filesystem/staging.h"

#include <sys/stat.h>

typedef enum virtual_kind { VIRTUAL_NONE, VIRTUAL_STDOUT, VIRTUAL_ZIP, VIRTUAL_GZIP } virtual_kind;

typedef struct virtual_file {
    virtual_kind kind;
    const char *name; /* as it was given */
    char *path;       /* absolute, of the .zip or .gz file; NULL for standard output */
    char *member;     /* the dataset's name inside it, which may be "" */
    char *contents;   /* the private folder */
    char *packed;     /* the finished file, until it is published */
    int stream;       /* standard output */
    struct stat old;  /* the file at `path` when the run began, or zeros */
    staging staging;
} virtual_file;

/* Whether `name` is a .shp.zip file. That is written as /vsizip/ would write a folder of
 * shapefiles, since the driver of GDAL 3.6 can wait for ever when it updates one. */
bool virtual_is_shapefile_zip(const char *name);

/* Reads the name of an output. The kind is VIRTUAL_NONE unless it is virtual. Refuses GDAL's other
 * file systems. */
bool virtual_parse(virtual_file *v, const char *name, messages *m);

/* Makes the private folder, with the files of the zip archive if that exists. For standard output,
 * sends all else that the process prints to standard error. */
bool virtual_open(virtual_file *v, bool overwrite, messages *m);

/* Makes the one file to publish from those in the private folder. */
bool virtual_pack(virtual_file *v, messages *m);

/* Moves that file into place, or copies it to standard output. */
bool virtual_publish(const virtual_file *v, messages *m);

/* Deletes the private folder and frees `v`, which may be all zeros. */
void virtual_close(virtual_file *v);

#endif
