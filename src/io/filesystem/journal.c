#include "io/filesystem/journal.h"

#include <cpl_string.h>
#include <gdal.h>
#include <sys/stat.h>

/* Returns the size of the journal with this suffix, or -1 if there is none. */
static off_t journal_size(const char *database, const char *suffix)
{
    struct stat status;
    return stat(CPLSPrintf("%s%s", database, suffix), &status) == 0 ? status.st_size : -1;
}

bool journal_is_live(const char *database, bool is_being_read)
{
    return journal_size(database, "-journal") > 0 ||
           journal_size(database, "-wal") >= (is_being_read ? 1 : 0);
}

void journal_recover(const char *database)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH dataset = GDALOpenEx(database, GDAL_OF_VECTOR | GDAL_OF_UPDATE, NULL, NULL, NULL);
    if (dataset)
        GDALClose(dataset);
    CPLPopErrorHandler();
}
