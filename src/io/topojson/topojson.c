#include "io/topojson/topojson.h"

#include "io/attributes.h"
#include "io/crs/crs.h"
#include "io/geometry.h"
#include "io/output/layer_options.h"
#include "io/topojson/properties.h"
#include "io/topojson/topology.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

typedef struct topojson {
    const destination *destination;
    const source *source;
    messages *messages;
    topology topology;
    OGREnvelope box; /* upside down until there is a coordinate */

    json json;
    double step;      /* of the grid; 0 to write the coordinates as they are */
    double corner[2]; /* of the box, in steps */
    size_t next_path;
    int id_field; /* of the layer that is being written, or -1 */
    bool has_fids;
} topojson;

typedef bool (*feature_fn)(topojson *t, const layer *l, OGRFeatureH feature);

static const char *const TYPE_NAMES[] = {[wkbPoint] = "Point",
                                         [wkbLineString] = "LineString",
                                         [wkbPolygon] = "Polygon",
                                         [wkbMultiPoint] = "MultiPoint",
                                         [wkbMultiLineString] = "MultiLineString",
                                         [wkbMultiPolygon] = "MultiPolygon",
                                         [wkbGeometryCollection] = "GeometryCollection"};

static OGRLayerH layer_in_memory(const topojson *t, const layer *l)
{
    return GDALDatasetGetLayer(t->destination->dataset, (int)(l - t->source->layers));
}

/* A layer in memory gives its features by FID, and they may have come in another order. */
static bool layer_visit(topojson *t, const layer *l, feature_fn visit)
{
    OGRLayerH handle = layer_in_memory(t, l);
    bool keeps_fids = layer_options_keep_fids(t->destination, l, t->messages), ok = true;
    size_t count = keeps_fids ? l->row_count : (size_t)OGR_L_GetFeatureCount(handle, TRUE);
    OGR_L_ResetReading(handle);
    t->has_fids = keeps_fids;
    for (size_t i = 0; ok && i < count; i++) {
        OGRFeatureH feature = keeps_fids
                                  ? OGR_L_GetFeature(handle, OGR_F_GetFID(l->rows[i].feature))
                                  : OGR_L_GetNextFeature(handle);
        ok = !feature || visit(t, l, feature);
        OGR_F_Destroy(feature);
    }
    return ok;
}

/* ---- Gathering the paths ---- */

/* Returns the cause of a failure, or NULL. */
static const char *geometry_gather(topojson *t, OGRGeometryH geometry, bool is_ring)
{
    OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (OGR_G_IsEmpty(geometry))
        return NULL;
    if (type > wkbGeometryCollection)
        return CPLSPrintf("TopoJSON has no type %s", OGRGeometryTypeToName(type));
    if (type == wkbLineString)
        return topology_add(&t->topology, geometry, is_ring) ? NULL : "out of memory";
    const char *cause = NULL;
    for (int i = 0; !cause && i < OGR_G_GetGeometryCount(geometry); i++)
        cause = geometry_gather(t, OGR_G_GetGeometryRef(geometry, i), type == wkbPolygon);
    return cause;
}

static bool feature_gather(topojson *t, const layer *l, OGRFeatureH feature)
{
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature);
    if (!geometry || OGR_G_IsEmpty(geometry))
        return true;
    OGREnvelope box;
    OGR_G_GetEnvelope(geometry, &box);
    extent_merge(&t->box, &box);
    const char *cause = geometry_gather(t, geometry, false);
    return !cause || messages_fail(t->messages, "layer '%s': %s", l->name, cause);
}

/* ---- Writing ---- */

/* Writes a position. On a grid it is counted from `from`, in steps, which it then replaces. */
static void position_write(topojson *t, const char *key, triple place, double from[2])
{
    json *j = &t->json;
    json_open(j, key, '[');
    for (int i = 0; i < 2; i++) {
        if (t->step == 0) {
            json_number(j, NULL, place.at[i]);
            continue;
        }
        double steps = round(place.at[i] / t->step);
        json_integer(j, NULL, llround(steps - from[i]));
        from[i] = steps;
    }
    if (!isnan(place.at[2]))
        json_number(j, NULL, place.at[2]);
    json_close(j, ']');
}

/* Writes the nested lists of a geometry that is no collection. Empty parts are left out. */
static void parts_write(topojson *t, const char *key, OGRGeometryH geometry)
{
    OGRwkbGeometryType type = geometry_linear_type(geometry);
    if (type == wkbPoint) {
        position_write(t, key, topology_place(geometry, 0), (double[]){t->corner[0], t->corner[1]});
        return;
    }
    json_open(&t->json, key, '[');
    if (type == wkbLineString) {
        topology_range range = t->topology.paths.at[t->next_path++].references;
        for (size_t i = range.first; i < range.end; i++)
            json_integer(&t->json, NULL, t->topology.references.at[i]);
    }
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        if (!OGR_G_IsEmpty(OGR_G_GetGeometryRef(geometry, i)))
            parts_write(t, NULL, OGR_G_GetGeometryRef(geometry, i));
    }
    json_close(&t->json, ']');
}

/* Writes the members of a geometry object. An empty geometry is a null one. */
static void geometry_write(topojson *t, OGRGeometryH geometry)
{
    json *j = &t->json;
    OGRwkbGeometryType type =
        geometry && !OGR_G_IsEmpty(geometry) ? geometry_linear_type(geometry) : wkbUnknown;
    json_string(j, "type", TYPE_NAMES[type]);
    if (type == wkbUnknown)
        return;
    if (type != wkbGeometryCollection) {
        parts_write(t, OGR_G_GetDimension(geometry) == 0 ? "coordinates" : "arcs", geometry);
        return;
    }
    json_open(j, "geometries", '[');
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); i++) {
        if (OGR_G_IsEmpty(OGR_G_GetGeometryRef(geometry, i)))
            continue;
        json_open(j, NULL, '{');
        geometry_write(t, OGR_G_GetGeometryRef(geometry, i));
        json_close(j, '}');
    }
    json_close(j, ']');
}

static bool feature_write(topojson *t, const layer *l, OGRFeatureH feature)
{
    (void)l;
    json *j = &t->json;
    json_open(j, NULL, '{');
    geometry_write(t, OGR_F_GetGeometryRef(feature));
    if (t->id_field >= 0 && OGR_F_IsFieldSetAndNotNull(feature, t->id_field))
        attribute_write(j, "id", feature, t->id_field);
    else if (t->id_field < 0 && t->has_fids)
        json_integer(j, "id", OGR_F_GetFID(feature));
    properties_write(j, feature);
    json_close(j, '}');
    return true;
}

/* Returns the field that gives the ids of a layer, or -1. */
static int id_field_find(const topojson *t, const layer *l)
{
    const destination_options *o = t->destination->options;
    const char *name = CSLFetchNameValue(o->layer_options, TOPOJSON_ID_OPTION);
    int found = OGR_FD_GetFieldIndex(OGR_L_GetLayerDefn(layer_in_memory(t, l)), name ? name : "id");
    if (name && found < 0)
        messages_warn(t->messages, "layer '%s' has no field '%s' to take its ids from", l->name,
                      name);
    return name || !o->preserves_fids ? found : -1;
}

static void objects_write(topojson *t)
{
    json *j = &t->json;
    json_open(j, "objects", '{');
    for (const layer *l = t->source->layers; l < t->source->layers + t->source->layer_count; l++) {
        t->id_field = id_field_find(t, l);
        json_open(j, destination_layer_name(t->destination, l), '{');
        json_string(j, "type", TYPE_NAMES[wkbGeometryCollection]);
        json_open(j, "geometries", '[');
        layer_visit(t, l, feature_write);
        json_close(j, ']');
        json_close(j, '}');
    }
    json_close(j, '}');
}

static void arcs_write(topojson *t)
{
    const topology *all = &t->topology;
    json_open(&t->json, "arcs", '[');
    for (size_t i = 0; i < all->arcs.count; i++) {
        double from[2] = {t->corner[0], t->corner[1]};
        json_open(&t->json, NULL, '[');
        for (size_t k = all->arcs.at[i].first; k < all->arcs.at[i].end; k++)
            position_write(t, NULL, all->places.triples.at[all->visits.at[k]], from);
        json_close(&t->json, ']');
    }
    json_close(&t->json, ']');
}

/* The format has no CRS. This member is that of GeoJSON's first version, which GDAL reads. */
static void crs_write(topojson *t)
{
    OGRSpatialReferenceH crs = crs_of_source(t->source);
    if (!crs_is_known(crs))
        return;
    if (!crs_is_lonlat(crs))
        messages_warn(t->messages,
                      "%s is in %s, but web maps take TopoJSON for longitude and latitude: give "
                      "-t_srs EPSG:4326, or draw it without a projection",
                      t->destination->label, crs_name(crs));
    const char *authority = OSRGetAuthorityName(crs, NULL), *code = OSRGetAuthorityCode(crs, NULL);
    if (!authority || !code)
        return;
    bool is_wgs84 = EQUAL(authority, "EPSG") && EQUAL(code, "4326");
    json *j = &t->json;
    json_open(j, "crs", '{');
    json_string(j, "type", "name");
    json_open(j, "properties", '{');
    json_string(j, "name",
                is_wgs84 ? "urn:ogc:def:crs:OGC:1.3:CRS84"
                         : CPLSPrintf("urn:ogc:def:crs:%s::%s", authority, code));
    json_close(j, '}');
    json_close(j, '}');
}

/* The format counts steps in 32 bits. Coordinates on a finer grid are written in full. */
static void transform_write(topojson *t)
{
    const OGREnvelope *box = &t->box;
    double step = t->destination->grid;
    json_numbers(&t->json, "bbox", (double[]){box->MinX, box->MinY, box->MaxX, box->MaxY}, 4);
    if (!(step > 0))
        return;
    if (round(fmax(box->MaxX - box->MinX, box->MaxY - box->MinY) / step) > INT32_MAX) {
        messages_warn(t->messages,
                      "%s is not quantized, since the grid of %g has more than 2^31 steps across "
                      "it: a coarser -precision makes a smaller file",
                      t->destination->label, step);
        return;
    }
    t->step = step;
    t->corner[0] = round(box->MinX / step);
    t->corner[1] = round(box->MinY / step);
    json_open(&t->json, "transform", '{');
    json_numbers(&t->json, "scale", (double[]){step, step}, 2);
    json_numbers(&t->json, "translate", (double[]){box->MinX, box->MinY}, 2);
    json_close(&t->json, '}');
}

static bool file_write(topojson *t)
{
    FILE *file = fopen(t->destination->staged, "wb");
    if (!file)
        return false;
    t->json = (json){.file = file, .flat_from = 1, .is_tight = true};
    json_open(&t->json, NULL, '{');
    json_string(&t->json, "type", "Topology");
    crs_write(t);
    if (t->box.MinX <= t->box.MaxX)
        transform_write(t);
    objects_write(t);
    arcs_write(t);
    json_close(&t->json, '}');
    putc('\n', file);
    bool written = !ferror(file);
    return fclose(file) == 0 && written;
}

bool topojson_write(const destination *d, const source *s, messages *m)
{
    if (!(d->format.traits & FORMAT_TOPOJSON))
        return true;
    topojson t = {.destination = d, .source = s, .messages = m};
    t.box = (OGREnvelope){.MinX = INFINITY, .MaxX = -INFINITY, .MinY = INFINITY, .MaxY = -INFINITY};
    bool ok = true;
    for (int i = 0; ok && i < s->layer_count; i++)
        ok = layer_visit(&t, &s->layers[i], feature_gather);
    ok = ok && (topology_cut(&t.topology) || messages_fail(m, "out of memory")) &&
         (file_write(&t) || messages_fail_errno(m, "cannot write %s", d->label));
    topology_free(&t.topology);
    return ok;
}
