#include "io/tiles/strays.h"

#include "io/filesystem/path.h"

#include <cpl_conv.h>
#include <cpl_string.h>

/* A folder holds ZOOM/X/Y.EXTENSION. This cleans the folder of a zoom, or that of a column. */
static bool folder_remove_strays(const char *folder, int zoom)
{
    char **names = path_list(folder);
    bool ok = true;
    for (char **name = names; ok && name && *name; name++) {
        char *path = path_join(folder, *name);
        GIntBig number = CPLAtoGIntBig(*name);
        if (number < 0 || number >= 1 << zoom)
            ok = path_remove(path);
        else if (path_is_folder(path))
            ok = folder_remove_strays(path, zoom);
        CPLFree(path);
    }
    CSLDestroy(names);
    return ok;
}

static void mbtiles_remove_strays(const char *path)
{
    const char *const drivers[] = {"SQLite", NULL};
    GDALDatasetH database = GDALOpenEx(CPLSPrintf("SQLITE:%s", path),
                                       GDAL_OF_VECTOR | GDAL_OF_UPDATE, drivers, NULL, NULL);
    if (!database)
        return;
    GDALDatasetExecuteSQL(database,
                          "DELETE FROM tiles WHERE min(tile_column, tile_row) < 0 OR "
                          "max(tile_column, tile_row) >= 1 << zoom_level",
                          NULL, NULL);
    GDALClose(database);
}

bool strays_remove(const destination *d, messages *m)
{
    if (!(d->format.traits & FORMAT_TILES) || EQUAL(d->format.name, "PMTiles") ||
        CSLFetchNameValue(d->options->dataset_options, "TILING_SCHEME"))
        return true;
    if (!path_is_folder(d->staged)) {
        mbtiles_remove_strays(d->staged);
        return !messages_gdal_failed(m) || messages_fail(m, "cannot finish writing %s", d->label);
    }
    bool ok = true;
    for (int zoom = 0; ok && zoom < TILE_ZOOMS; zoom++) {
        char *folder = path_join(d->staged, CPLSPrintf("%d", zoom));
        ok = folder_remove_strays(folder, zoom);
        CPLFree(folder);
    }
    return ok || messages_fail_errno(m, "cannot write %s", d->label);
}
