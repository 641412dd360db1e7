/* Finding the datasets in a .zip, .tar, .tar.gz or .gz file. */
#ifndef IO_INPUT_ZIPPED_H
#define IO_INPUT_ZIPPED_H

#include <stdbool.h>

/* Whether `name` is a local file with the extension of an archive. */
bool zipped_is_archive(const char *name);

/* Returns the names by which GDAL opens the vector datasets in an archive, for CSLDestroy(). The
 * shapefiles of one folder are one dataset. */
char **zipped_list_datasets(const char *name);

#endif
