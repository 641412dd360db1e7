#include "io/splines/drawing.h"

#include "geom/spline.h"
#include "io/crs/crs.h"
#include "io/geometry.h"
#include "io/result.h"

#include <cpl_conv.h>

typedef struct visit {
    drawing *drawing;
    size_t slot, next_path;
    const drawing_visitor *visitor;
    void *data;
} visit;

static bool drawing_fail(drawing *d, const char *cause)
{
    d->failed = true;
    return messages_fail(d->messages, "cannot write the splines: %s", cause);
}

void *drawing_allocated(drawing *d, void *block)
{
    if (!block)
        drawing_fail(d, "out of memory");
    return block;
}

static void visit_path(visit *v, OGRGeometryH geometry, OGRwkbGeometryType type)
{
    drawing *d = v->drawing;
    drawn_path path = {.type = type, .number = v->next_path++};
    if (tsm_job_path_edges(d->job, v->slot, path.number, &path.edges, &path.edge_count) != TSM_OK)
        drawing_fail(d, tsm_job_error(d->job));
    if (!OGR_G_IsEmpty(geometry)) {
        OGREnvelope3D box;
        OGR_G_GetEnvelope3D(geometry, &box);
        path.is_spot = path.edge_count == 0;
        path.spot = (tsm_point){box.MinX, box.MinY};
        path.is_level = OGR_G_Is3D(geometry) && box.MinZ == box.MaxZ && isfinite(box.MinZ);
        path.z = path.is_level ? box.MinZ : 0;
        d->drops_zm |= OGR_G_IsMeasured(geometry) || (OGR_G_Is3D(geometry) && !path.is_level);
    }
    v->visitor->path(v->data, &path);
}

/* The result has the input's parts in the input's order, whatever form its curves are in. */
static void visit_geometry(visit *v, OGRGeometryH geometry, bool is_ring)
{
    OGRwkbGeometryType type = geometry_linear_type(geometry);
    if (type == wkbPoint || type == wkbLineString) {
        visit_path(v, geometry, is_ring ? wkbLinearRing : type);
        return;
    }
    if (v->visitor->open)
        v->visitor->open(v->data, type);
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++)
        visit_geometry(v, OGR_G_GetGeometryRef(geometry, i), type == wkbPolygon);
    if (v->visitor->close)
        v->visitor->close(v->data, type);
}

bool drawing_visit(drawing *d, size_t slot, const drawing_visitor *visitor, void *data)
{
    OGRGeometryH geometry;
    const char *cause = result_geometry(store_of_job(d->job), slot, &geometry);
    if (cause)
        return drawing_fail(d, cause);
    if (!geometry)
        return false;
    visit_geometry(&(visit){d, slot, 0, visitor, data}, geometry, false);
    OGR_G_DestroyGeometry(geometry);
    return true;
}

size_t drawing_edge(ptrdiff_t reference)
{
    return (size_t)(reference < 0 ? -1 - reference : reference);
}

bool drawing_spline(drawing *d, ptrdiff_t reference, size_t index, drawn_spline *spline)
{
    size_t edge = drawing_edge(reference), count = tsm_job_spline_count(d->job, edge);
    const double *controls;
    if (index >= count)
        return false;
    if (tsm_job_spline(d->job, edge, reference < 0 ? count - 1 - index : index, &spline->degree,
                       &spline->count, &spline->knots, &controls) != TSM_OK)
        return drawing_fail(d, tsm_job_error(d->job));
    spline->controls = (const tsm_point *)controls;
    spline->is_periodic = spline->knots[0] < spline->knots[spline->degree];
    return true;
}

void drawing_bezier(const drawn_spline *spline, size_t span, tsm_point points[4])
{
    const double *t = spline->knots + span + 1;
    const double lengths[5] = {t[1] - t[0], t[2] - t[1], t[3] - t[2], t[4] - t[3], t[5] - t[4]};
    tsm_blend blend = tsm_blend_of(lengths);
    /* In a local frame, each point is rounded only once at the size of map coordinates. */
    tsm_point origin = spline->controls[span + 1], local[4];
    for (size_t i = 0; i < 4; i++)
        local[i] = tsm_sub(spline->controls[span + i], origin);
    tsm_bezier bezier = tsm_blend_apply(&blend, local);
    for (size_t i = 0; i < 4; i++)
        points[i] = tsm_add(origin, bezier.p[i]);
}

char *drawing_crs_text(const drawing *d)
{
    const char *const options[] = {"FORMAT=WKT2_2018", "MULTILINE=NO", NULL};
    OGRSpatialReferenceH crs = crs_of_source(d->source);
    char *text = NULL;
    if (crs && OSRExportToWktEx(crs, &text, options) == OGRERR_NONE)
        return text;
    CPLFree(text);
    messages_gdal_excuse(d->messages);
    return NULL;
}
