/* An output beside DST that is written without a driver. It appears whole, and only if the run
 * succeeds.
 *
 * One that is all zeros or was planned without a name may be published and closed, to no effect. */
#ifndef IO_OUTPUT_PLAIN_FILE_H
#define IO_OUTPUT_PLAIN_FILE_H

#include "io/output/destination.h"

#include <stdio.h>

typedef struct plain_file {
    const char *name;
    const char *title; /* in messages: "the splines" */
    bool overwrite;
    char *path, *folder; /* absolute */
    char *staged;
    staging staging;
} plain_file;

/* Refuses what would harm the source, the main output or an old file, and makes the staging place.
 */
bool plain_file_plan(plain_file *f, const char *title, const char *name, const source *s,
                     const destination *output, messages *m);

/* Refuses another output, whose `name` may be NULL, that would be this file. */
bool plain_file_check_apart(const plain_file *f, const char *title, const char *name, messages *m);

/* Opens the staged file, or fails and returns NULL. */
FILE *plain_file_begin(const plain_file *f, messages *m);

/* Closes it, and checks that it is whole. */
bool plain_file_finish(const plain_file *f, FILE *file, messages *m);

/* Moves the file into place. */
bool plain_file_publish(const plain_file *f, messages *m);

/* Drops whatever is not published. */
void plain_file_close(plain_file *f);

#endif
