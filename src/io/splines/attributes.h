/* A feature's attributes as JSON or as plain text, with nothing rounded or cut. */
#ifndef IO_SPLINES_ATTRIBUTES_H
#define IO_SPLINES_ATTRIBUTES_H

#include "io/json.h"

#include <ogr_api.h>

const char *attribute_name(OGRFeatureH feature, int field);

/* An object with a member for each field that is set. */
void attributes_write(json *j, const char *key, OGRFeatureH feature);

/* These two are for free(), and are NULL when memory is short. */

/* That object, on one line. */
char *attributes_as_json(OGRFeatureH feature);

/* A field that is set and not null: text as it is, and a number or a list as in JSON. */
char *attribute_as_text(OGRFeatureH feature, int field);

#endif
