#include "io/output/extra_output.h"

#include "io/crs/crs.h"
#include "io/filesystem/path.h"
#include "io/input/source_files.h"
#include "io/output/output.h"
#include "io/winding.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>

bool extra_output_covers_file(const extra_output *a, const char *name)
{
    char *path = a->kind && name ? path_resolve(name) : NULL;
    bool covered = path && output_covers_file(&a->destination, &a->view, path);
    CPLFree(path);
    return covered;
}

bool extra_output_plan(extra_output *a, const extra_output_kind *kind, const char *name,
                       const source *s, const destination *output, messages *m)
{
    if (!name)
        return true;
    *a = (extra_output){.kind = kind,
                        .options = {.name = name,
                                    .overwrite = output->options->overwrite,
                                    .update = output->options->update},
                        .layer = {.name = CPLStrdup(kind->layer_name)},
                        .view = *s};
    a->view.layers = &a->layer;
    a->view.layer_count = 1;
    destination *d = &a->destination;
    if (inputs_own_file(s, name) || path_is_same(name, s->name))
        return messages_fail(m, "%s %s would replace a file of the source", kind->title, name);
    if (!output_plan(d, &a->options, &a->view, m))
        return false;
    if (d->kind == DESTINATION_DATABASE || d->virtual.kind == VIRTUAL_STDOUT)
        return messages_fail(m, "-%s takes a file, not %s", kind->layer_name,
                             d->virtual.kind ? "standard output" : "a database");
    if (output_covers_file(output, s, destination_path(d)) ||
        extra_output_covers_file(a, destination_path(output)))
        return messages_fail(m, "%s %s would replace a file of the output", kind->title, name);
    return output_reserve(d, &a->view, m);
}

static OGRLayerH extra_output_create_layer(const extra_output *a, const source *s)
{
    const extra_output_kind *kind = a->kind;
    char **options = CSLTokenizeString(a->destination.format.layer_defaults);
    if (format_has_layer_option(&a->destination.format, "ENCODING"))
        options = CSLSetNameValue(options, "ENCODING", "UTF-8");
    OGRLayerH created = GDALDatasetCreateLayer(a->destination.dataset, kind->layer_name,
                                               crs_of_source(s), kind->type, options);
    CSLDestroy(options);
    for (int i = 0; created && i < kind->field_count; i++) {
        OGRFieldDefnH field = OGR_Fld_Create(kind->fields[i].name, kind->fields[i].type);
        if (OGR_L_CreateField(created, field, TRUE) != OGRERR_NONE)
            created = NULL;
        OGR_Fld_Destroy(field);
    }
    return created;
}

/* Starts a transaction, for speed, and removes the layer that is to be replaced. */
static bool extra_output_clear(extra_output *a, messages *m)
{
    destination *d = &a->destination;
    d->in_transaction = GDALDatasetTestCapability(d->dataset, ODsCTransactions) &&
                        GDALDatasetStartTransaction(d->dataset, FALSE) == OGRERR_NONE;
    OGRLayerH old = destination_old_layer(d, &a->layer);
    for (int i = 0; old && i < GDALDatasetGetLayerCount(d->dataset); i++) {
        if (GDALDatasetGetLayer(d->dataset, i) == old)
            return GDALDatasetDeleteLayer(d->dataset, i) == OGRERR_NONE ||
                   messages_fail(m, "cannot replace layer '%s' of %s", a->layer.name, d->label);
    }
    return true;
}

bool extra_output_begin(extra_output *a, const source *s, messages *m)
{
    destination *d = &a->destination;
    if (!output_open(d, &a->view, m) || !extra_output_clear(a, m))
        return false;
    a->layer.handle = extra_output_create_layer(a, s);
    if (!a->layer.handle || messages_gdal_failed(m))
        return messages_fail(m, "cannot create layer '%s' in %s", a->layer.name, d->label);
    a->first_field =
        OGR_FD_GetFieldCount(OGR_L_GetLayerDefn(a->layer.handle)) - a->kind->field_count;
    return true;
}

OGRFeatureH extra_output_new_feature(const extra_output *a)
{
    return OGR_F_Create(OGR_L_GetLayerDefn(a->layer.handle));
}

bool extra_output_put(const extra_output *a, OGRFeatureH feature, OGRGeometryH geometry,
                      messages *m)
{
    const char *label = a->destination.label;
    if (a->destination.format.traits & FORMAT_CLOCKWISE)
        winding_orient(geometry);
    OGR_F_SetGeometryDirectly(feature, geometry);
    errno = 0;
    OGRErr status = OGR_L_CreateFeature(a->layer.handle, feature);
    bool ok = !destination_errno_is_disk() || messages_fail_errno(m, "cannot write %s", label);
    OGR_F_Destroy(feature);
    return ok && ((status == OGRERR_NONE && !messages_gdal_failed(m)) ||
                  messages_fail(m, "cannot write %s to %s", a->kind->title, label));
}

bool extra_output_finish(extra_output *a, messages *m)
{
    return output_end_layer(&a->destination, &a->layer, m) &&
           output_finish(&a->destination, &a->view, m);
}

bool extra_output_publish(extra_output *a, messages *m)
{
    return !a->kind || output_publish(&a->destination, m);
}

void extra_output_close(extra_output *a)
{
    output_close(&a->destination);
    CPLFree(a->layer.name);
    *a = (extra_output){0};
}
