#include "io/output/write.h"

#include "io/crs/crs.h"
#include "io/output/output.h"
#include "io/output/rounding.h"
#include "io/output/schema.h"
#include "io/result.h"
#include "io/winding.h"

#include <errno.h>

typedef struct writer {
    const destination *destination;
    store geometries;
    messages *messages;
    GDALProgressFunc progress;
    void *progress_data;
    size_t rows_done, row_total;

    /* The layer in hand. */
    const layer *layer;
    schema schema;
    OGRFeatureH feature; /* reused from one row to the next */
} writer;

static bool writer_fail(const writer *w, const row *r, const char *cause)
{
    return layer_fail(w->layer, r->feature, cause, w->messages);
}

static bool writer_set_geometry(const writer *w, const row *r, int index)
{
    OGRGeometryH geometry;
    const char *cause = result_geometry(w->geometries, r->slot + (size_t)index, &geometry);
    if (cause)
        return writer_fail(w, r, cause);
    unsigned traits = w->destination->format.traits;
    if (geometry) {
        /* A layer of lines or polygons takes both forms as they are; one of multipoints does not.
         */
        if ((traits & FORMAT_ONE_FAMILY) &&
            wkbFlatten(OGR_L_GetGeomType(w->schema.handle)) == wkbMultiPoint)
            geometry = OGR_G_ForceToMultiPoint(geometry);
        if (traits & FORMAT_CLOCKWISE)
            winding_orient(geometry);
        OGR_G_AssignSpatialReference(geometry, w->layer->columns[index].crs);
    }
    bool is_void = !geometry || OGR_G_IsEmpty(geometry);
    OGR_F_SetGeomFieldDirectly(w->feature, index, geometry);
    if (is_void && (traits & FORMAT_NEEDS_GEOMETRY))
        return writer_fail(w, r, "the format would drop this feature, which has no geometry");
    if (!is_void && (traits & FORMAT_WRAPS) && crs_is_lonlat(w->layer->columns[index].crs) &&
        !rounding_fit_longitudes(geometry))
        return writer_fail(w, r,
                           "the format cannot hold a line that runs past 180 degrees: cut it "
                           "there with ogr2ogr -wrapdateline");
    return true;
}

static bool writer_write_row(const writer *w, const row *r)
{
    if (OGR_F_SetFromWithMap(w->feature, r->feature, TRUE, w->schema.field_map) != OGRERR_NONE)
        return writer_fail(w, r, "cannot convert its attributes");
    OGR_F_SetFID(w->feature, w->schema.keeps_fids ? OGR_F_GetFID(r->feature) : OGRNullFID);
    for (int i = 0; i < w->layer->column_count; i++) {
        if (!writer_set_geometry(w, r, i))
            return false;
    }
    errno = 0;
    OGRErr status = OGR_L_CreateFeature(w->schema.handle, w->feature);
    if (destination_errno_is_disk())
        return messages_fail_errno(w->messages, "cannot write %s", w->destination->label);
    if (status != OGRERR_NONE || messages_gdal_failed(w->messages))
        return writer_fail(w, r, "cannot write it");
    return true;
}

static bool writer_write_rows(writer *w)
{
    w->feature = OGR_F_Create(OGR_L_GetLayerDefn(w->schema.handle));
    if (!w->feature)
        return messages_fail(w->messages, "out of memory");
    bool ok = true;
    for (size_t i = 0; ok && i < w->layer->row_count; i++) {
        ok = writer_write_row(w, &w->layer->rows[i]);
        w->progress((double)++w->rows_done / (double)w->row_total, NULL, w->progress_data);
    }
    OGR_F_Destroy(w->feature);
    return ok;
}

bool write_layers(destination *d, const source *s, store geometries, GDALProgressFunc progress,
                  void *data, messages *m)
{
    writer w = {.destination = d, .geometries = geometries, .messages = m, .progress = progress};
    w.progress_data = data;
    for (int i = 0; i < s->layer_count; i++)
        w.row_total += s->layers[i].row_count;
    bool ok = output_begin(d, s, m);
    for (int i = 0; ok && i < s->layer_count; i++) {
        w.layer = &s->layers[i];
        ok = schema_create(&w.schema, d, s, w.layer, m) && writer_write_rows(&w) &&
             output_end_layer(d, w.schema.handle, m);
        schema_free(&w.schema);
    }
    return ok;
}
