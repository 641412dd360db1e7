/* Keeping the source from harm: which files are its own, under whatever name. */
#ifndef IO_INPUT_SOURCE_FILES_H
#define IO_INPUT_SOURCE_FILES_H

#include "io/input/source.h"

/* The local files behind the source's chosen layers, for CSLDestroy(). */
char **guard_list_files(const source *s);

/* Whether `path` is one of an input's files, or a link to one. */
bool guard_owns_file(const source *input, const char *path);

/* The same for the source and all its barriers. */
bool guard_covers_file(const source *s, const char *path);

/* The source and then its barriers, for index 0, 1, ... until NULL. */
const source *guard_input(const source *s, int index);

/* Whether a layer called `name` in the source's own dataset may be one that is being read. */
bool guard_covers_layer(const source *s, const char *name);

#endif
