#include "io/output/staged.h"

#include "io/filesystem/path.h"
#include "io/output/files.h"
#include "io/output/kmz.h"

#include <cpl_conv.h>
#include <cpl_string.h>

bool staged_reserve(destination *d, messages *m)
{
    /* Without an extension, so that the driver makes a folder whatever the real one is called. */
    const char *name = d->kind == DESTINATION_FOLDER ? "layers" : CPLGetFilename(d->path);
    if (!staging_open(&d->staging, d->folder, name, m))
        return false;
    d->staged = path_join(d->staging.fresh, kmz_staged_name(d, name));
    return true;
}

/* Copies the files that are to be changed, and notes the state of the first. Returns false with
 * errno set. */
static bool staged_copy_old(destination *d, CSLConstList old)
{
    const char *folder = d->kind == DESTINATION_FOLDER ? d->staged : d->staging.fresh;
    d->copied_path = CPLStrdup(*old);
    bool ok = stat(*old, &d->copied) == 0 && (path_exists(folder) || mkdir(folder, S_IRWXU) == 0);
    for (; ok && *old; old++) {
        char *copy = path_join(folder, CPLGetFilename(*old));
        ok = path_copy(*old, copy);
        CPLFree(copy);
    }
    return ok;
}

/* Some drivers open a file for reading when they are asked to update it. */
static bool dataset_takes_features(GDALDatasetH dataset)
{
    OGRLayerH first = dataset ? GDALDatasetGetLayer(dataset, 0) : NULL;
    return (dataset && GDALDatasetTestCapability(dataset, ODsCCreateLayer)) ||
           (first && OGR_L_TestCapability(first, OLCSequentialWrite));
}

static bool staged_open_copy(destination *d, messages *m)
{
    const char *const drivers[] = {d->format.name, NULL};
    d->dataset = GDALOpenEx(d->staged, GDAL_OF_VECTOR | GDAL_OF_UPDATE, drivers, NULL, NULL);
    if (d->options->append && !dataset_takes_features(d->dataset))
        return messages_fail(m, "cannot append to %s: GDAL does not update %s files", d->label,
                             d->format.name);
    if (!d->dataset || messages_gdal_failed(m) ||
        (!d->options->append && !GDALDatasetTestCapability(d->dataset, ODsCCreateLayer)))
        return messages_fail(m, "cannot update %s, and replacing it would lose its other layers",
                             d->label);
    if (d->options->dataset_options)
        messages_warn(m, "-dsco is ignored, since %s exists", d->label);
    return true;
}

static bool staged_create(destination *d, messages *m)
{
    if (d->format.traits & FORMAT_TOPOJSON) {
        if (d->options->dataset_options)
            messages_warn(m, "-dsco is ignored: TopoJSON has no such options");
        d->dataset = format_create_in_memory(m);
        return d->dataset != NULL;
    }
    char **options = CSLDuplicate(d->options->dataset_options);
    bool is_one_file = d->virtual.kind == VIRTUAL_STDOUT || d->virtual.kind == VIRTUAL_GZIP;
    if (is_one_file && EQUAL(d->format.name, "GML") && !CSLFetchNameValue(options, "XSISCHEMA"))
        options = CSLAddString(options, "XSISCHEMA=OFF");
    d->dataset = GDALCreate(d->format.driver, d->staged, 0, 0, 0, GDT_Unknown, options);
    CSLDestroy(options);
    return (d->dataset && !messages_gdal_failed(m)) ||
           messages_fail(m, "cannot create %s", d->label);
}

bool staged_open(destination *d, const source *s, messages *m)
{
    /* Nobody sees the staged file, and publishing syncs it once. */
    CPLSetThreadLocalConfigOption("OGR_SQLITE_SYNCHRONOUS", "OFF");
    bool keeps_old = d->kind == DESTINATION_MERGED || d->options->append;
    char **old = keeps_old ? files_list_existing(d, s) : NULL;
    if (!old)
        return staged_create(d, m);
    bool ok = staged_copy_old(d, old) ||
              messages_fail_errno(m, "cannot make a working copy of %s", d->label);
    CSLDestroy(old);
    return ok && staged_open_copy(d, m);
}
