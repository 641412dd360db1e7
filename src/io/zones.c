#include "io/zones.h"

#include "io/guard.h"
#include "io/path.h"
#include "io/result.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>

enum { FIELD_EDGE, FIELD_LAYER, FIELD_FID, FIELD_COUNT };

static char layer_name[] = "zone";

bool zones_cover_file(const zone_file *z, const char *name)
{
    char *path = z->options.name && name ? path_resolve(name) : NULL;
    bool covered = path && destination_covers_file(&z->destination, &z->view, path);
    CPLFree(path);
    return covered;
}

bool zones_plan(zone_file *z, const char *name, const source *s, const destination *output,
                messages *m)
{
    if (!name)
        return true;
    *z = (zone_file){.options = {.name = name, .overwrite = output->options->overwrite},
                     .layer = {.name = layer_name},
                     .view = *s};
    z->view.layers = &z->layer;
    z->view.layer_count = 1;
    destination *d = &z->destination;
    if (guard_covers_file(s, name) || path_is_same(name, s->name))
        return messages_fail(m, "the zones %s would replace a file of the source", name);
    if (!destination_plan(d, &z->options, &z->view, m))
        return false;
    if (d->kind == DESTINATION_DATABASE)
        return messages_fail(m, "-zone takes a file, not a database");
    if (destination_covers_file(output, s, d->path) || zones_cover_file(z, output->path))
        return messages_fail(m, "the zones %s would replace a file of the output", name);
    return destination_reserve(d, m);
}

/* All the source's layers share one. */
static OGRSpatialReferenceH source_crs(const source *s)
{
    for (int i = 0; i < s->layer_count; i++)
        for (int j = 0; j < s->layers[i].column_count; j++)
            if (s->layers[i].columns[j].crs)
                return s->layers[i].columns[j].crs;
    return NULL;
}

static OGRLayerH zones_create_layer(const destination *d, const source *s)
{
    static const char *const names[FIELD_COUNT] = {"edge", "src_layer", "src_fid"};
    char **options = CSLTokenizeString(d->format.layer_defaults);
    OGRLayerH created =
        GDALDatasetCreateLayer(d->dataset, layer_name, source_crs(s), wkbMultiPolygon, options);
    CSLDestroy(options);
    for (int i = 0; created && i < FIELD_COUNT; i++) {
        OGRFieldDefnH field = OGR_Fld_Create(names[i], i == FIELD_LAYER ? OFTString : OFTInteger64);
        if (OGR_L_CreateField(created, field, TRUE) != OGRERR_NONE)
            created = NULL;
        OGR_Fld_Destroy(field);
    }
    return created;
}

/* An edge that could not move has no zone, and gets no feature. */
static bool zones_write_edge(const destination *d, OGRLayerH written, const source *s, tsm_job *job,
                             size_t index, messages *m)
{
    edge_zone zone;
    if (!result_zone(job, s, index, &zone, m))
        return false;
    if (OGR_G_IsEmpty(zone.area)) {
        OGR_G_DestroyGeometry(zone.area);
        return true;
    }
    OGRFeatureH feature = OGR_F_Create(OGR_L_GetLayerDefn(written));
    int first = OGR_F_GetFieldCount(feature) - FIELD_COUNT; /* some formats bring their own */
    OGR_F_SetFieldInteger64(feature, first + FIELD_EDGE, (GIntBig)index);
    OGR_F_SetFieldString(feature, first + FIELD_LAYER, s->layers[zone.layer].name);
    OGR_F_SetFieldInteger64(feature, first + FIELD_FID, zone.fid);
    OGR_F_SetGeometryDirectly(feature, zone.area);
    errno = 0;
    OGRErr status = OGR_L_CreateFeature(written, feature);
    bool ok = !destination_errno_is_disk() || messages_fail_errno(m, "cannot write %s", d->label);
    OGR_F_Destroy(feature);
    return ok && ((status == OGRERR_NONE && !messages_gdal_failed(m)) ||
                  messages_fail(m, "cannot write a zone to %s", d->label));
}

bool zones_write(zone_file *z, const source *s, tsm_job *job, messages *m)
{
    destination *d = &z->destination;
    if (!z->options.name)
        return true;
    if (!destination_open(d, &z->view, m) || !destination_begin(d, &z->view, m))
        return false;
    OGRLayerH written = zones_create_layer(d, s);
    if (!written || messages_gdal_failed(m))
        return messages_fail(m, "cannot create layer '%s' in %s", layer_name, d->label);
    size_t edges = (size_t)tsm_job_figure(job, "edges");
    for (size_t i = 0; i < edges; i++) {
        if (!zones_write_edge(d, written, s, job, i, m))
            return false;
    }
    return destination_end_layer(d, written, m) && destination_finish(d, &z->view, m);
}

bool zones_publish(zone_file *z, messages *m)
{
    return !z->options.name || destination_publish(&z->destination, m);
}

void zones_close(zone_file *z)
{
    destination_close(&z->destination);
}
