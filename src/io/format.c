#include "io/format.h"

#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <string.h>

#define SHAPEFILE "ESRI Shapefile"

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 11, 0)
#define MEMORY_DRIVER "MEM"
#else
#define MEMORY_DRIVER "Memory"
#endif

/* From 3.9 on, COORDINATE_PRECISION is also declared in the file as its resolution, and other
 * drivers then try to make a grid of 1e-30. So many decimals hold even a small coordinate
 * exactly, and those that are not needed go afterwards (output/digits.h). */
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
#define GEOJSON_DIGITS "XY_COORD_PRECISION=30 Z_COORD_PRECISION=30"
#else
#define GEOJSON_DIGITS "COORDINATE_PRECISION=30"
#endif

/* Older ones write a table's name into SQL without escaping it. */
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 9, 0)
#define PGDUMP_NAMES 0
#else
#define PGDUMP_NAMES FORMAT_RAW_SQL_NAMES
#endif

/* GeoJSON's SIGNIFICANT_FIGURES=17 is shorter, but rounds off any run of six zeros or nines.
 * FlatGeobuf's index would sort the features. */
static const format known_formats[] = {
    {NULL, SHAPEFILE, FORMAT_EXACT | FORMAT_FILE_PER_LAYER | FORMAT_ONE_FAMILY | FORMAT_CLOCKWISE,
     ""},
    {NULL, "GPKG", FORMAT_EXACT | FORMAT_CONTAINER | FORMAT_KEYED, ""},
    {NULL, "SQLite", FORMAT_EXACT | FORMAT_CONTAINER | FORMAT_KEYED, "LAUNDER=NO"},
    {NULL, "GeoJSON", FORMAT_EXACT | FORMAT_FID_MEMBER | FORMAT_TEXT, GEOJSON_DIGITS},
    {NULL, "GeoJSONSeq", FORMAT_EXACT | FORMAT_LONLAT | FORMAT_FID_MEMBER | FORMAT_TEXT,
     GEOJSON_DIGITS},
    {NULL, "TopoJSON", FORMAT_EXACT | FORMAT_TOPOJSON | FORMAT_FID_MEMBER | FORMAT_CLOCKWISE, ""},
    {NULL, "FlatGeobuf", FORMAT_EXACT | FORMAT_FILE_PER_LAYER | FORMAT_NEEDS_GEOMETRY,
     "SPATIAL_INDEX=NO"},
    {NULL, "CSV", FORMAT_EXACT | FORMAT_TEXT | FORMAT_FILE_PER_LAYER,
     "GEOMETRY=AS_WKT CREATE_CSVT=YES"},
    {NULL, "GML", FORMAT_EXACT | FORMAT_TEXT, ""},
    {NULL, "OGR_GMT", FORMAT_EXACT, ""},
    {NULL, "JML", FORMAT_EXACT | FORMAT_TEXT, ""},
    {NULL, "LIBKML",
     FORMAT_FINE | FORMAT_LONLAT | FORMAT_WRAPS | FORMAT_TEXT | FORMAT_RAW_XML_NAMES, ""},
    {NULL, "KML", FORMAT_EXACT | FORMAT_LONLAT | FORMAT_WRAPS | FORMAT_TEXT | FORMAT_RAW_XML_NAMES,
     ""},
    {NULL, "GPX", FORMAT_FINE | FORMAT_LONLAT | FORMAT_WRAPS | FORMAT_FIXED_LAYERS, ""},
    {NULL, "DXF", FORMAT_FIXED_LAYERS, ""},
    {NULL, "DGN", FORMAT_FIXED_LAYERS, ""},
    {NULL, "MapInfo File", FORMAT_FILE_PER_LAYER, ""},
    {NULL, "OpenFileGDB",
     FORMAT_FINE | FORMAT_GRID | FORMAT_CONTAINER | FORMAT_ONE_FAMILY | FORMAT_KEYED |
         FORMAT_FID_FROM_ONE,
     ""},
    {NULL, "PostgreSQL", FORMAT_EXACT | FORMAT_KEYED, ""},
    {NULL, "PGDUMP", FORMAT_EXACT | FORMAT_KEYED | PGDUMP_NAMES, ""},
    {NULL, "Parquet", FORMAT_EXACT, ""},
    {NULL, "Arrow", FORMAT_EXACT, ""},
    {NULL, "MVT", FORMAT_TILES, ""},
    {NULL, "MBTiles", FORMAT_TILES, ""},
    {NULL, "PMTiles", FORMAT_TILES, ""},
    {NULL, "ODS", FORMAT_NO_GEOMETRY, ""},
    {NULL, "XLSX", FORMAT_NO_GEOMETRY, ""},
};

enum { KNOWN_FORMAT_COUNT = sizeof known_formats / sizeof *known_formats };

static const char *driver_item(GDALDriverH driver, const char *key)
{
    const char *value = GDALGetMetadataItem(driver, key, NULL);
    return value ? value : "";
}

/* The user's own setting, from the environment, stands. */
static void config_set_default(const char *key, const char *value)
{
    if (!CPLGetConfigOption(key, NULL))
        CPLSetConfigOption(key, value);
}

void format_register_all(void)
{
    /* GDAL reads these two only once. 17 digits identify a double; its default is 15, tidied. */
    config_set_default("OGR_WKT_PRECISION", "17");
    config_set_default("OGR_WKT_ROUND", "NO");
    config_set_default("SHAPE_REWIND_ON_WRITE", "NO"); /* see FORMAT_CLOCKWISE and winding.h */
    GDALAllRegister();
    /* Older ones write time stamps without saying that they can, and so draw false warnings. */
    format kml = {.driver = GDALGetDriverByName("LIBKML")};
    if (kml.driver && !format_has_field_type(&kml, OFTDateTime)) {
        const char *key = GDAL_DMD_CREATIONFIELDDATATYPES;
        GDALSetMetadataItem(kml.driver, key,
                            CPLSPrintf("%s DateTime", driver_item(kml.driver, key)), NULL);
    }
}

format format_of_driver(GDALDriverH driver)
{
    format f = {driver, GDALGetDriverShortName(driver), 0, ""};
    for (int i = 0; i < KNOWN_FORMAT_COUNT; i++) {
        if (EQUAL(known_formats[i].name, f.name)) {
            f.traits = known_formats[i].traits;
            f.layer_defaults = known_formats[i].layer_defaults;
        }
    }
    return f;
}

GDALDatasetH format_create_in_memory(messages *m)
{
    GDALDriverH driver = GDALGetDriverByName(MEMORY_DRIVER);
    GDALDatasetH dataset = driver ? GDALCreate(driver, "", 0, 0, 0, GDT_Unknown, NULL) : NULL;
    if (!dataset)
        messages_fail(m, "cannot make a dataset in memory");
    return dataset;
}

static bool driver_writes_vectors(GDALDriverH driver)
{
    return driver && *driver_item(driver, GDAL_DCAP_VECTOR) &&
           (*driver_item(driver, GDAL_DCAP_CREATE) ||
            (format_of_driver(driver).traits & FORMAT_TOPOJSON));
}

static bool driver_has_prefix(GDALDriverH driver, const char *destination)
{
    const char *prefix = driver_item(driver, GDAL_DMD_CONNECTION_PREFIX);
    if (EQUAL(prefix, "PG:") && STARTS_WITH(destination, "postgresql://"))
        return true;
    return *prefix && STARTS_WITH_CI(destination, prefix);
}

static bool driver_has_extension(GDALDriverH driver, const char *path)
{
    char **extensions = CSLTokenizeString(driver_item(driver, GDAL_DMD_EXTENSIONS));
    bool found = false;
    for (char **extension = extensions; extension && *extension; extension++)
        found = found || path_has_extension(path, *extension);
    CSLDestroy(extensions);
    return found;
}

/* The known formats go first, where several drivers claim an extension. */
static GDALDriverH driver_find(bool (*matches)(GDALDriverH, const char *), const char *text)
{
    for (int i = 0; i < KNOWN_FORMAT_COUNT + GDALGetDriverCount(); i++) {
        GDALDriverH driver = i < KNOWN_FORMAT_COUNT ? GDALGetDriverByName(known_formats[i].name)
                                                    : GDALGetDriver(i - KNOWN_FORMAT_COUNT);
        if (driver_writes_vectors(driver) && matches(driver, text))
            return driver;
    }
    return NULL;
}

static GDALDriverH driver_guess(const char *destination)
{
    GDALDriverH driver = driver_find(driver_has_prefix, destination);
    if (driver)
        return driver;
    char *path = CPLStrdup(CPLCleanTrailingSlash(destination));
    driver = driver_find(driver_has_extension, path);
    if (!driver && (!*path_extension(path) || path_is_folder(path)))
        driver = GDALGetDriverByName(SHAPEFILE); /* a folder of them, as in ogr2ogr */
    CPLFree(path);
    return driver;
}

bool format_choose(format *f, const char *name, const char *destination, messages *m)
{
    GDALDriverH driver = name ? GDALGetDriverByName(name) : driver_guess(destination);
    if (!driver && !name)
        return messages_fail(m, "cannot tell the format of %s from its extension: name it with -f",
                             destination);
    if (!driver)
        return messages_fail(m, "unknown format '%s': ogrinfo --formats lists them", name);
    if (!driver_writes_vectors(driver))
        return messages_fail(m, "GDAL cannot write vector layers in the format '%s'", name);
    *f = format_of_driver(driver);
    return true;
}

bool format_is_geojson(const char *name, const char *destination)
{
    GDALDriverH driver = name ? GDALGetDriverByName(name) : driver_guess(destination);
    return driver && driver == GDALGetDriverByName("GeoJSON");
}

bool format_is_connection(const format *f, const char *destination)
{
    return driver_has_prefix(f->driver, destination);
}

bool format_is_server(const format *f)
{
    return *driver_item(f->driver, GDAL_DMD_CONNECTION_PREFIX) &&
           !*driver_item(f->driver, GDAL_DMD_EXTENSIONS);
}

char *format_file_name(const format *f, const char *stem)
{
    char **extensions = CSLTokenizeString(driver_item(f->driver, GDAL_DMD_EXTENSIONS));
    char *name = CPLStrdup(CPLFormFilename(NULL, stem, CSLGetField(extensions, 0)));
    CSLDestroy(extensions);
    return name;
}

bool format_has_extension(const format *f, const char *path)
{
    return driver_has_extension(f->driver, path);
}

bool format_has_layer_option(const format *f, const char *key)
{
    const char *list = driver_item(f->driver, GDAL_DS_LAYER_CREATIONOPTIONLIST);
    return strstr(list, CPLSPrintf("name='%s'", key)) ||
           strstr(list, CPLSPrintf("name=\"%s\"", key));
}

bool format_has_field_type(const format *f, OGRFieldType type)
{
    char **types = CSLTokenizeString(driver_item(f->driver, GDAL_DMD_CREATIONFIELDDATATYPES));
    bool found = CSLFindString(types, OGR_GetFieldTypeName(type)) >= 0;
    CSLDestroy(types);
    return found;
}

bool format_holds_several_layers(const format *f)
{
    if (f->traits & FORMAT_FILE_PER_LAYER)
        return false;
    return (f->traits & (FORMAT_CONTAINER | FORMAT_TILES | FORMAT_TOPOJSON)) ||
           EQUAL(f->name, "PGDUMP") || *driver_item(f->driver, "DCAP_MULTIPLE_VECTOR_LAYERS");
}

/* It is the dataset that knows: GML 2 and SpatiaLite have no arcs, though their drivers do. That of
 * TopoJSON is one in memory, which can do more than the file. */
bool format_can(const format *f, GDALDatasetH dataset, const char *capability)
{
    return !(f->traits & FORMAT_TOPOJSON) && GDALDatasetTestCapability(dataset, capability);
}

bool format_check_arcs(const format *f, GDALDatasetH dataset, messages *m)
{
    if (!(f->traits & FORMAT_NO_GEOMETRY) && format_can(f, dataset, ODsCCurveGeometries))
        return true;
    return messages_fail(m,
                         "this %s output cannot store circular arcs: write a GeoPackage (.gpkg), "
                         "or use -as densified",
                         f->name);
}
