#include "io/input/source.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>
#include <ogr_srs_api.h>

void source_close(source *s)
{
    for (int i = 0; i < s->layer_count; i++)
        layer_free(&s->layers[i]);
    CPLFree(s->layers);
    for (int i = 0; i < s->barrier_count; i++)
        source_close(&s->barriers[i]);
    CPLFree(s->barriers);
    for (size_t i = 0; i < s->others.count; i++)
        GDALClose(s->others.at[i]);
    free(s->others.at);
    CSLDestroy(s->files);
    CPLFree(s->statement);
    CPLFree(s->condition);
    invalid_list_free(&s->invalid);
    if (s->result)
        GDALDatasetReleaseResultSet(s->dataset, s->result);
    if (s->dataset)
        GDALClose(s->dataset);
    if (s->given)
        OSRRelease(s->given);
    if (s->target)
        OSRRelease(s->target);
    *s = (source){0};
}

const row *source_find_slot(const source *s, size_t slot, int *layer_index)
{
    for (int i = 0; i < s->layer_count; i++) {
        const row *r = layer_find_slot(&s->layers[i], slot);
        if (r) {
            *layer_index = i;
            return r;
        }
    }
    return NULL;
}

OGREnvelope source_extent(const source *s)
{
    OGREnvelope all = {.MinX = INFINITY, .MaxX = -INFINITY, .MinY = INFINITY, .MaxY = -INFINITY};
    for (const layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++) {
            if (l->columns[i].has_extent)
                extent_merge(&all, &l->columns[i].extent);
        }
    }
    return all.MinX <= all.MaxX ? all : (OGREnvelope){0};
}

bool source_is_format(const source *s, const char *driver_name)
{
    return EQUAL(GDALGetDriverShortName(s->driver), driver_name);
}
