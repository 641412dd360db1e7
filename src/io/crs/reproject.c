#include "io/crs/reproject.h"

#include "io/crs/crs.h"
#include "io/crs/mercator.h"
#include "io/crs/noding.h"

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

/* For tiles, the transformer gives WGS 84, which is then projected. */
static bool row_transform(const layer *l, row *r, int index, transformer t, const char *target_name,
                          bool is_for_tiles, messages *m)
{
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(r->feature, index);
    if (!geometry || OGR_G_IsEmpty(geometry))
        return true;
    geometry = transformer_apply(t, geometry);
    if (geometry && is_for_tiles)
        geometry = mercator_project(geometry);
    if (!geometry) {
        bool ok =
            layer_skip(l, r->feature, CPLSPrintf("cannot reproject it to %s", target_name), m);
        row_drop(r);
        return ok;
    }
    messages_gdal_downgrade(m);
    OGR_F_SetGeomFieldDirectly(r->feature, index, geometry);
    return true;
}

static bool column_transform(layer *l, int index, OGRSpatialReferenceH target, bool is_for_tiles,
                             messages *m)
{
    OGRSpatialReferenceH crs = l->columns[index].crs, lonlat = NULL;
    if (is_for_tiles && !crs_parse(&lonlat, "-zooms", "EPSG:4326", m))
        return false;
    OGRCoordinateTransformationH transformation =
        OCTNewCoordinateTransformation(crs, lonlat ? lonlat : target);
    crs_release(lonlat);
    if (!transformation)
        return messages_fail(m, "cannot reproject layer '%s' from %s to %s", l->name, crs_name(crs),
                             crs_name(target));
    transformer t = transformer_new(transformation);
    bool ok = true;
    for (size_t i = 0; ok && i < l->row_count; i++)
        ok = row_transform(l, &l->rows[i], index, t, crs_name(target), is_for_tiles, m);
    layer_compact(l);
    transformer_free(t);
    OCTDestroyCoordinateTransformation(transformation);
    return ok;
}

/* ---- Which columns move ---- */

typedef TSM_ARRAY(held_column) column_list;

static OGRSpatialReferenceH held_crs(held_column c)
{
    return c.layer->columns[c.index].crs;
}

/* A barrier is taken to be where the source is, if either of them does not say. */
static void barrier_assume_crs(column *c, const char *name, OGRSpatialReferenceH of_source,
                               messages *m)
{
    if (!crs_is_known(c->crs) && of_source) {
        messages_warn(m, "barrier '%s' has no CRS: it is taken to be in the source's (%s)", name,
                      crs_name(of_source));
        c->crs = of_source;
    } else if (crs_is_known(c->crs) && !of_source) {
        messages_warn(m, "the source has no CRS, so barrier '%s' (%s) is taken as it is", name,
                      crs_name(c->crs));
    }
}

/* Adds the columns of `input`, the source or a barrier, that are not in the target CRS yet. */
static bool columns_list(column_list *moving, source *input, const source *s, messages *m)
{
    OGRSpatialReferenceH of_source = crs_of_source(s), target = s->target ? s->target : of_source;
    for (layer *l = input->layers; l < input->layers + input->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            column *c = &l->columns[i];
            if (c->has_extent && input != s)
                barrier_assume_crs(c, l->name, of_source, m);
            if (!c->has_extent || !target)
                continue;
            if (!crs_is_known(c->crs))
                return messages_fail(m, "layer '%s' has no CRS to reproject from: give it with %s",
                                     l->name, s->options.target_crs ? "-s_srs" : "-a_srs");
            if (!OSRIsSame(c->crs, target) && !TSM_PUSH(*moving, ((held_column){l, i})))
                return messages_fail(m, "out of memory");
        }
    }
    return true;
}

/* Moves the columns that are in the CRS of the first to the front, and counts them. */
static size_t columns_gather_alike(held_column *columns, size_t count)
{
    size_t alike = 1;
    for (size_t i = 1; i < count; i++) {
        held_column c = columns[i];
        if (crs_is_same(held_crs(c), held_crs(columns[0]))) {
            columns[i] = columns[alike];
            columns[alike++] = c;
        }
    }
    return alike;
}

bool reproject_inputs(source *s, bool keeps_contacts, messages *m)
{
    column_list moving = {0};
    bool ok = !s->target || columns_list(&moving, s, s, m);
    for (int i = 0; ok && i < s->barrier_count; i++)
        ok = columns_list(&moving, &s->barriers[i], s, m);
    for (size_t i = 0, alike; ok && keeps_contacts && i < moving.count; i += alike) {
        alike = columns_gather_alike(moving.at + i, moving.count - i);
        ok = noding_insert_vertices(moving.at + i, alike, s->options.precision, m);
    }
    OGRSpatialReferenceH target = s->target ? s->target : crs_of_source(s);
    for (size_t i = 0; ok && i < moving.count; i++)
        ok = column_transform(moving.at[i].layer, moving.at[i].index, target, s->is_for_tiles, m);
    if (s->target)
        crs_assign(s, s->target);
    free(moving.at);
    return ok;
}
