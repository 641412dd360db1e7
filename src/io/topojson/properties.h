/* A feature's attributes as a web map expects them, which is as GDAL writes them in GeoJSON. */
#ifndef IO_TOPOJSON_PROPERTIES_H
#define IO_TOPOJSON_PROPERTIES_H

#include "io/json.h"

#include <ogr_api.h>

/* Writes the member "properties", unless no field is set. */
void properties_write(json *j, OGRFeatureH feature);

#endif
