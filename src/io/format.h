/* Output formats: finding the driver, and what must be known about it beyond its metadata. */
#ifndef IO_FORMAT_H
#define IO_FORMAT_H

#include "io/messages.h"

#include <gdal.h>

typedef enum format_trait {
    FORMAT_EXACT = 1 << 0,          /* coordinates read back as written, given `layer_defaults` */
    FORMAT_LONLAT = 1 << 1,         /* the driver reprojects to longitude and latitude */
    FORMAT_CONTAINER = 1 << 2,      /* a file may hold more than the layers that OGR lists */
    FORMAT_FILE_PER_LAYER = 1 << 3, /* one layer in a file, several in a folder */
    FORMAT_FIXED_LAYERS = 1 << 4,   /* the format names the layers, not the writer */
    FORMAT_ONE_FAMILY = 1 << 5,     /* a layer is points, lines or polygons, single or multi */
    FORMAT_KEYED = 1 << 6,          /* the FID is a key, and features come back in its order */
    FORMAT_FID_FROM_ONE = 1 << 7,   /* the FID is a positive 32-bit number */
    FORMAT_FID_MEMBER = 1 << 8,     /* a feature may carry an id, in any order */
    FORMAT_NEEDS_GEOMETRY = 1 << 9, /* the driver drops features that have none */
    FORMAT_NO_GEOMETRY = 1 << 10,   /* it holds none, though the driver claims to take curves */
    FORMAT_FINE = 1 << 11,          /* it rounds, but keeps 15 digits */
    FORMAT_GRID = 1 << 12,          /* it rounds to a grid, which the writer must choose */
    FORMAT_WRAPS = 1 << 13,         /* the driver moves each longitude into -180 to 180 */
    FORMAT_CLOCKWISE = 1 << 14,     /* only its direction tells a shell from a hole */
    FORMAT_TEXT = 1 << 15, /* the driver may refuse to read a large feature that it wrote */
    FORMAT_RAW_XML_NAMES = 1 << 16, /* the driver does not escape the names of fields */
    FORMAT_RAW_SQL_NAMES = 1 << 17, /* the driver does not escape the names of tables */
    FORMAT_TILES = 1 << 19,         /* vector tiles, which GDAL's tiler cuts and rounds */
    FORMAT_TOPOJSON = 1 << 20       /* the driver only reads; see topojson/topojson.h */
} format_trait;

typedef struct format {
    GDALDriverH driver;
    const char *name;
    unsigned traits;
    const char *layer_defaults; /* layer creation options, "KEY=VALUE ..." */
} format;

/* Registers the drivers, set to print coordinates in full. Call it before any other use of GDAL. */
void format_register_all(void);

/* Returns a driver's format. One that is not in the table has no traits. */
format format_of_driver(GDALDriverH driver);

/* Returns an empty dataset in memory, or NULL. */
GDALDatasetH format_create_in_memory(messages *m);

/* Finds the format called `name` or, when that is NULL, the one that `destination` implies. */
bool format_choose(format *f, const char *name, const char *destination, messages *m);

/* Whether the output will be GeoJSON, given the same arguments. Records no failure. */
bool format_is_geojson(const char *name, const char *destination);

/* Whether `destination` is a connection string for this format. */
bool format_is_connection(const format *f, const char *destination);

/* Whether the driver talks to a database server. */
bool format_is_server(const format *f);

/* Returns `stem` with the format's usual extension, for CPLFree(). */
char *format_file_name(const format *f, const char *stem);

/* Whether `path` ends in one of the format's extensions. */
bool format_has_extension(const format *f, const char *path);

/* Whether the driver has this layer creation option. */
bool format_has_layer_option(const format *f, const char *key);

/* Whether the driver says that it can create fields of this type. */
bool format_has_field_type(const format *f, OGRFieldType type);

/* Whether one file can hold several layers. */
bool format_holds_several_layers(const format *f);

/* Whether `dataset`, of this format, has one of the ODsC capabilities for geometry. */
bool format_can(const format *f, GDALDatasetH dataset, const char *capability);

/* Fails unless `dataset`, of this format, stores arcs. GDAL would stroke them without a word. */
bool format_check_arcs(const format *f, GDALDatasetH dataset, messages *m);

#endif
