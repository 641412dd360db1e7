#include "io/reproject.h"

#include "io/crs.h"

#include <cpl_string.h>

/* As in ogr2ogr, this cuts what comes to lie across the antimeridian or round a pole. */
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 1, 0)
typedef OGRGeomTransformerH transformer;
#define transformer_new(transformation) OGR_GeomTransformer_Create(transformation, NULL)
#define transformer_apply OGR_GeomTransformer_Transform
#define transformer_free OGR_GeomTransformer_Destroy
#else
typedef OGRCoordinateTransformationH transformer;
#define transformer_new(transformation) (transformation)
#define transformer_free(t) (void)(t)
static OGRGeometryH transformer_apply(transformer t, OGRGeometryH geometry)
{
    OGRGeometryH copy = OGR_G_Clone(geometry);
    if (OGR_G_Transform(copy, t) == OGRERR_NONE)
        return copy;
    OGR_G_DestroyGeometry(copy);
    return NULL;
}
#endif

static bool row_transform(const layer *l, const row *r, int index, transformer t,
                          const char *target_name, messages *m)
{
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(r->feature, index);
    if (!geometry || OGR_G_IsEmpty(geometry))
        return true;
    geometry = transformer_apply(t, geometry);
    if (!geometry)
        return layer_fail(l, r->feature, CPLSPrintf("cannot reproject it to %s", target_name), m);
    messages_gdal_excuse(m);
    OGR_F_SetGeomFieldDirectly(r->feature, index, geometry);
    return true;
}

static bool column_transform(const layer *l, int index, OGRSpatialReferenceH target, messages *m)
{
    OGRSpatialReferenceH crs = l->columns[index].crs;
    OGRCoordinateTransformationH transformation = OCTNewCoordinateTransformation(crs, target);
    if (!transformation)
        return messages_fail(m, "cannot reproject layer '%s' from %s to %s", l->name, crs_name(crs),
                             crs_name(target));
    transformer t = transformer_new(transformation);
    bool ok = true;
    for (size_t i = 0; ok && i < l->row_count; i++)
        ok = row_transform(l, &l->rows[i], index, t, crs_name(target), m);
    transformer_free(t);
    OCTDestroyCoordinateTransformation(transformation);
    return ok;
}

static bool column_reproject(layer *l, int index, OGRSpatialReferenceH target, messages *m)
{
    column *c = &l->columns[index];
    if (c->has_extent && !crs_is_known(c->crs))
        return messages_fail(m, "layer '%s' has no CRS to reproject from: give it with -s_srs",
                             l->name);
    if (c->has_extent && !OSRIsSame(c->crs, target) && !column_transform(l, index, target, m))
        return false;
    c->crs = target;
    return true;
}

bool reproject_source(source *s, OGRSpatialReferenceH target, messages *m)
{
    for (layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            if (!column_reproject(l, i, target, m))
                return false;
        }
    }
    return true;
}
