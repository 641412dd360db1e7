#include "io/output/write.h"

#include "io/crs/crs.h"
#include "io/geometry.h"
#include "io/output/checks.h"
#include "io/output/layer_options.h"
#include "io/output/longitudes.h"
#include "io/output/output.h"
#include "io/output/template.h"
#include "io/result.h"
#include "io/translate.h"
#include "io/winding.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>

/* The strictest reader, that of CSV, stops at a line of 10 MB: 130,000 vertices with Z and M. */
enum { LARGE_FEATURE_VERTICES = 100000 };

typedef struct writer {
    destination *destination;
    store geometries;
    messages *messages;
    GDALProgressFunc progress;
    void *progress_data;
    size_t rows_done, row_total;

    /* The layer that is being written. */
    const layer *layer;
    row_window window;
    int *field_map;
    size_t next;      /* the row to show next */
    const row *shown; /* the one in the window that GDAL has yet to write, or NULL */
} writer;

/* Adapts a geometry to the format. Returns why the format cannot hold it, or NULL. */
static const char *geometry_adapt(const writer *w, OGRGeometryH *geometry, int index)
{
    unsigned traits = w->destination->format.traits;
    if (!*geometry || OGR_G_IsEmpty(*geometry))
        return traits & FORMAT_NEEDS_GEOMETRY
                   ? "the format would drop this feature, which has no geometry"
                   : NULL;
    /* A layer of lines or polygons takes both forms as they are; one of multipoints does not. */
    if ((traits & FORMAT_ONE_FAMILY) &&
        wkbFlatten(OGR_L_GetGeomType(w->window.layer)) == wkbMultiPoint)
        *geometry = OGR_G_ForceToMultiPoint(*geometry);
    if (traits & FORMAT_TILES) /* the tiler crashes on an empty polygon among others */
        geometry_remove_empty_parts(*geometry);
    if (traits & FORMAT_CLOCKWISE)
        winding_orient(*geometry);
    if ((traits & FORMAT_TEXT) && geometry_count_vertices(*geometry) > LARGE_FEATURE_VERTICES)
        w->destination->has_large_feature = true;
    if ((traits & FORMAT_WRAPS) && crs_is_lonlat(w->layer->columns[index].crs) &&
        !longitudes_fit(*geometry))
        return "the format cannot hold a line that runs past 180 degrees: cut it there with "
               "ogr2ogr -wrapdateline";
    if (!EQUAL(w->destination->format.name, "GPX"))
        return NULL;
    bool is_noted = gpx_times_note(&w->destination->times, *geometry, w->layer->m_is_time);
    OGR_G_SetMeasured(*geometry, FALSE); /* or the driver would write no heights */
    return is_noted ? NULL : "out of memory";
}

/* Fills the window's feature from a row. Sets `refusal` if the format cannot hold it. */
static bool writer_fill(const writer *w, const row *r, const char **refusal)
{
    OGRFeatureH feature = w->window.feature;
    if (OGR_F_SetFromWithMap(feature, r->feature, TRUE, w->field_map) != OGRERR_NONE)
        *refusal = "cannot convert its attributes";
    if (w->destination->options->preserves_fids && OGR_F_GetFID(r->feature) < 0)
        *refusal = "a negative FID cannot be preserved";
    for (int i = 0; !*refusal && i < w->layer->column_count; i++) {
        OGRGeometryH geometry;
        const char *cause = result_geometry(w->geometries, r->slot + (size_t)i, &geometry);
        if (cause)
            return layer_fail(w->layer, r->feature, cause, w->messages);
        *refusal = geometry_adapt(w, &geometry, i);
        OGR_F_SetGeomFieldDirectly(feature, i, geometry);
    }
    return true;
}

/* Puts the next row that can be written into the window, if there is one. */
static bool writer_show_next(writer *w)
{
    for (w->shown = NULL; !w->shown && w->next < w->layer->row_count;) {
        const row *r = &w->layer->rows[w->next++];
        const char *refusal = NULL;
        w->progress((double)++w->rows_done / (double)w->row_total, NULL, w->progress_data);
        if (result_is_dropped(w->geometries, w->layer, r))
            continue;
        if (!writer_fill(w, r, &refusal) ||
            (refusal && !layer_skip(w->layer, r->feature, refusal, w->messages)))
            return false;
        if (!refusal && !row_window_show(&w->window, OGR_F_GetFID(r->feature)))
            return messages_fail(w->messages, "out of memory");
        w->shown = refusal ? NULL : r;
    }
    errno = 0;
    return true;
}

static bool writer_check_disk(const writer *w)
{
    return !destination_errno_is_disk() ||
           messages_fail_errno(w->messages, "cannot write %s", w->destination->label);
}

/* The errors of creating the layer come with those of its first row. */
static const char *writer_failure(const writer *w)
{
    return w->shown == w->layer->rows ? "cannot create the layer, or write this first feature"
                                      : "cannot write it";
}

/* GDAL's progress callback: checks the row that was just written, and shows the next. */
static int CPL_STDCALL writer_on_progress(double share, const char *text, void *data)
{
    (void)share, (void)text;
    writer *w = data;
    if (!w->shown || row_window_is_readable(&w->window))
        return TRUE;
    return writer_check_disk(w) &&
           (!messages_gdal_failed(w->messages) ||
            layer_skip(w->layer, w->shown->feature, writer_failure(w), w->messages)) &&
           writer_show_next(w);
}

static bool writer_translate(writer *w, char **words)
{
    const destination *d = w->destination;
    messages *m = w->messages;
    if (!writer_show_next(w) ||
        (!w->shown && OGR_L_DeleteFeature(w->window.layer, w->window.shown_fid) != OGRERR_NONE))
        return false;
    bool ok = translate_run(d->dataset, w->window.dataset, words, writer_on_progress, w);
    if (!writer_check_disk(w))
        return false;
    if (w->shown)
        return layer_fail(w->layer, w->shown->feature, writer_failure(w), m);
    return (ok && !messages_gdal_failed(m)) ||
           messages_fail(m, "cannot write layer '%s' to %s", w->layer->name, d->label);
}

/* Returns the layer that was just written, or NULL. Its driver may have changed its name, but in a
 * file lists it last. */
static OGRLayerH writer_find_written(const writer *w)
{
    const destination *d = w->destination;
    OGRLayerH found = destination_old_layer(d, w->layer);
    if (found || d->kind == DESTINATION_DATABASE)
        return found;
    return GDALDatasetGetLayer(d->dataset, GDALDatasetGetLayerCount(d->dataset) - 1);
}

/* A format that has its own fields raises an error for each other one, and GDAL would stop there.
 * So its layer is made first, and then appended to. checks_after_layer() names the fields that were
 * left out. Returns NULL on failure. */
static OGRLayerH writer_create_fixed_layer(const writer *w, const source *s)
{
    const destination *d = w->destination;
    char **words = layer_options_to_create(d, s, w->layer, NULL, w->messages);
    words = translate_add(CSLAddString(words, "-skipfailures"), "-limit", "0");
    int count = GDALDatasetGetLayerCount(d->dataset);
    translate_run(d->dataset, w->window.dataset, words, NULL, NULL);
    CSLDestroy(words);
    OGRLayerH created = GDALDatasetGetLayer(d->dataset, count);
    if (!created)
        messages_fail(w->messages, "cannot create layer '%s' in %s", w->layer->name, d->label);
    messages_gdal_forget(w->messages);
    return created;
}

/* Returns ogr2ogr's arguments for the layer, or NULL on failure. */
static char **writer_choose_words(const writer *w, const source *s)
{
    const destination *d = w->destination;
    OGRLayerH old = destination_old_layer(d, w->layer);
    if (old && d->options->append) {
        if (d->options->layer_options)
            messages_warn(w->messages, "-lco is ignored, since the layer exists");
    } else if (!(d->format.traits & FORMAT_FIXED_LAYERS)) {
        return layer_options_to_create(d, s, w->layer, old, w->messages);
    } else {
        old = writer_create_fixed_layer(w, s);
    }
    return old ? layer_options_to_append(d, old) : NULL;
}

static bool writer_write_layer(writer *w, const source *s, const layer *l)
{
    destination *d = w->destination;
    messages *m = w->messages;
    w->layer = l;
    w->next = 0;
    w->field_map = template_create(&w->window, d, l, m);
    char **words = w->field_map ? writer_choose_words(w, s) : NULL;
    bool ok = words && writer_translate(w, words) && output_end_layer(d, l, m);
    OGRLayerH written = ok ? writer_find_written(w) : NULL;
    if (written)
        ok = checks_after_layer(d, w->window.layer, written, m);
    CSLDestroy(words);
    CPLFree(w->field_map);
    row_window_close(&w->window);
    return ok;
}

bool write_layers(destination *d, const source *s, store geometries, GDALProgressFunc progress,
                  void *data, messages *m)
{
    writer w = {.destination = d, .geometries = geometries, .messages = m, .progress = progress};
    w.progress_data = data;
    for (int i = 0; i < s->layer_count; i++)
        w.row_total += s->layers[i].row_count;
    template_begin_dataset(d, s, m);
    bool ok = output_begin(d, m);
    for (int i = 0; ok && i < s->layer_count; i++)
        ok = writer_write_layer(&w, s, &s->layers[i]);
    if (ok)
        template_end_dataset(d, s, m);
    return ok;
}
