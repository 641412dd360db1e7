/* Opening a dataset to read, as people have them: zipped, or with a geometry column that GDAL does
 * not know by its name; or saying why it cannot be. */
#ifndef IO_INPUT_OPENING_H
#define IO_INPUT_OPENING_H

#include "io/messages.h"

#include <gdal.h>

/* Just as GDAL would, but leaving no trace beside it. */
GDALDatasetH opening_try(const char *name, CSLConstList open_options);

/* NULL on failure. `title` is for messages: "the source". */
GDALDatasetH opening_find(const char *name, CSLConstList open_options, const char *title,
                          messages *m);

#endif
