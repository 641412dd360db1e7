#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_OPEN_FOLDERS = 16 };

char *path_join(const char *folder, const char *name)
{
    size_t length = strlen(folder);
    size_t size = length + strlen(name) + 2;
    char *path = CPLMalloc(size);
    snprintf(path, size, "%s%s%s", folder, length && folder[length - 1] == '/' ? "" : "/", name);
    return path;
}

char *path_folder(const char *path)
{
    const char *slash = strrchr(path, '/');
    if (!slash)
        return CPLStrdup(".");
    char *folder = CPLStrdup(path);
    folder[slash == path ? 1 : slash - path] = '\0';
    return folder;
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(CPLGetFilename(path), '.');
    return dot ? dot + 1 : "";
}

bool path_has_extension(const char *path, const char *extension)
{
    size_t length = strlen(path), tail = strlen(extension);
    return length > tail && path[length - tail - 1] == '.' &&
           EQUAL(path + length - tail, extension);
}

static char *path_resolve_folder(const char *path)
{
    char *folder = path_folder(path);
    char *real = realpath(folder, NULL);
    char *resolved = real ? path_join(real, CPLGetFilename(path)) : NULL;
    free(real);
    CPLFree(folder);
    return resolved;
}

char *path_resolve(const char *path)
{
    char *name = CPLStrdup(path);
    for (size_t n = strlen(name); n > 1 && name[n - 1] == '/'; n--)
        name[n - 1] = '\0';
    char *real = realpath(name, NULL);
    bool follow =
        real && (path_is_folder(real) || EQUAL(path_extension(real), path_extension(name)));
    char *resolved = follow ? CPLStrdup(real) : path_resolve_folder(name);
    free(real);
    CPLFree(name);
    return resolved;
}

bool path_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool path_is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool path_is_same(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

char **path_list(const char *folder)
{
    char **names = VSIReadDir(folder);
    for (int i = CSLCount(names) - 1; i >= 0; i--) {
        if (EQUAL(names[i], ".") || EQUAL(names[i], ".."))
            names = CSLRemoveStrings(names, i, 1, NULL);
    }
    return names;
}

bool path_copy(const char *from, const char *to)
{
    errno = EIO; /* for the failures on which GDAL leaves it alone */
    return CPLCopyTree(to, from) == 0;
}

static int entry_remove(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

/* Not VSIRmdirRecursive(), which follows links out of the tree. */
bool path_remove(const char *path)
{
    return nftw(path, entry_remove, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) == 0;
}

static int entry_sync(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)walk;
    if (kind != FTW_F)
        return 0;
    int file = open(path, O_RDONLY);
    if (file < 0)
        return -1;
    bool synced = fsync(file) == 0 || errno == EINVAL; /* not every file system can */
    return close(file) == 0 && synced ? 0 : -1;
}

bool path_sync(const char *path)
{
    return nftw(path, entry_sync, MOST_OPEN_FOLDERS, FTW_PHYS) == 0;
}

bool path_is_unchanged(const char *path, const struct stat *before)
{
    struct stat now;
    if (stat(path, &now) != 0)
        return before->st_mode == 0;
    return now.st_ino == before->st_ino && now.st_size == before->st_size &&
           now.st_mtim.tv_sec == before->st_mtim.tv_sec &&
           now.st_mtim.tv_nsec == before->st_mtim.tv_nsec;
}
