/* Calling GDALVectorTranslate(), which is ogr2ogr as a function. */
#ifndef IO_TRANSLATE_H
#define IO_TRANSLATE_H

#include "io/messages.h"

#include <gdal.h>

/* Adds a flag and its value to a list of ogr2ogr's arguments, unless the value is NULL. */
char **translate_add(char **words, const char *flag, const char *value);

/* Adds the flag once for each of the values. */
char **translate_add_each(char **words, const char *flag, CSLConstList values);

/* Fails, with GDAL's reason, unless ogr2ogr understands these arguments. */
bool translate_check(char **words, messages *m);

/* Copies `from` into `to` as ogr2ogr would with these arguments, and calls `progress`, if there is
 * one, after each feature. A failure leaves GDAL's reason pending. */
bool translate_run(GDALDatasetH to, GDALDatasetH from, char **words, GDALProgressFunc progress,
                   void *data);

#endif
