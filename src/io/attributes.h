/* A feature's attributes as JSON or as plain text, with nothing rounded or cut. */
#ifndef IO_ATTRIBUTES_H
#define IO_ATTRIBUTES_H

#include "io/json.h"

#include <ogr_api.h>

/* Returns the name of a feature's field. */
const char *attribute_name(OGRFeatureH feature, int field);

/* Writes the value of a field that is set. */
void attribute_write(json *j, const char *key, OGRFeatureH feature, int field);

/* Writes an object with a member for each field that is set. */
void attributes_write(json *j, const char *key, OGRFeatureH feature);

/* These two are for free(), and are NULL when memory is short. */

/* Returns that object, on one line. */
char *attributes_as_json(OGRFeatureH feature);

/* Returns a field that is set and not null: text as it is, and a number or a list as in JSON. */
char *attribute_as_text(OGRFeatureH feature, int field);

#endif
