#include "io/output/publish.h"

#include "io/filesystem/path.h"
#include "io/filesystem/sidecars.h"
#include "io/input/source_files.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <string.h>

static char **list_remove(char **list, const char *path)
{
    int index = CSLFindStringCaseSensitive(list, path);
    return index < 0 ? list : CSLRemoveStrings(list, index, 1, NULL);
}

/* Puts DST's own file first, and in a folder every .shp. */
static char **list_put_main_first(char **list, const char *main_name)
{
    int front = 0;
    for (int i = 0; list && list[i]; i++) {
        if (strcmp(CPLGetFilename(list[i]), main_name) == 0 || path_has_extension(list[i], "shp")) {
            char *path = list[i];
            list[i] = list[front];
            list[front++] = path;
        }
    }
    return list;
}

/* A CSV file and a shapefile of one stem read the same .prj. One that is not ours to replace stays
 * if it says what the new one does. */
static bool publish_share_prj(destination *d, const source *s, const char *fresh,
                              const char *target, messages *m)
{
    bool listed = CSLFindStringCaseSensitive(d->old_files, target) >= 0;
    if (!path_exists(target) || (listed && d->options->overwrite && !inputs_own_file(s, target)))
        return true;
    if (!sidecars_prj_agree(fresh, target))
        return messages_fail(m, "%s exists with another CRS, and may belong to other data", target);
    d->new_files = list_remove(d->new_files, fresh);
    d->old_files = list_remove(d->old_files, target);
    return true;
}

static bool publish_list_files(destination *d, const source *s, const char *staged, messages *m)
{
    char **names = path_list(staged);
    for (char **name = names; name && *name; name++) {
        char *target = path_join(d->folder, *name);
        d->new_files = CSLAddString(d->new_files, CPLFormFilename(staged, *name, NULL));
        if (!path_has_extension(target, "prj"))
            d->old_files = sidecars_add(d->old_files, target);
        CPLFree(target);
    }
    bool ok = true;
    for (char **name = names; ok && name && *name; name++) {
        char *fresh = path_join(staged, *name), *target = path_join(d->folder, *name);
        if (path_has_extension(target, "prj"))
            ok = publish_share_prj(d, s, fresh, target, m);
        CPLFree(fresh);
        CPLFree(target);
    }
    CSLDestroy(names);
    d->new_files = list_put_main_first(d->new_files, CPLGetFilename(d->path));
    d->old_files = list_put_main_first(d->old_files, CPLGetFilename(d->path));
    return ok;
}

/* Whether `name` is a tile's, such as 5/16/10.pbf, or that of a folder on the way to one. */
static bool name_is_tile(const char *name)
{
    const char *rest = name + strspn(name, "0123456789/");
    return strchr(name, '/') && (!*rest || EQUAL(rest, ".pbf"));
}

/* Whether a folder holds nothing but what the new one of its name replaces: files of the same
 * names, or tiles. */
static bool folder_is_outdated(const destination *d, const source *s, const char *folder)
{
    char *fresh = path_join(d->staging.fresh, CPLGetFilename(folder));
    char **names = VSIReadDirRecursive(folder);
    bool ok = path_is_folder(fresh);
    for (char **name = names; ok && name && *name; name++)
        ok = (name_is_tile(*name) || path_exists(CPLFormFilename(fresh, *name, NULL))) &&
             !inputs_own_file(s, CPLFormFilename(folder, *name, NULL));
    CSLDestroy(names);
    CPLFree(fresh);
    return ok;
}

static bool publish_check_replaceable(const destination *d, const source *s, const char *path,
                                      messages *m)
{
    if (d->kind == DESTINATION_MERGED && strcmp(path, d->path) == 0)
        return true; /* all else that it holds is in the copy */
    if (inputs_own_file(s, path))
        return messages_fail(m, "writing %s would replace the source's file %s", d->label,
                             CPLGetFilename(path));
    if (path_is_folder(path) && !folder_is_outdated(d, s, path))
        return messages_fail(m, "writing %s would replace the folder %s", d->label, path);
    return d->options->overwrite || d->options->append ||
           messages_fail(m, "%s exists: give -overwrite to replace it", path);
}

/* A private file stays private. Where modes cannot be set, there are none to keep. */
static void publish_keep_mode(const destination *d, const char *fresh)
{
    struct stat old;
    if (stat(CPLFormFilename(d->folder, CPLGetFilename(fresh), NULL), &old) == 0 &&
        S_ISDIR(old.st_mode) == path_is_folder(fresh))
        chmod(fresh, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));
}

bool publish_prepare(destination *d, const source *s, messages *m)
{
    bool into_folder = d->kind == DESTINATION_FOLDER;
    const char *staged = into_folder ? d->staged : d->staging.fresh;
    if (!into_folder && !sidecars_match_case(staged, CPLGetFilename(d->path)))
        return messages_fail_errno(m, "cannot name the files of %s", d->label);
    if (!publish_list_files(d, s, staged, m))
        return false;
    if (CSLCount(d->new_files) == 0)
        return messages_fail(m, "the %s driver wrote no file for %s", d->format.name, d->label);
    for (char **path = d->old_files; path && *path; path++) {
        if (!publish_check_replaceable(d, s, *path, m))
            return false;
    }
    for (char **path = d->new_files; *path; path++)
        publish_keep_mode(d, *path);
    /* The wait is worth it when a power cut could otherwise take both the old and the new. */
    return CSLCount(d->old_files) == 0 || path_sync(staged) ||
           messages_fail_errno(m, "cannot write %s", d->label);
}

bool publish_files(const destination *d, messages *m)
{
    return staging_publish(&d->staging, d->folder, d->new_files, d->old_files, m);
}
