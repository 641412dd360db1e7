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
    return CSLAddString(CSLAddString(words, "-progress"), "-preserve_fid");
}

/* Moves the geometries of a column into a new layer of `dataset`, with the row's index as the FID.
 */
static bool column_take_out(GDALDatasetH dataset, const layer *l, int index)
{
    /* In a layer of polygons, GDAL drops one that is clipped to a line. */
    OGRLayerH handle = GDALDatasetCreateLayer(dataset, l->name, l->columns[index].crs,
                                              OGR_GFld_GetType(l->columns[index].definition), NULL);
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

/* GEOS, which clips, has neither arcs nor, in most versions, measures. */
static void geometry_warn_of_losses(OGRFeatureH whole, OGRFeatureH clipped, const layer *l,
                                    messages *m)
{
    OGRGeometryH before = OGR_F_GetGeometryRef(whole), after = OGR_F_GetGeometryRef(clipped);
    if (!before || !after)
        return;
    if (OGR_G_IsMeasured(before) && !OGR_G_IsMeasured(after))
        messages_warn(m, "layer '%s' loses its %s in -clipsrc", l->name,
                      l->m_is_time ? "times" : "measures");
    if (OGR_G_HasCurveGeometry(before, TRUE) && !OGR_G_Equals(before, after))
        messages_warn(
            m, "layer '%s': -clipsrc redraws arcs, and the tolerance is measured from the result",
            l->name);
}

static void column_put_back(OGRLayerH whole, OGRLayerH clipped, layer *l, int index, messages *m)
{
    for (size_t i = 0; i < l->row_count; i++) {
        OGRFeatureH feature = OGR_L_GetFeature(clipped, (GIntBig)i);
        if (!feature) {
            row_drop(&l->rows[i]);
            continue;
        }
        OGRFeatureH before = OGR_L_GetFeature(whole, (GIntBig)i);
        if (before)
            geometry_warn_of_losses(before, feature, l, m);
        OGR_F_SetGeomFieldDirectly(l->rows[i].feature, index, OGR_F_StealGeometry(feature));
        OGR_F_Destroy(before);
        OGR_F_Destroy(feature);
    }
    layer_compact(l);
}

typedef struct clipper {
    const layer *layer;
    size_t next; /* the row that GDAL takes next */
    messages *messages;
} clipper;

/* GDAL's progress callback, after each row. It drops one that it cannot clip, and goes on. */
static int CPL_STDCALL clipper_on_progress(double share, const char *text, void *data)
{
    (void)share, (void)text;
    clipper *c = data;
    size_t done = c->next++;
    return done >= c->layer->row_count || !messages_gdal_failed(c->messages) ||
           layer_skip(c->layer, c->layer->rows[done].feature,
                      "cannot clip it (ogr2ogr -makevalid repairs an invalid polygon)",
                      c->messages);
}

static bool column_clip(layer *l, int index, char **words, messages *m)
{
    clipper c = {.layer = l, .messages = m};
    GDALDatasetH whole = format_create_in_memory(m), clipped = format_create_in_memory(m);
    bool ok = whole && clipped && column_take_out(whole, l, index) &&
              translate_run(clipped, whole, words, clipper_on_progress, &c) &&
              !messages_gdal_failed(m);
    if (ok)
        column_put_back(GDALDatasetGetLayer(whole, 0), GDALDatasetGetLayer(clipped, 0), l, index,
                        m);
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
