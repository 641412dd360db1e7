#include "io/output/checks.h"

#include "io/crs/crs.h"
#include "io/input/dataset.h"

#include <cpl_string.h>

static bool drops_geometry(const destination *d)
{
    return CSLFindString(d->options->geometry_types, "NONE") >= 0;
}

static bool fail_geometry(const destination *d, const char *layer_name, messages *m)
{
    return messages_fail(m, "%s cannot hold the geometry of layer '%s'", d->format.name,
                         layer_name);
}

static bool check_columns(const destination *d, const layer *l, messages *m)
{
    const format *f = &d->format;
    if (l->column_count > 0 && (f->traits & FORMAT_NO_GEOMETRY) && !drops_geometry(d))
        return fail_geometry(d, l->name, m);
    if (l->column_count > 1 && !format_can(f, d->dataset, ODsCCreateGeomFieldAfterCreateLayer))
        return messages_fail(m, "layer '%s' has %d geometry columns, but %s takes one", l->name,
                             l->column_count, f->name);
    bool keeps_m = format_can(f, d->dataset, ODsCMeasuredGeometries) ||
                   (l->m_is_time && EQUAL(f->name, "GPX"));
    for (const column *c = l->columns; c < l->columns + l->column_count; c++) {
        if (c->has_m && !keeps_m && !d->options->dimensions)
            messages_warn(m, "layer '%s' loses its %s: %s has no M", l->name,
                          l->m_is_time ? "times" : "measures", f->name);
        if (c->has_z && (f->traits & FORMAT_TILES) && !d->options->dimensions)
            messages_warn(m, "layer '%s' loses its heights: %s has no Z", l->name, f->name);
        if ((f->traits & FORMAT_LONLAT) && c->has_extent && !crs_is_known(c->crs))
            return messages_fail(m,
                                 "%s holds longitude and latitude, but layer '%s' has no CRS to "
                                 "convert from: assign one with -a_srs",
                                 f->name, l->name);
    }
    return true;
}

/* ogr2ogr would put the numbers of one CRS into a layer of another. */
static bool check_appended_crs(const destination *d, const layer *l, messages *m)
{
    OGRLayerH old = d->options->append ? destination_old_layer(d, l) : NULL;
    OGRSpatialReferenceH there = old ? OGR_L_GetSpatialRef(old) : NULL;
    if (!crs_is_known(there) || l->column_count == 0 || !l->columns->has_extent)
        return true;
    OGRSpatialReferenceH own = l->columns->crs;
    if (!crs_is_known(own))
        messages_warn(m, "layer '%s' has no CRS: it is taken to be in that of %s (%s)", l->name,
                      d->label, crs_name(there));
    return !crs_is_known(own) || crs_is_same(own, there) ||
           messages_fail(
               m, "layer '%s' (%s) cannot be appended to one in %s: reproject it with -t_srs",
               l->name, crs_name(own), crs_name(there));
}

/* GDAL 3.13 takes the dimension of a GML file's bounding box for that of all its coordinates. */
static void warn_of_mixed_gml(const destination *d, const source *s, messages *m)
{
    bool some_have_z = false, some_lack_z = false;
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (const column *c = l->columns; c < l->columns + l->column_count; c++) {
            some_have_z |= c->has_z;
            some_lack_z |= c->has_extent && !c->has_z;
        }
    }
    if (some_have_z && some_lack_z && EQUAL(d->format.name, "GML") && !d->options->dimensions)
        messages_warn(m, "some versions of GDAL misread a GML file that has layers with Z and "
                         "without: write them apart, or give -dim");
}

bool checks_before_writing(const destination *d, const source *s, messages *m)
{
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        if (!check_columns(d, l, m) || !check_appended_crs(d, l, m))
            return false;
    }
    if ((d->format.traits & FORMAT_TILES) && !s->is_for_tiles)
        messages_warn(m,
                      "without -zooms, GDAL rounds one result for all zooms, and drops the parts "
                      "that collapse or that overfill a tile");
    warn_of_mixed_gml(d, s, m);
    return true;
}

bool checks_after_layer(const destination *d, OGRLayerH given, OGRLayerH written, messages *m)
{
    OGRFeatureDefnH from = OGR_L_GetLayerDefn(given), to = OGR_L_GetLayerDefn(written);
    if (OGR_FD_GetGeomFieldCount(to) < OGR_FD_GetGeomFieldCount(from) && !drops_geometry(d))
        return fail_geometry(d, OGR_L_GetName(given), m);
    /* Elsewhere a field that is not found by its name has only been renamed. */
    bool has_own_fields = d->options->append || (d->format.traits & FORMAT_FIXED_LAYERS);
    for (int i = 0; has_own_fields && i < OGR_FD_GetFieldCount(from); i++) {
        const char *name = OGR_Fld_GetNameRef(OGR_FD_GetFieldDefn(from, i));
        if (OGR_L_FindFieldIndex(written, name, FALSE) < 0)
            messages_warn(m, "field '%s' is left out: layer '%s' of %s has no place for it", name,
                          OGR_L_GetName(written), d->label);
    }
    return true;
}

void checks_read_back(const destination *d, messages *m)
{
    GDALDatasetH dataset = dataset_try_open(d->staged, NULL);
    for (int i = 0; dataset && i < GDALDatasetGetLayerCount(dataset); i++) {
        OGRLayerH handle = GDALDatasetGetLayer(dataset, i);
        for (OGRFeatureH feature; (feature = OGR_L_GetNextFeature(handle));)
            OGR_F_Destroy(feature);
    }
    if (dataset)
        GDALClose(dataset);
    if (messages_gdal_failed(m))
        messages_warn(m,
                      "%s has a feature so large that GDAL, and so QGIS, cannot read it back as it "
                      "is set; a GeoPackage has no such limit: %s",
                      d->label, m->gdal_error);
    messages_gdal_forget(m);
}
