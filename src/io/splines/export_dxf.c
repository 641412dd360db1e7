/* The spline file in DXF: the entities and their attributes, as docs/splines.md describes them. */
#include "io/attributes.h"
#include "io/crs/crs.h"
#include "io/crs/measure.h"
#include "io/splines/dxf.h"
#include "io/splines/export.h"

#include <cpl_conv.h>
#include <cpl_string.h>

/* AutoCAD allows an entity 16,383 bytes of extended data. Half is left to other applications. */
enum { MOST_EXTENDED_BYTES = 8000 };

enum { SPLINE_IS_PLANAR = 8, POLYLINE_IS_CLOSED = 1 };

/* The group codes of braces and of text. */
typedef struct codes {
    int brace, text;
} codes;

static const codes IN_ENTITY = {1002, 1000}, IN_RECORD = {2, 1};

/* A feature whose attributes are too long for its entities, and go into an XRECORD. */
typedef struct record {
    dxf_handle handle;
    const layer *layer;
    OGRFeatureH feature;
} record;

typedef struct writer {
    dxf dxf;
    spline_export *export;
    TSM_ARRAY(record) records;
    const char *layer_name; /* in the drawing */
    record current;         /* its handle is 0 if it needs none */
    int column;
} writer;

/* The layer's true name, then each field that is set. With no file it only measures. */
static size_t pairs_write(const writer *w, const record *r, FILE *file, codes c)
{
    size_t size = dxf_pair(file, c.brace, c.text, "layer", r->layer->name);
    for (int i = 0; i < OGR_F_GetFieldCount(r->feature); i++) {
        char *value = NULL;
        if (OGR_F_IsFieldSetAndNotNull(r->feature, i))
            value = export_allocated(w->export, attribute_as_text(r->feature, i));
        if (OGR_F_IsFieldSet(r->feature, i))
            size += dxf_pair(file, c.brace, c.text, attribute_name(r->feature, i), value);
        free(value);
    }
    return size;
}

/* ---- Entities ---- */

static void entity_start(writer *w, const char *kind, const char *subclass)
{
    dxf_start(&w->dxf, kind, w->dxf.next_handle++, DXF_MODEL_SPACE);
    dxf_word(&w->dxf, 100, "AcDbEntity");
    dxf_word(&w->dxf, 8, w->layer_name);
    dxf_word(&w->dxf, 100, subclass);
}

/* `edge` is NULL for a point. The FID is text, as DXF's integers have 32 bits. */
static void entity_end(const writer *w, const exported_path *path, const ptrdiff_t *edge)
{
    const dxf *x = &w->dxf;
    dxf_word(x, 1001, DXF_APPLICATION);
    dxf_integer(x, 1000, OGR_F_GetFID(w->current.feature));
    dxf_integer(x, 1071, w->column);
    dxf_integer(x, 1071, (long long)path->number);
    if (edge)
        dxf_integer(x, 1071, *edge);
    if (w->current.handle)
        dxf_reference(x, 1005, w->current.handle);
    else
        pairs_write(w, &w->current, x->file, IN_ENTITY);
}

/* Readers disagree on what a periodic SPLINE's knots mean, and all agree on a clamped one. Raising
 * the seam's knot to four changes two control points at each end, to Bezier points of the spans
 * there, and leaves the curve as it is. */
static tsm_point clamped_control(const exported_spline *spline, size_t i)
{
    size_t last = spline->count - 1;
    if (!spline->is_periodic || (i > 1 && i < last - 1))
        return spline->controls[i];
    tsm_point bezier[4];
    export_bezier(spline, i == last - 1 ? last - 3 : 0, bezier);
    return bezier[i == last - 1 ? 2 : i == 1];
}

static void cubic_write(writer *w, const exported_spline *spline, double z)
{
    const dxf *x = &w->dxf;
    size_t knots = spline->count + spline->degree + 1;
    entity_start(w, "SPLINE", "AcDbSpline");
    dxf_point(x, 210, 0, 0, 1);
    dxf_integer(x, 70, SPLINE_IS_PLANAR);
    dxf_integer(x, 71, spline->degree);
    dxf_integer(x, 72, (long long)knots);
    dxf_integer(x, 73, (long long)spline->count);
    dxf_words(x, "74 0 42 1e-12 43 1e-12");
    for (size_t i = 0; i < knots; i++)
        dxf_number(x, 40,
                   tsm_clamp(spline->knots[i], spline->knots[3], spline->knots[spline->count]));
    for (size_t i = 0; i < spline->count; i++) {
        tsm_point p = clamped_control(spline, i);
        dxf_point(x, 10, p.x, p.y, z);
    }
}

/* Readers draw a SPLINE by sampling it, which would cut the corners of one of degree 1. */
static void polyline_write(writer *w, const exported_spline *spline, double z)
{
    const dxf *x = &w->dxf;
    bool is_closed = tsm_same(spline->controls[0], spline->controls[spline->count - 1]);
    size_t count = spline->count - is_closed;
    entity_start(w, "LWPOLYLINE", "AcDbPolyline");
    dxf_integer(x, 90, (long long)count);
    dxf_integer(x, 70, is_closed ? POLYLINE_IS_CLOSED : 0);
    dxf_number(x, 38, z);
    for (size_t i = 0; i < count; i++) {
        dxf_number(x, 10, spline->controls[i].x);
        dxf_number(x, 20, spline->controls[i].y);
    }
}

static void path_write(void *data, const exported_path *path)
{
    writer *w = data;
    if (path->is_point) {
        entity_start(w, "POINT", "AcDbPoint");
        dxf_point(&w->dxf, 10, path->point.x, path->point.y, path->z);
        entity_end(w, path, NULL);
    }
    exported_spline spline;
    for (size_t e = 0; e < path->edge_count; e++) {
        for (size_t i = 0; export_spline(w->export, path->edges[e], i, &spline); i++) {
            (spline.degree == 1 ? polyline_write : cubic_write)(w, &spline, path->z);
            entity_end(w, path, &path->edges[e]);
        }
    }
}

static void feature_write(writer *w, const layer *l, const row *r)
{
    static const export_visitor visitor = {.path = path_write};
    w->current = (record){0, l, r->feature};
    if (pairs_write(w, &w->current, NULL, IN_ENTITY) > MOST_EXTENDED_BYTES) {
        w->current.handle = w->dxf.next_handle++;
        if (!TSM_PUSH(w->records, w->current))
            export_allocated(w->export, NULL);
    }
    for (w->column = 0; w->column < l->column_count; w->column++)
        export_visit(w->export, r->slot + (size_t)w->column, &visitor, w);
}

/* ---- The document ---- */

static void record_start(const dxf *x, dxf_handle handle)
{
    dxf_start(x, "XRECORD", handle, DXF_OWN_DICTIONARY);
    dxf_words(x, "100 AcDbXrecord 280 1");
}

static void objects_write(writer *w)
{
    dxf *x = &w->dxf;
    dxf_handle crs_record = x->next_handle++;
    dxf_begin_objects(x);
    dxf_dictionary_add(x, "CRS", crs_record);
    for (size_t i = 0; i < w->records.count; i++)
        dxf_dictionary_add(x, CPLSPrintf("ATTRIBUTES_%d", (int)i), w->records.at[i].handle);
    char *crs = export_crs_text(w->export);
    record_start(x, crs_record);
    dxf_pair(x->file, IN_RECORD.brace, IN_RECORD.text, "wkt", crs);
    CPLFree(crs);
    for (size_t i = 0; i < w->records.count; i++) {
        record_start(x, w->records.at[i].handle);
        pairs_write(w, &w->records.at[i], x->file, IN_RECORD);
    }
}

static char **layers_name(const source *s)
{
    char **names = NULL;
    for (int i = 0; i < s->layer_count; i++) {
        char *name = dxf_layer_name(s->layers[i].name, names);
        names = CSLAddString(names, name);
        CPLFree(name);
    }
    return names;
}

void export_write_dxf(spline_export *ex, FILE *file)
{
    const source *s = ex->source;
    writer w = {.dxf = {.file = file, .next_handle = DXF_FIRST_FREE}, .export = ex};
    char **names = layers_name(s);
    OGREnvelope extent = source_extent(ex->source);
    dxf_begin(&w.dxf, names, &extent, measure_metres_per_unit(crs_of_source(s)));
    for (int i = 0; i < s->layer_count; i++) {
        w.layer_name = CSLGetField(names, i);
        for (size_t k = 0; k < s->layers[i].row_count; k++)
            if (export_has_row(ex, &s->layers[i], &s->layers[i].rows[k]))
                feature_write(&w, &s->layers[i], &s->layers[i].rows[k]);
    }
    objects_write(&w);
    dxf_end(&w.dxf);
    free(w.records.at);
    CSLDestroy(names);
}
