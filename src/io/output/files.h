/* The steps of destination.h for an output in local files, up to the writing. */
#ifndef IO_OUTPUT_FILES_H
#define IO_OUTPUT_FILES_H

#include "io/output/destination.h"

bool files_plan(destination *d, const source *s, messages *m);
bool files_reserve(destination *d, messages *m);
bool files_open(destination *d, messages *m);
bool files_cover(const destination *d, const source *s, const char *path);

/* Fails if another program has the old dataset open, or has changed it since it was copied. */
bool files_check_unchanged(const destination *d, messages *m);

#endif
