#include "io/input/zipped.h"

#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <gdal.h>

/* Returns the prefix of GDAL's file system for this kind of archive, or NULL. */
static const char *archive_prefix(const char *name)
{
    if (path_has_extension(name, "zip"))
        return "/vsizip/";
    if (path_has_extension(name, "tar") || path_has_extension(name, "tgz") ||
        path_has_extension(name, "tar.gz"))
        return "/vsitar/";
    return path_has_extension(name, "gz") ? "/vsigzip/" : NULL;
}

bool zipped_is_archive(const char *name)
{
    return archive_prefix(name) && path_exists(name);
}

/* Whether a file is only a part of a dataset that is opened by another, or one of macOS's notes. */
static bool member_is_secondary(const char *member)
{
    static const char *const extensions[] = {"shx", "dbf", "mid", "xsd", "gfs"};
    for (size_t i = 0; i < sizeof extensions / sizeof *extensions; i++) {
        if (path_has_extension(member, extensions[i]))
            return true;
    }
    const char *file = CPLGetFilename(member);
    return !*file || STARTS_WITH(file, "._") || STARTS_WITH(member, "__MACOSX");
}

/* Returns the name of the dataset that a file belongs to, for CPLFree(), or NULL. */
static char *member_dataset(const char *path)
{
    char *folder = path_folder(path);
    if (path_has_extension(path, "shp") || path_has_extension(folder, "gdb"))
        return folder;
    CPLFree(folder);
    return GDALIdentifyDriverEx(path, GDAL_OF_VECTOR, NULL, NULL) ? CPLStrdup(path) : NULL;
}

char **zipped_list_datasets(const char *name)
{
    const char *prefix = archive_prefix(name);
    if (EQUAL(prefix, "/vsigzip/"))
        return CSLAppendPrintf(NULL, "%s%s", prefix, name);
    char *root = CPLStrdup(CPLSPrintf("%s{%s}", prefix, name));
    char **members = VSIReadDirRecursive(root), **datasets = NULL;
    for (char **member = members; member && *member; member++) {
        char *path = path_join(root, *member);
        char *dataset = member_is_secondary(*member) ? NULL : member_dataset(path);
        if (dataset && CSLFindStringCaseSensitive(datasets, dataset) < 0)
            datasets = CSLAddString(datasets, dataset);
        CPLFree(dataset);
        CPLFree(path);
    }
    CSLDestroy(members);
    CPLFree(root);
    return datasets;
}
