#include "io/input/dataset.h"

#include "io/input/zipped.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* As GeoPandas, PostGIS, QGIS and others call it. GDAL itself knows WKT. */
#define CSV_GEOMETRY_NAMES "geometry,geom,the_geom,wkt_geom,wkb_geometry,shape"

GDALDatasetH dataset_try_open(const char *name, CSLConstList open_options)
{
    /* The GML driver would leave a schema beside its input. "@" hides the option from others. */
    char **options = CSLAddString(CSLDuplicate(open_options), "@WRITE_GFS=NO");
    GDALDatasetH dataset = GDALOpenEx(name, GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, NULL,
                                      (const char *const *)options, NULL);
    CSLDestroy(options);
    return dataset;
}

/* Says why a file is in no format that GDAL knows, or returns NULL if it cannot tell. */
static const char *file_diagnose(const char *name)
{
    struct stat status;
    FILE *file = stat(name, &status) == 0 && S_ISREG(status.st_mode) ? fopen(name, "rb") : NULL;
    if (!file)
        return NULL;
    char start[4] = "";
    size_t size = fread(start, 1, 3, file);
    fclose(file);
    if (size == 0)
        return "the file is empty";
    if (STARTS_WITH(start, "\xFF\xFE") || STARTS_WITH(start, "\xFE\xFF"))
        return "the text is in UTF-16: save it as UTF-8";
    if (STARTS_WITH(start, "```") || STARTS_WITH(start, "//") || STARTS_WITH(start, "/*"))
        return "a comment or a code fence comes before the data";
    return NULL;
}

static bool dataset_has_geometry(GDALDatasetH dataset)
{
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH handle = GDALDatasetGetLayer(dataset, i);
        if (handle && OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(handle)) > 0)
            return true;
    }
    return false;
}

static bool is_csv_without_geometry(GDALDatasetH dataset)
{
    return EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), "CSV") &&
           !dataset_has_geometry(dataset);
}

/* Opens a dataset. A CSV file without geometry is tried again, with more names for its column. */
static GDALDatasetH dataset_open_csv_aware(const char *name, CSLConstList open_options, messages *m)
{
    GDALDatasetH dataset = dataset_try_open(name, open_options);
    if (dataset && STARTS_WITH(m->gdal_error, "PROJ:"))
        messages_gdal_downgrade(m); /* a CRS that cannot be read is a missing one */
    if (!dataset || !is_csv_without_geometry(dataset))
        return dataset;
    char **options =
        CSLAddString(CSLDuplicate(open_options), "GEOM_POSSIBLE_NAMES=" CSV_GEOMETRY_NAMES);
    GDALDatasetH second = dataset_try_open(GDALGetDescription(dataset), options);
    CSLDestroy(options);
    if (second)
        GDALClose(dataset);
    return second ? second : dataset;
}

/* Opens one member of an archive, and keeps it if it has geometry. */
static bool member_open(const char *name, CSLConstList open_options, dataset_list *found,
                        messages *m)
{
    GDALDatasetH dataset = dataset_open_csv_aware(name, open_options, m);
    bool ok = (dataset && !messages_gdal_failed(m)) || messages_fail(m, "cannot open %s", name);
    if (ok && !dataset_has_geometry(dataset))
        messages_warn(m, "%s has no geometry, and is left out", name);
    else if (ok && (ok = TSM_PUSH(*found, dataset) || messages_fail(m, "out of memory")))
        return true;
    if (dataset)
        GDALClose(dataset);
    return ok;
}

/* Opens every dataset in an archive, and returns the first. */
static GDALDatasetH members_open(const char *name, CSLConstList open_options, dataset_list *others,
                                 messages *m)
{
    char **members = zipped_list_datasets(name);
    messages_gdal_forget(m);
    bool ok = true;
    for (char **member = members; ok && member && *member; member++)
        ok = member_open(*member, open_options, others, m);
    CSLDestroy(members);
    if (!ok || others->count == 0) {
        messages_fail(m, "cannot read %s: the archive is damaged or holds no layer", name);
        return NULL;
    }
    GDALDatasetH first = others->at[0];
    memmove(others->at, others->at + 1, --others->count * sizeof *others->at);
    return first;
}

GDALDatasetH dataset_open(const char *name, CSLConstList open_options, const char *title,
                          dataset_list *others, messages *m)
{
    GDALDatasetH dataset = dataset_open_csv_aware(name, open_options, m);
    const char *archive = name + (STARTS_WITH(name, "/vsizip/") ? strlen("/vsizip/") : 0);
    if (!dataset && zipped_is_archive(archive))
        return members_open(archive, open_options, others, m);
    const char *cause = !dataset || is_csv_without_geometry(dataset) ? file_diagnose(name) : NULL;
    if (dataset && !cause && !messages_gdal_failed(m))
        return dataset;
    if (cause) {
        messages_gdal_forget(m);
        messages_fail(m, "cannot read %s: %s", name, cause);
    }
    messages_fail(m, "cannot open %s", title);
    if (dataset)
        GDALClose(dataset);
    return NULL;
}
