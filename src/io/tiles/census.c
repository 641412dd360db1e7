#include "io/tiles/census.h"

#include "io/filesystem/path.h"
#include "io/output/layer_options.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

/* GDAL gives a feature's id in the tile as this field. */
#define ID_FIELD "mvt_id"

typedef TSM_ARRAY(GIntBig) id_list;

/* Returns a creation option, for which the layer's counts before the dataset's. */
static int zoom_option(const destination *d, const char *key, const char *usual)
{
    const char *of_dataset = CSLFetchNameValueDef(d->options->dataset_options, key, usual);
    GIntBig zoom = CPLAtoGIntBig(CSLFetchNameValueDef(d->options->layer_options, key, of_dataset));
    return zoom < 0 ? 0 : zoom < TILE_ZOOMS ? (int)zoom : TILE_ZOOMS - 1;
}

/* Returns NULL if the zoom has no tiles. */
static GDALDatasetH zoom_open(const destination *d, int zoom)
{
    char **options = CSLAddString(NULL, "@CLIP=NO");
    bool is_folder = path_is_folder(d->staged);
    const char *extension = CSLFetchNameValue(d->options->dataset_options, "TILE_EXTENSION");
    if (!is_folder)
        options = CSLAddString(options, CPLSPrintf("ZOOM_LEVEL=%d", zoom));
    else if (extension)
        options = CSLAddNameValue(options, "TILE_EXTENSION", extension);
    char *name = CPLStrdup(is_folder ? CPLSPrintf("MVT:%s/%d", d->staged, zoom) : d->staged);
    GDALDatasetH tiles = GDALOpenEx(name, GDAL_OF_VECTOR, NULL, (const char *const *)options, NULL);
    CPLFree(name);
    CSLDestroy(options);
    return tiles;
}

static int ids_compare(const void *a, const void *b)
{
    GIntBig first = *(const GIntBig *)a, second = *(const GIntBig *)b;
    return (first > second) - (first < second);
}

/* Lists the ids of a layer at one zoom, sorted. Returns false if memory is short. */
static bool ids_read(id_list *ids, const destination *d, const char *name, int zoom)
{
    CPLPushErrorHandler(CPLQuietErrorHandler);
    GDALDatasetH tiles = zoom_open(d, zoom);
    OGRLayerH handle = tiles ? GDALDatasetGetLayerByName(tiles, name) : NULL;
    int field = handle ? OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(handle), ID_FIELD) : -1;
    bool ok = true;
    ids->count = 0;
    for (OGRFeatureH feature; ok && field >= 0 && (feature = OGR_L_GetNextFeature(handle));) {
        ok = TSM_PUSH(*ids, OGR_F_GetFieldAsInteger64(feature, field));
        OGR_F_Destroy(feature);
    }
    if (tiles)
        GDALClose(tiles);
    CPLPopErrorHandler();
    TSM_SORT(*ids, ids_compare);
    return ok;
}

/* Counts the rows that are not among the ids, and sets `first` to the FID of the first. */
static size_t layer_count_missing(const layer *l, const id_list *ids, GIntBig *first)
{
    size_t missing = 0;
    for (const row *r = l->rows; r < l->rows + l->row_count; r++) {
        GIntBig fid = OGR_F_GetFID(r->feature);
        bool is_there =
            ids->count > 0 && bsearch(&fid, ids->at, ids->count, sizeof fid, ids_compare);
        if (!is_there && missing++ == 0)
            *first = fid;
    }
    return missing;
}

/* Returns false if the features cannot be told apart in the tiles. */
static bool layer_take_census(destination *d, const layer *l, messages *m)
{
    const destination_options *o = d->options;
    if (!layer_options_keep_fids(d, l, m) || CSLFetchNameValue(o->dataset_options, "CONF") ||
        OGR_FD_GetFieldIndex(l->definition, ID_FIELD) >= 0)
        return false;
    const char *name = CSLFetchNameValueDef(o->layer_options, "NAME", destination_layer_name(d, l));
    char counts[MESSAGE_SIZE / 2] = "";
    id_list ids = {0};
    GIntBig example = 0;
    bool ok = true;
    for (int z = zoom_option(d, "MINZOOM", "0"); ok && z <= zoom_option(d, "MAXZOOM", "5"); z++) {
        ok = ids_read(&ids, d, name, z);
        size_t missing = layer_count_missing(l, &ids, &example);
        d->missing_by_zoom[z] += (double)missing;
        if (missing > 0)
            CPLStrlcat(counts, CPLSPrintf("%zu at zoom %d, ", missing, z), sizeof counts);
    }
    free(ids.at);
    if (ok && *counts)
        messages_warn(
            m, "the tiles lack some of the %zu features of layer '%s': %ssuch as FID " CPL_FRMT_GIB,
            l->row_count, l->name, counts, example);
    return ok;
}

void census_take(destination *d, const source *s, messages *m)
{
    if (!(d->format.traits & FORMAT_TILES))
        return;
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        if (l->row_count == 0 || layer_take_census(d, l, m))
            continue;
        messages_warn(m, "the tiles may lack features of layer '%s', which could not be counted",
                      l->name);
        for (int zoom = 0; zoom < TILE_ZOOMS; zoom++)
            d->missing_by_zoom[zoom] = NAN;
    }
}
