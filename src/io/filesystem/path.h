/* Names and trees in the local file system. Strings returned as `char *` are for CPLFree(). */
#ifndef IO_FILESYSTEM_PATH_H
#define IO_FILESYSTEM_PATH_H

#include <stdbool.h>
#include <sys/stat.h>

/* Returns folder/name. */
char *path_join(const char *folder, const char *name);

/* Returns the folder that holds `path`, which is "." for a bare name. */
char *path_folder(const char *path);

/* What follows the last dot of the file's name, or "". */
const char *path_extension(const char *path);

/* Whether the name ends in a dot and `extension`, in either case. */
bool path_has_extension(const char *path, const char *extension);

/* The absolute name of a file to be written, or NULL with errno set when its folder is missing.
 * A link is followed, unless its target has another extension and so would name another format. */
char *path_resolve(const char *path);

/* Whether there is anything by this name, even a dangling link. */
bool path_exists(const char *path);

/* Whether it is a folder, or a link to one. */
bool path_is_folder(const char *path);

/* Whether both exist and are one file, through links of either kind. */
bool path_is_same(const char *a, const char *b);

/* The names in a folder, without "." and "..", for CSLDestroy(). */
char **path_list(const char *folder);

/* Copies a file or a whole folder. This and the next two return false with errno set. */
bool path_copy(const char *from, const char *to);

/* Deletes a file or a whole folder, without following links. */
bool path_remove(const char *path);

/* Waits until a file, or every file in a folder, is on the disk. */
bool path_sync(const char *path);

/* Whether a file is as stat() found it before. All zeros stand for one that did not exist. */
bool path_is_unchanged(const char *path, const struct stat *before);

#endif
