#include "io/filesystem/sidecars.h"

#include "io/crs/crs.h"
#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef struct family {
    const char *main;    /* extensions by which the dataset is opened */
    const char *members; /* extensions of all its files, indexes that go stale included */
} family;

static const family families[] = {
    {"shp dbf", "shp shx dbf prj qpj cpg qix sbn sbx idm ind"},
    {"tab", "tab map dat id ind"},
    {"mif mid", "mif mid"},
    {"csv", "csv csvt prj"},
    {"gml", "gml xsd gfs"},
};

static bool words_include(const char *words, const char *word)
{
    char **list = CSLTokenizeString(words);
    bool found = CSLFindString(list, word) >= 0;
    CSLDestroy(list);
    return found;
}

static const family *family_find(const char *path)
{
    for (size_t i = 0; i < sizeof families / sizeof *families; i++) {
        if (words_include(families[i].main, path_extension(path)))
            return &families[i];
    }
    return NULL;
}

/* A CSV file reads the .prj of its stem, but a shapefile of that stem has the better claim. */
static bool prj_is_borrowed(const char *path, const char *other)
{
    return path_has_extension(path, "csv") && path_has_extension(other, "prj") &&
           (path_exists(CPLResetExtension(path, "shp")) ||
            path_exists(CPLResetExtension(path, "SHP")));
}

bool sidecars_include(const char *path, const char *other)
{
    if (strcmp(path, other) == 0)
        return true;
    size_t stem = strlen(path) - strlen(path_extension(path));
    if (strncmp(path, other, stem) != 0)
        return false;
    const family *f = family_find(path);
    return f && words_include(f->members, other + stem) && !prj_is_borrowed(path, other);
}

static char **list_add_existing(char **list, const char *path)
{
    if (!path_exists(path) || CSLFindStringCaseSensitive(list, path) >= 0)
        return list;
    return CSLAddString(list, path);
}

char **sidecars_add(char **list, const char *path)
{
    list = list_add_existing(list, path);
    if (!family_find(path))
        return list;
    char *folder = path_folder(path);
    char *own = path_join(folder, CPLGetFilename(path));
    char **names = path_list(folder);
    for (char **name = names; name && *name; name++) {
        char *other = path_join(folder, *name);
        if (sidecars_include(own, other))
            list = list_add_existing(list, other);
        CPLFree(other);
    }
    CSLDestroy(names);
    CPLFree(own);
    CPLFree(folder);
    return list;
}

static OGRSpatialReferenceH prj_read(const char *path)
{
    OGRSpatialReferenceH crs = OSRNewSpatialReference(NULL);
    char **lines = CSLLoad(path);
    if (lines)
        OSRImportFromESRI(crs, lines); /* on failure it stays empty, and equals nothing */
    CSLDestroy(lines);
    return crs;
}

bool sidecars_prj_agree(const char *a, const char *b)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    OGRSpatialReferenceH first = prj_read(a), second = prj_read(b);
    bool same = crs_is_same(first, second);
    OSRRelease(first);
    OSRRelease(second);
    CPLPopErrorHandler();
    return same;
}

static bool extension_recase(const char *folder, const char *file, const char *name)
{
    char *from = path_join(folder, file);
    char *to = path_join(folder, EQUAL(file, name) ? name : file);
    if (!EQUAL(file, name)) {
        for (char *c = to + strlen(to) - strlen(path_extension(to)); *c; c++)
            *c = (char)toupper((unsigned char)*c);
    }
    bool renamed = rename(from, to) == 0;
    CPLFree(from);
    CPLFree(to);
    return renamed;
}

bool sidecars_match_case(const char *folder, const char *name)
{
    char **files = path_list(folder);
    bool ok = true;
    if (CSLFindString(files, name) >= 0 && CSLFindStringCaseSensitive(files, name) < 0) {
        for (char **file = files; ok && *file; file++)
            ok = extension_recase(folder, *file, name);
    }
    CSLDestroy(files);
    return ok;
}
