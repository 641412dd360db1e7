#include "io/input/clip.h"

#include "io/format.h"
#include "io/translate.h"

#include <cpl_string.h>

static char **clip_words(const source_options *o)
{
    char **words = CSLInsertStrings(CSLAddString(NULL, "-clipsrc"), -1, o->clip);
    words = translate_add(words, "-clipsrclayer", o->clip_layer);
    words = translate_add(words, "-clipsrcwhere", o->clip_where);
    words = translate_add(words, "-clipsrcsql", o->clip_sql);
    if (o->window && EQUAL(o->clip[0], "spat_extent")) {
        words = CSLInsertStrings(CSLAddString(words, "-spat"), -1, o->window);
        words = translate_add(words, "-spat_srs", o->window_crs);
    }
    return CSLAddString(words, "-preserve_fid");
}

/* Moves the geometries of a column into a new layer of `dataset`, with the row's index as the FID.
 */
static bool column_take_out(GDALDatasetH dataset, const layer *l, int index)
{
    OGRLayerH handle =
        GDALDatasetCreateLayer(dataset, l->name, l->columns[index].crs, wkbUnknown, NULL);
    bool ok = handle != NULL;
    for (size_t i = 0; ok && i < l->row_count; i++) {
        OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(handle));
        OGR_F_SetFID(feature, (GIntBig)i);
        OGR_F_SetGeometry(feature, OGR_F_GetGeomFieldRef(l->rows[i].feature, index));
        if (OGR_F_GetGeometryRef(feature))
            OGR_G_AssignSpatialReference(OGR_F_GetGeometryRef(feature), l->columns[index].crs);
        OGR_F_SetGeomFieldDirectly(l->rows[i].feature, index, NULL);
        ok = OGR_L_SetFeature(handle, feature) == OGRERR_NONE;
        OGR_F_Destroy(feature);
    }
    return ok;
}

static void column_put_back(OGRLayerH clipped, layer *l, int index)
{
    for (size_t i = 0; i < l->row_count; i++) {
        OGRFeatureH feature = OGR_L_GetFeature(clipped, (GIntBig)i);
        if (feature)
            OGR_F_SetGeomFieldDirectly(l->rows[i].feature, index, OGR_F_StealGeometry(feature));
        else
            row_drop(&l->rows[i]);
        OGR_F_Destroy(feature);
    }
    layer_compact(l);
}

static bool column_clip(layer *l, int index, char **words, messages *m)
{
    GDALDatasetH whole = format_create_in_memory(m), clipped = format_create_in_memory(m);
    bool ok = whole && clipped && column_take_out(whole, l, index) &&
              translate_run(clipped, whole, words, NULL, NULL) && !messages_gdal_failed(m);
    if (ok)
        column_put_back(GDALDatasetGetLayer(clipped, 0), l, index);
    if (whole)
        GDALClose(whole);
    if (clipped)
        GDALClose(clipped);
    return ok || messages_fail(m, "cannot apply -clipsrc to layer '%s'", l->name);
}

bool clip_source(source *s, messages *m)
{
    char **words = s->options.clip ? clip_words(&s->options) : NULL;
    bool ok = true;
    for (layer *l = s->layers; words && l < s->layers + s->layer_count; l++) {
        for (int i = 0; ok && i < l->column_count; i++)
            ok = column_clip(l, i, words, m);
    }
    CSLDestroy(words);
    return ok;
}
