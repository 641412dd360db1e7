/* An output in local files: what is there already, and what may be replaced. */
#ifndef IO_OUTPUT_FILES_H
#define IO_OUTPUT_FILES_H

#include "io/output/destination.h"

/* Decides whether DST, at `name`, is new, a dataset to merge into or a folder, and refuses what
 * would lose data. */
bool files_plan(destination *d, const char *name, const source *s, messages *m);

/* Returns those of the output's files that exist already, for CSLDestroy(), or NULL if none does.
 */
char **files_list_existing(const destination *d, const source *s);

/* Whether the absolute `path` is, or will be, a file of the output. */
bool files_cover(const destination *d, const source *s, const char *path);

/* Fails if another program has the old dataset open, or has changed it since it was copied. */
bool files_check_unchanged(const destination *d, messages *m);

#endif
