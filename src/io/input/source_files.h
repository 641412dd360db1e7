/* Which files and layers are being read, under whatever name, so that no output replaces one. */
#ifndef IO_INPUT_SOURCE_FILES_H
#define IO_INPUT_SOURCE_FILES_H

#include "io/input/source.h"

/* Lists the local files behind the source's chosen layers, for CSLDestroy(). */
char **source_list_files(const source *s);

/* Whether `path` is one of an input's files, or a link to one. */
bool source_owns_file(const source *input, const char *path);

/* Whether `path` is a file of the source or of any of its barriers. */
bool inputs_own_file(const source *s, const char *path);

/* Returns the source and then its barriers, for index 0, 1, ... until NULL. */
const source *input_at(const source *s, int index);

/* Whether a layer called `name` in the source's own dataset may be one that is being read. */
bool source_may_read_layer(const source *s, const char *name);

#endif
