/* Formats that spread one layer over several files with the same stem. */
#ifndef IO_FILESYSTEM_SIDECARS_H
#define IO_FILESYSTEM_SIDECARS_H

#include <stdbool.h>

/* Whether `other`, existing or not, names the file `path` or one that goes with it. */
bool sidecars_include(const char *path, const char *other);

/* Adds `path` and the files that go with it, those that exist, to a string list without repeats. */
char **sidecars_add(char **list, const char *path);

/* Whether two .prj files describe the same CRS. */
bool sidecars_prj_agree(const char *a, const char *b);

/* Gives the files in `folder` extensions in the case of `name`'s: drivers write lower case. */
bool sidecars_match_case(const char *folder, const char *name);

#endif
