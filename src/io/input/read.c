#include "io/input/read.h"

#include "io/filesystem/path.h"
#include "io/input/feature_crs.h"
#include "io/input/gpx.h"
#include "io/input/locks.h"
#include "io/input/losses.h"
#include "io/input/tolerance_field.h"
#include "io/winding.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <stdint.h>
#include <string.h>

typedef struct reader {
    source *source;
    loader *loader;
    messages *messages;
    GDALProgressFunc progress;
    void *progress_data;
    size_t limit;   /* the most rows of a layer */
    gpx_points gpx; /* of the layer that is being read */
    size_t repaired_count, short_count;
    bool has_null_geometry; /* in the layer that is being read */
    bool ends_unset;        /* the last feature has nothing in its last field */
} reader;

/* Checks and drops the text that a CSV geometry came from, and sets the SRID in it. Returns the
 * cause of a failure, or NULL. */
static const char *reader_take_text(reader *r, const layer *l, OGRFeatureH feature, int index,
                                    int *srid)
{
    int field = l->columns[index].text_field;
    const char *text = OGR_F_GetFieldAsString(feature, field);
    text += strspn(text, " \t");
    if (!OGR_F_GetGeomFieldRef(feature, index) && *text)
        OGR_F_SetGeomFieldDirectly(feature, index, feature_crs_parse_ewkt(text));
    if (!OGR_F_GetGeomFieldRef(feature, index) && *text)
        return "the geometry's text is broken or cut short";
    if (!OGR_F_GetGeomFieldRef(feature, index) && !OGR_F_IsFieldSet(feature, field) &&
        r->short_count++ == 0)
        messages_warn(r->messages,
                      "layer '%s', FID " CPL_FRMT_GIB ": the row ends before its geometry", l->name,
                      OGR_F_GetFID(feature));
    *srid = feature_crs_srid(text);
    OGR_F_UnsetField(feature, field);
    return NULL;
}

/* Closes a geometry's open rings, and notes its CRS. Returns the cause of a failure, or NULL. */
static const char *reader_tidy_geometry(reader *r, layer *l, OGRFeatureH feature, int index)
{
    int srid = 0;
    const char *cause =
        l->columns[index].text_field < 0 ? NULL : reader_take_text(r, l, feature, index, &srid);
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, index);
    r->has_null_geometry |= !geometry;
    if (cause || !geometry)
        return cause;
    OGR_G_CloseRings(geometry);
    const source_options *o = &r->source->options;
    return o->assigned_crs || o->source_crs ? NULL
                                            : feature_crs_adopt(&l->columns[index], srid, geometry);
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
                      layer_is_format(l, "ESRI Shapefile")
                          ? "; add a .cpg file, or give -oo ENCODING=CP1251 or the like"
                          : "");
    }
}

/* Leaves a row only the fields of -select. Returns false if memory is short. */
static bool row_narrow(row *r, const layer *l)
{
    OGRFeatureH narrow = OGR_F_Create(l->definition);
    if (!narrow)
        return false;
    OGR_F_SetFrom(narrow, r->feature, TRUE);
    OGR_F_SetFID(narrow, OGR_F_GetFID(r->feature));
    OGR_F_Destroy(r->feature);
    r->feature = narrow;
    return true;
}

/* Makes a row of a feature as it was read. Returns the cause of a failure, or NULL. */
static const char *reader_prepare(reader *r, layer *l, row *new_row)
{
    OGRFeatureH feature = new_row->feature;
    /* A shapefile that is cut short still yields features, without their geometry. */
    if (messages_gdal_failed(r->messages))
        return "cannot read it";
    if (!r->source->result && layer_is_format(l, "ESRI Shapefile"))
        r->repaired_count += winding_repair(l->handle, feature);
    if (r->gpx.count > 0)
        l->m_is_time |= gpx_complete_line(&r->gpx, feature);
    int fields = OGR_F_GetFieldCount(feature);
    r->ends_unset = fields > 0 && !OGR_F_IsFieldSet(feature, fields - 1);
    if (!locks_test(r->source, l, new_row))
        return "cannot apply -lock to it";
    new_row->tolerance = tolerance_field_read(l, feature);
    if (r->source->options.select && !row_narrow(new_row, l))
        return "out of memory";
    const char *cause = NULL;
    for (int i = 0; !cause && i < l->column_count; i++)
        cause = reader_tidy_geometry(r, l, new_row->feature, i);
    return cause;
}

static bool row_is_outside_window(const layer *l, const row *r)
{
    OGRGeometryH geometry = l->window ? OGR_F_GetGeometryRef(r->feature) : NULL;
    return l->window && !(geometry && OGR_G_Intersects(geometry, l->window));
}

/* Takes over a feature that was just read, and makes it a row of its layer unless it is left out.
 */
static bool reader_take(reader *r, layer *l, OGRFeatureH feature)
{
    if (!layer_append(l, feature, 0)) {
        OGR_F_Destroy(feature);
        return messages_fail(r->messages, "out of memory");
    }
    row *last = &l->rows[l->row_count - 1];
    const char *cause = reader_prepare(r, l, last);
    bool ok = !cause || layer_skip(l, last->feature, cause, r->messages);
    if (cause || row_is_outside_window(l, last)) {
        row_drop(last);
    } else {
        reader_check_text(r, l, last->feature);
        for (int i = 0; !r->loader && i < l->column_count; i++) {
            if (OGR_F_GetGeomFieldRef(last->feature, i))
                column_observe(&l->columns[i], OGR_F_GetGeomFieldRef(last->feature, i));
        }
        ok = !r->loader || loader_add_row(r->loader, r->source, l, last);
    }
    l->row_count -= !last->feature;
    return ok;
}

static bool reader_fail_early_end(const reader *r, const layer *l, const char *cause)
{
    if (l->row_count == 0)
        return messages_skip(r->messages, "layer '%s', first feature: %s", l->name, cause);
    return messages_skip(r->messages, "layer '%s', after FID " CPL_FRMT_GIB ": %s", l->name,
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
    if (l->row_count == r->limit)
        return false;
    if (layer_is_format(l, "FlatGeobuf"))
        return (GIntBig)l->row_count < expected;
    bool reads_all = !s->result && !s->condition && !s->options.window;
    return layer_is_format(l, "CSV") && reads_all && r->ends_unset && !path_is_folder(s->name) &&
           file_ends_in_a_value(s->name);
}

static bool reader_read_layer(reader *r, int index)
{
    layer *l = &r->source->layers[index];
    bool counted = OGR_L_TestCapability(l->handle, OLCFastFeatureCount);
    GIntBig expected = counted ? OGR_L_GetFeatureCount(l->handle, FALSE) : -1;
    if (!r->source->result && !r->source->options.is_barrier &&
        !gpx_read_points(&r->gpx, l, r->messages))
        return false;
    for (OGRFeatureH feature;
         l->row_count < r->limit && (feature = OGR_L_GetNextFeature(l->handle));) {
        if (!reader_take(r, l, feature))
            return false;
        double share = (GIntBig)l->row_count < expected ? (double)l->row_count / expected : 0;
        r->progress((index + share) / r->source->layer_count, NULL, r->progress_data);
    }
    if (messages_gdal_failed(r->messages))
        return reader_fail_early_end(r, l, "cannot read on");
    if (r->has_null_geometry && !r->source->result && !losses_check_null_geometries(l, r->messages))
        return false;
    r->has_null_geometry = false;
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
        if (!l || l->row_count == r->limit)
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
    r.limit = s->options.limit ? (size_t)CPLAtoGIntBig(s->options.limit) : SIZE_MAX;
    bool ok = true;
    if (!s->result && s->others.count == 0 &&
        GDALDatasetTestCapability(s->dataset, ODsCRandomLayerRead)) {
        ok = reader_read_interleaved(&r);
    } else {
        for (int i = 0; ok && i < s->layer_count; i++)
            ok = reader_read_layer(&r, i);
    }
    free(r.gpx.at);
    reader_warn_of_changes(&r);
    return ok;
}
