/* The steps of output.h for an output in local files, up to the writing. */
#ifndef IO_OUTPUT_FILES_H
#define IO_OUTPUT_FILES_H

#include "io/output/destination.h"

/* Decides whether DST, at `name`, is new, a dataset to merge into or a folder, and refuses what
 * would lose data. */
bool files_plan(destination *d, const char *name, const source *s, messages *m);

/* Makes the staging folder, and names the dataset in it. */
bool files_reserve(destination *d, messages *m);

/* Creates the staged dataset, or opens a staged copy of the old one. */
bool files_open(destination *d, const source *s, messages *m);

/* Whether the absolute `path` is, or will be, a file of the output. */
bool files_cover(const destination *d, const source *s, const char *path);

/* Fails if another program has the old dataset open, or has changed it since it was copied. */
bool files_check_unchanged(const destination *d, messages *m);

#endif
