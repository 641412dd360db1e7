#include "io/splines/export.h"

#include "geom/spline.h"
#include "io/crs/crs.h"
#include "io/geometry.h"
#include "io/result.h"

#include <cpl_conv.h>

typedef struct visit {
    spline_export *export;
    size_t slot, next_path;
    const export_visitor *visitor;
    void *data;
} visit;

static bool export_fail(spline_export *ex, const char *cause)
{
    ex->failed = true;
    return messages_fail(ex->messages, "cannot write the splines: %s", cause);
}

void *export_allocated(spline_export *ex, void *block)
{
    if (!block)
        export_fail(ex, "out of memory");
    return block;
}

static void visit_path(visit *v, OGRGeometryH geometry, OGRwkbGeometryType type)
{
    spline_export *ex = v->export;
    exported_path path = {.type = type, .number = v->next_path++};
    if (tsm_job_path_edges(ex->job, v->slot, path.number, &path.edges, &path.edge_count) != TSM_OK)
        export_fail(ex, tsm_job_error(ex->job));
    if (!OGR_G_IsEmpty(geometry)) {
        OGREnvelope3D box;
        OGR_G_GetEnvelope3D(geometry, &box);
        path.is_point = path.edge_count == 0;
        path.point = (tsm_point){box.MinX, box.MinY};
        path.is_level = OGR_G_Is3D(geometry) && box.MinZ == box.MaxZ && isfinite(box.MinZ);
        path.z = path.is_level ? box.MinZ : 0;
        ex->drops_zm |= OGR_G_IsMeasured(geometry) || (OGR_G_Is3D(geometry) && !path.is_level);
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

bool export_visit(spline_export *ex, size_t slot, const export_visitor *visitor, void *data)
{
    OGRGeometryH geometry;
    const char *cause = result_geometry(store_of_job(ex->job), slot, &geometry);
    if (cause)
        return export_fail(ex, cause);
    if (!geometry)
        return false;
    visit_geometry(&(visit){ex, slot, 0, visitor, data}, geometry, false);
    OGR_G_DestroyGeometry(geometry);
    return true;
}

bool export_has_row(const spline_export *ex, const layer *l, const row *r)
{
    return !result_is_dropped(store_of_job(ex->job), l, r);
}

size_t export_edge(ptrdiff_t reference)
{
    return (size_t)(reference < 0 ? -1 - reference : reference);
}

bool export_spline(spline_export *ex, ptrdiff_t reference, size_t index, exported_spline *spline)
{
    size_t edge = export_edge(reference), count = tsm_job_spline_count(ex->job, edge);
    const double *controls;
    if (index >= count)
        return false;
    if (tsm_job_spline(ex->job, edge, reference < 0 ? count - 1 - index : index, &spline->degree,
                       &spline->count, &spline->knots, &controls) != TSM_OK)
        return export_fail(ex, tsm_job_error(ex->job));
    spline->controls = (const tsm_point *)controls;
    spline->is_periodic = spline->knots[0] < spline->knots[spline->degree];
    return true;
}

void export_bezier(const exported_spline *spline, size_t span, tsm_point points[4])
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

char *export_crs_text(const spline_export *ex)
{
    const char *const options[] = {"FORMAT=WKT2_2018", "MULTILINE=NO", NULL};
    OGRSpatialReferenceH crs = crs_of_source(ex->source);
    char *text = NULL;
    if (crs && OSRExportToWktEx(crs, &text, options) == OGRERR_NONE)
        return text;
    CPLFree(text);
    messages_gdal_downgrade(ex->messages);
    return NULL;
}
