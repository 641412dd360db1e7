#include "io/input/read.h"

#include "io/filesystem/path.h"
#include "io/winding.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <string.h>

typedef struct reader {
    source *source;
    loader *loader;
    messages *messages;
    GDALProgressFunc progress;
    void *progress_data;
    bool is_shapefile;
    size_t repaired_count, short_count;
    bool ends_unset; /* the last feature has nothing in its last field */
} reader;

/* Closes open rings, and checks and drops the text that a CSV geometry came from. */
static bool reader_tidy_geometry(reader *r, layer *l, OGRFeatureH feature, int index)
{
    column *c = &l->columns[index];
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, index);
    if (!geometry && c->text_field >= 0 && *OGR_F_GetFieldAsString(feature, c->text_field))
        return layer_fail(l, feature, "the geometry's text is broken or cut short", r->messages);
    if (!geometry && c->text_field >= 0 && !OGR_F_IsFieldSet(feature, c->text_field) &&
        r->short_count++ == 0)
        messages_warn(r->messages,
                      "layer '%s', FID " CPL_FRMT_GIB ": the row ends before its geometry", l->name,
                      OGR_F_GetFID(feature));
    if (c->text_field >= 0)
        OGR_F_UnsetField(feature, c->text_field);
    if (geometry)
        OGR_G_CloseRings(geometry);
    if (geometry && !r->loader)
        column_observe(c, geometry);
    return true;
}

/* Warns, once for a layer, of text that is not UTF-8. */
static void reader_check_text(const reader *r, layer *l, OGRFeatureH feature)
{
    for (int i = 0; !l->unknown_encoding && i < OGR_F_GetFieldCount(feature); i++) {
        OGRFieldDefnH field = OGR_FD_GetFieldDefn(l->definition, i);
        if (OGR_Fld_GetType(field) != OFTString ||
            CPLIsUTF8(OGR_F_GetFieldAsString(feature, i), -1))
            continue;
        l->unknown_encoding = true;
        messages_warn(r->messages,
                      "layer '%s', FID " CPL_FRMT_GIB ": field '%s' is not UTF-8 and its encoding "
                      "is not declared, so its bytes are copied as they are%s",
                      l->name, OGR_F_GetFID(feature), OGR_Fld_GetNameRef(field),
                      r->is_shapefile ? "; add a .cpg file, or give -oo ENCODING=CP1251 or the like"
                                      : "");
    }
}

/* Takes over the feature, and gives it back with only the fields of -select. */
static OGRFeatureH feature_narrow(OGRFeatureH feature, const layer *l)
{
    OGRFeatureH narrow = OGR_F_Create(l->definition);
    if (narrow) {
        OGR_F_SetFrom(narrow, feature, TRUE);
        OGR_F_SetFID(narrow, OGR_F_GetFID(feature));
    }
    OGR_F_Destroy(feature);
    return narrow;
}

/* Checks a feature that was just read, and makes it a row of its layer. */
static bool reader_take(reader *r, layer *l, OGRFeatureH feature)
{
    /* A shapefile that is cut short still yields features, without their geometry. */
    bool is_whole = !messages_gdal_failed(r->messages);
    if (is_whole && r->is_shapefile && !r->source->result)
        r->repaired_count += winding_repair(l->handle, feature);
    int fields = OGR_F_GetFieldCount(feature);
    r->ends_unset = fields > 0 && !OGR_F_IsFieldSet(feature, fields - 1);
    if (r->source->options.select)
        feature = feature_narrow(feature, l);
    if (!feature || !layer_append(l, feature, 0)) {
        OGR_F_Destroy(feature);
        return messages_fail(r->messages, "out of memory");
    }
    if (!is_whole)
        return layer_fail(l, feature, "cannot read it", r->messages);
    for (int i = 0; i < l->column_count; i++) {
        if (!reader_tidy_geometry(r, l, feature, i))
            return false;
    }
    reader_check_text(r, l, feature);
    return !r->loader || loader_add_row(r->loader, r->source, l, &l->rows[l->row_count - 1]);
}

static bool reader_fail_early_end(const reader *r, const layer *l, const char *cause)
{
    if (l->row_count == 0)
        return messages_fail(r->messages, "layer '%s', first feature: %s", l->name, cause);
    return messages_fail(r->messages, "layer '%s', after FID " CPL_FRMT_GIB ": %s", l->name,
                         OGR_F_GetFID(l->rows[l->row_count - 1].feature), cause);
}

static bool file_ends_in_a_value(const char *name)
{
    VSILFILE *file = path_exists(name) ? VSIFOpenL(name, "rb") : NULL;
    if (!file)
        return false;
    char last = '\n';
    if (VSIFSeekL(file, 0, SEEK_END) == 0 && VSIFSeekL(file, VSIFTellL(file) - 1, SEEK_SET) == 0)
        last = VSIFReadL(&last, 1, 1, file) == 1 ? last : '\n';
    VSIFCloseL(file);
    return !strchr("\r\n,;\t \"", last);
}

/* Whether the file is cut short although the driver reported no error. FlatGeobuf misses a cut
 * between features, and CSV one within the last row. The feature counts of other formats may be
 * stale, and prove nothing. */
static bool reader_ended_early(const reader *r, const layer *l, GIntBig expected)
{
    const source *s = r->source;
    if (source_is_format(s, "FlatGeobuf"))
        return (GIntBig)l->row_count < expected;
    bool reads_all = !s->result && !s->condition && !s->options.window;
    return source_is_format(s, "CSV") && reads_all && r->ends_unset && !path_is_folder(s->name) &&
           file_ends_in_a_value(s->name);
}

static bool reader_read_layer(reader *r, int index)
{
    layer *l = &r->source->layers[index];
    bool counted = OGR_L_TestCapability(l->handle, OLCFastFeatureCount);
    GIntBig expected = counted ? OGR_L_GetFeatureCount(l->handle, FALSE) : -1;
    for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(l->handle));) {
        if (!reader_take(r, l, feature))
            return false;
        double share = (GIntBig)l->row_count < expected ? (double)l->row_count / expected : 0;
        r->progress((index + share) / r->source->layer_count, NULL, r->progress_data);
    }
    if (messages_gdal_failed(r->messages))
        return reader_fail_early_end(r, l, "cannot read on");
    return !reader_ended_early(r, l, expected) ||
           reader_fail_early_end(r, l, "the file is cut short");
}

static layer *source_find_layer(const source *s, OGRLayerH handle)
{
    for (int i = 0; i < s->layer_count; i++) {
        if (s->layers[i].handle == handle)
            return &s->layers[i];
    }
    return NULL;
}

/* Reads a stream in which the features of several layers are mixed, such as OSM. */
static bool reader_read_interleaved(reader *r)
{
    for (;;) {
        OGRLayerH handle = NULL;
        OGRFeatureH feature = GDALDatasetGetNextFeature(r->source->dataset, &handle, NULL,
                                                        r->progress, r->progress_data);
        if (!feature)
            break;
        layer *l = source_find_layer(r->source, handle);
        if (!l)
            OGR_F_Destroy(feature);
        else if (!reader_take(r, l, feature))
            return false;
    }
    return !messages_gdal_failed(r->messages) ||
           messages_fail(r->messages, "cannot read the source to its end");
}

static void reader_warn_of_changes(const reader *r)
{
    if (r->repaired_count)
        messages_warn(r->messages,
                      "polygons with rings in the wrong direction (%zu) were sorted into shells "
                      "and holes by what contains what",
                      r->repaired_count);
}

bool read_source(source *s, loader *ld, GDALProgressFunc progress, void *data, messages *m)
{
    reader r = {.source = s, .loader = ld, .messages = m, .progress = progress};
    r.progress_data = data;
    r.is_shapefile = source_is_format(s, "ESRI Shapefile");
    bool ok = true;
    if (!s->result && !s->copy && GDALDatasetTestCapability(s->dataset, ODsCRandomLayerRead)) {
        ok = reader_read_interleaved(&r);
    } else {
        for (int i = 0; ok && i < s->layer_count; i++)
            ok = reader_read_layer(&r, i);
    }
    reader_warn_of_changes(&r);
    return ok;
}
