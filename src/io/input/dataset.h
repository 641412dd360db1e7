/* Opening a dataset to read, as people have them: zipped, or with a geometry column that GDAL does
 * not know by its name; or saying why it cannot be. */
#ifndef IO_INPUT_DATASET_H
#define IO_INPUT_DATASET_H

#include "io/messages.h"

#include <gdal.h>

/* Opens a dataset as GDAL would, but writes no file beside it. Returns NULL on failure. */
GDALDatasetH dataset_try_open(const char *name, CSLConstList open_options);

/* Opens a dataset, looking inside a zip and for other names of a CSV geometry column. Returns NULL
 * on failure. `title` names it in messages, as in "the source". */
GDALDatasetH dataset_open(const char *name, CSLConstList open_options, const char *title,
                          messages *m);

#endif
