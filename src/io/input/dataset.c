#include "io/input/dataset.h"

#include "io/filesystem/path.h"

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

/* The place in a zip archive to open: the folder of its first shapefile, else its only file, else
 * its root. */
static char *zip_find_dataset(const char *archive)
{
    char *root = CPLStrdup(CPLSPrintf("/vsizip/{%s}", archive));
    char **names = VSIReadDirRecursive(root);
    const char *inside = CSLCount(names) == 1 ? CSLGetField(names, 0) : "";
    for (char **name = names; name && *name; name++) {
        if (path_has_extension(*name, "shp") && !STARTS_WITH(*name, "__MACOSX")) {
            inside = CPLGetPath(*name);
            break;
        }
    }
    char *found = *inside ? path_join(root, inside) : CPLStrdup(root);
    CSLDestroy(names);
    CPLFree(root);
    return found;
}

static GDALDatasetH zip_open(const char *name, CSLConstList open_options, messages *m)
{
    char *inside = zip_find_dataset(name);
    messages_gdal_forget(m);
    GDALDatasetH dataset = dataset_try_open(inside, open_options);
    CPLFree(inside);
    if (!dataset) {
        messages_gdal_forget(m);
        messages_fail(m, "cannot read %s: the archive is damaged or holds no layer", name);
    }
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

static bool csv_lacks_geometry(GDALDatasetH dataset)
{
    if (!EQUAL(GDALGetDriverShortName(GDALGetDatasetDriver(dataset)), "CSV"))
        return false;
    for (int i = 0; i < GDALDatasetGetLayerCount(dataset); i++) {
        if (OGR_FD_GetGeomFieldCount(OGR_L_GetLayerDefn(GDALDatasetGetLayer(dataset, i))) > 0)
            return false;
    }
    return true;
}

/* Opens a CSV file again with more names for its geometry column. Takes over the dataset. */
static GDALDatasetH csv_reopen(GDALDatasetH dataset, CSLConstList open_options)
{
    char **options =
        CSLAddString(CSLDuplicate(open_options), "GEOM_POSSIBLE_NAMES=" CSV_GEOMETRY_NAMES);
    GDALDatasetH second = dataset_try_open(GDALGetDescription(dataset), options);
    CSLDestroy(options);
    if (second)
        GDALClose(dataset);
    return second ? second : dataset;
}

GDALDatasetH dataset_open(const char *name, CSLConstList open_options, const char *title,
                          messages *m)
{
    GDALDatasetH dataset = dataset_try_open(name, open_options);
    if (!dataset && path_has_extension(name, "zip") && path_exists(name))
        dataset = zip_open(name, open_options, m);
    if (dataset && csv_lacks_geometry(dataset))
        dataset = csv_reopen(dataset, open_options);
    if (dataset && STARTS_WITH(m->gdal_error, "PROJ:"))
        messages_gdal_downgrade(m); /* a CRS that cannot be read is a missing one */
    if (dataset && !messages_gdal_failed(m))
        return dataset;
    const char *cause = dataset ? NULL : file_diagnose(name);
    if (cause) {
        messages_gdal_forget(m);
        messages_fail(m, "cannot read %s: %s", name, cause);
    }
    messages_fail(m, "cannot open %s", title);
    if (dataset)
        GDALClose(dataset);
    return NULL;
}
