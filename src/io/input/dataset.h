/* Opening a dataset to read, as people have them: zipped, or with a geometry column that GDAL does
 * not know by its name; or saying why it cannot be. */
#ifndef IO_INPUT_DATASET_H
#define IO_INPUT_DATASET_H

#include "base/array.h"
#include "io/messages.h"

#include <gdal.h>

typedef TSM_ARRAY(GDALDatasetH) dataset_list;

/* Opens a dataset as GDAL would, but writes no file beside it. Returns NULL on failure. */
GDALDatasetH dataset_try_open(const char *name, CSLConstList open_options);

/* Opens a dataset, looking inside an archive and for other names of a CSV geometry column. An
 * archive's further datasets go to `others`. Returns NULL on failure. `title` names it in messages,
 * as in "the source". */
GDALDatasetH dataset_open(const char *name, CSLConstList open_options, const char *title,
                          dataset_list *others, messages *m);

#endif
