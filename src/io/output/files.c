#include "io/output/files.h"

#include "io/filesystem/journal.h"
#include "io/filesystem/path.h"
#include "io/filesystem/sidecars.h"
#include "io/input/source_files.h"
#include "io/output/kmz.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

/* ---- What is there already ---- */

/* Whether DST is to be a folder with a file for each layer. */
static bool files_make_folder(const destination *d)
{
    return (d->format.traits & FORMAT_FILE_PER_LAYER) &&
           (path_is_folder(d->path) || !format_has_extension(&d->format, d->path));
}

/* The files by which the output's layers will be opened. */
static char **files_list_main(const destination *d, const source *s)
{
    if (d->kind != DESTINATION_FOLDER)
        return CSLAddString(NULL, d->path);
    char **paths = NULL;
    for (int i = 0; i < s->layer_count; i++) {
        char *name = format_file_name(&d->format, destination_layer_name(d, &s->layers[i]));
        paths = CSLAddString(paths, CPLFormFilename(d->path, name, NULL));
        CPLFree(name);
    }
    return paths;
}

char **files_list_existing(const destination *d, const source *s)
{
    char **found = NULL, **paths = files_list_main(d, s);
    for (char **path = paths; path && *path; path++)
        found = sidecars_add(found, *path);
    CSLDestroy(paths);
    return found;
}

/* The existing files that the output would replace. A .prj may be shared with a dataset of another
 * format; publishing decides on it, when it can be compared with the new one. */
static char **files_list_old(const destination *d, const source *s)
{
    char **old = files_list_existing(d, s);
    for (int i = CSLCount(old) - 1; old && i >= 0; i--) {
        if (path_has_extension(old[i], "prj"))
            old = CSLRemoveStrings(old, i, 1, NULL);
    }
    return old;
}

bool files_cover(const destination *d, const source *s, const char *path)
{
    char **paths = files_list_main(d, s);
    bool covered = strcmp(path, d->path) == 0;
    for (char **own = paths; own && *own; own++) {
        bool inside = STARTS_WITH(path, *own) && path[strlen(*own)] == '/';
        covered = covered || inside || sidecars_include(*own, path) || path_is_same(*own, path);
    }
    CSLDestroy(paths);
    return covered;
}

static bool files_write_layer(const destination *d, const source *s, const char *name)
{
    for (int i = 0; i < s->layer_count; i++) {
        if (EQUAL(destination_layer_name(d, &s->layers[i]), name))
            return true;
    }
    return false;
}

static bool files_hold_other_layers(const destination *d, const source *s, const format *old)
{
    if ((old->traits & FORMAT_FIXED_LAYERS) || !format_holds_several_layers(old))
        return false;
    const char *const options[] = {"@WRITE_GFS=NO", NULL};
    unsigned rasters = old->traits & FORMAT_CONTAINER ? GDAL_OF_RASTER : 0;
    GDALDatasetH dataset = GDALOpenEx(d->path, GDAL_OF_VECTOR | rasters, NULL, options, NULL);
    if (!dataset)
        return false;
    bool found =
        rasters && (GDALGetRasterCount(dataset) > 0 || GDALGetMetadata(dataset, "SUBDATASETS"));
    for (int i = 0; !found && i < GDALDatasetGetLayerCount(dataset); i++)
        found = !files_write_layer(d, s, OGR_L_GetName(GDALDatasetGetLayer(dataset, i)));
    GDALClose(dataset);
    return found;
}

/* The driver of the dataset at DST if it holds more than what is being replaced, else NULL. */
static GDALDriverH files_find_container(const destination *d, const source *s)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDriverH driver = GDALIdentifyDriverEx(d->path, GDAL_OF_VECTOR, NULL, NULL);
    if (driver) {
        format old = format_of_driver(driver);
        bool is_updated = (old.traits & FORMAT_CONTAINER) && !path_has_extension(d->path, "zip");
        if (!d->options->append && !is_updated && !files_hold_other_layers(d, s, &old))
            driver = NULL;
    }
    CPLPopErrorHandler();
    return driver;
}

/* ---- Refusals ---- */

static bool files_check_layers(const destination *d, const source *s, messages *m)
{
    if (!files_make_folder(d)) {
        return s->layer_count == 1 || format_holds_several_layers(&d->format) ||
               messages_fail(m,
                             "%s can hold one layer, but there are %d: name one after SRC, or "
                             "write a GeoPackage%s",
                             d->label, s->layer_count,
                             d->format.traits & FORMAT_FILE_PER_LAYER ? " or a folder" : "");
    }
    for (int i = 0; i < s->layer_count; i++) {
        const char *name = destination_layer_name(d, &s->layers[i]);
        if (strchr(name, '/'))
            return messages_fail(m, "layer '%s' cannot name a file: rename it with -nln", name);
    }
    return true;
}

static bool files_choose_kind(destination *d, const source *s, messages *m)
{
    struct stat status;
    if (stat(d->path, &status) != 0)
        return true;
    if (!S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode))
        return messages_fail(m, "cannot write to %s, which is not a regular file", d->label);
    if (S_ISDIR(status.st_mode) && files_make_folder(d)) {
        d->kind = DESTINATION_FOLDER;
        return true;
    }
    GDALDriverH container = files_find_container(d, s);
    if (container && container == d->format.driver)
        d->kind = DESTINATION_MERGED;
    else if (container)
        return messages_fail(m, "%s exists as %s, and writing it as %s would lose its layers",
                             d->label, GDALGetDriverShortName(container), d->format.name);
    else if (S_ISDIR(status.st_mode) && !EQUAL(d->format.name, "MVT")) /* a folder of tiles */
        return messages_fail(m, "%s is a folder, not a %s dataset", d->label, d->format.name);
    return true;
}

static bool files_are_input(const destination *d, const source *s)
{
    for (int i = 0; input_at(s, i); i++) {
        if (path_is_same(d->path, input_at(s, i)->name))
            return true;
    }
    return false;
}

/* A dataset may gain a layer beside those that are read from it. Through a VRT or the like, there
 * is no telling which those are. */
static bool files_check_input(const destination *d, const source *s, const source *input,
                              CSLConstList old, messages *m)
{
    if (d->kind == DESTINATION_MERGED && path_is_same(d->path, input->name) &&
        format_holds_several_layers(&d->format)) {
        if (CSLFetchBoolean(d->options->layer_options, "OVERWRITE", FALSE))
            return messages_fail(m, "%s is the source or a barrier: -lco OVERWRITE could harm it",
                                 d->label);
        return destination_check_not_input(d, s, input, m);
    }
    for (; old && *old; old++) {
        if (source_owns_file(input, *old))
            return messages_fail(m, "writing %s would replace the %s's file %s", d->label,
                                 input == s ? "source" : "barrier", CPLGetFilename(*old));
    }
    return true;
}

static bool folder_is_empty(const char *folder)
{
    char **names = path_list(folder);
    bool empty = CSLCount(names) == 0;
    CSLDestroy(names);
    return empty;
}

static bool files_check_overwrite(const destination *d, CSLConstList old, messages *m)
{
    if (!d->options->overwrite && !d->options->append) {
        bool holds_layers = d->kind == DESTINATION_MERGED ||
                            (d->kind == DESTINATION_FOLDER && !folder_is_empty(d->path));
        if (holds_layers && !d->options->update)
            return messages_fail(
                m, "%s exists: give -update to add layers to it, or -overwrite to replace them too",
                d->label);
        if (d->kind != DESTINATION_MERGED && CSLCount(old) > 0)
            return messages_fail(m, "%s exists: give -overwrite to replace it",
                                 path_exists(d->path) ? d->label : old[0]);
    }
    if (d->options->append && d->kind == DESTINATION_NEW && CSLCount(old) > 0)
        return messages_fail(m, "cannot append to %s, which GDAL cannot open as %s", d->label,
                             d->format.name);
    /* A rename would replace even a read-only file, which is meant to stay. */
    for (; old && *old; old++) {
        if (access(*old, W_OK) != 0 && errno != ENOENT)
            return messages_fail_errno(m, "cannot replace %s", *old);
    }
    return true;
}

/* Fails if another program has the SQLite database at DST open. */
static bool files_check_idle(const destination *d, bool source_is_open, messages *m)
{
    /* Only a database that is about to be updated may be touched. */
    if (d->kind == DESTINATION_MERGED && journal_is_live(d->path, source_is_open))
        journal_recover(d->path);
    return !journal_is_live(d->path, source_is_open) ||
           messages_fail(m, "%s is open in another program (a -wal or -journal file is beside it)",
                         d->label);
}

/* ---- The steps ---- */

bool files_plan(destination *d, const char *name, const source *s, messages *m)
{
    d->path = path_resolve(name);
    if (!d->path)
        return messages_fail_errno(m, "cannot write %s", d->label);
    if (!files_choose_kind(d, s, m) || !files_check_layers(d, s, m) || !kmz_check(d, s, m))
        return false;
    d->folder = d->kind == DESTINATION_FOLDER ? CPLStrdup(d->path) : path_folder(d->path);
    char **old = files_list_old(d, s);
    bool ok = true;
    for (int i = 0; ok && input_at(s, i); i++)
        ok = files_check_input(d, s, input_at(s, i), old, m);
    ok = ok && files_check_overwrite(d, old, m);
    CSLDestroy(old);
    return ok && files_check_idle(d, files_are_input(d, s), m);
}

bool files_check_unchanged(const destination *d, messages *m)
{
    if (!files_check_idle(d, false, m))
        return false;
    return !d->copied_path || path_is_unchanged(d->copied_path, &d->copied) ||
           messages_fail(m, "another program changed %s during the run", d->label);
}
