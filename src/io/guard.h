/* Keeping the source from harm: which files are its own, under whatever name. */
#ifndef IO_GUARD_H
#define IO_GUARD_H

#include "io/source.h"

/* The local files behind the source's chosen layers, for CSLDestroy(). */
char **guard_list_files(const source *s);

/* Whether `path` is one of the source's files, or a link to one. */
bool guard_covers_file(const source *s, const char *path);

/* Whether a layer called `name` in the source's own dataset may be one that is being read. */
bool guard_covers_layer(const source *s, const char *name);

#endif
