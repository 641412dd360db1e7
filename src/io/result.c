#include "io/result.h"

static OGRGeometryH geometry_from_wkb(const unsigned char *wkb, size_t size)
{
    OGRGeometryH geometry = NULL;
#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 3, 0)
    OGR_G_CreateFromWkbEx(wkb, NULL, &geometry, size);
#else
    OGR_G_CreateFromWkb(wkb, NULL, &geometry, size > INT_MAX ? -1 : (int)size);
#endif
    return geometry;
}

const char *result_geometry(store geometries, size_t slot, OGRGeometryH *geometry)
{
    const unsigned char *wkb;
    size_t size;
    *geometry = NULL;
    const char *cause = geometries.get(geometries.owner, slot, &wkb, &size);
    if (cause || size == 0)
        return cause;
    *geometry = geometry_from_wkb(wkb, size);
    return *geometry ? NULL : "GDAL cannot take the new geometry";
}

static void slot_find_owner(const source *s, size_t slot, int *layer_index, GIntBig *fid)
{
    for (int i = 0; i < s->layer_count; i++) {
        const row *r = layer_find_slot(&s->layers[i], slot);
        if (r) {
            *layer_index = i;
            *fid = OGR_F_GetFID(r->feature);
        }
    }
}

const char *result_stretch_name(stretch_kind kind)
{
    return kind == STRETCH_OFF_BAND ? "off_band" : "unsmoothed";
}

bool result_stretch(tsm_job *job, const source *s, stretch_kind kind, size_t index, stretch *out,
                    messages *m)
{
    const unsigned char *wkb;
    size_t slot, size;
    *out = (stretch){.fid = OGRNullFID};
    const char *name = result_stretch_name(kind);
    tsm_status status = kind == STRETCH_OFF_BAND
                            ? tsm_job_off_band(job, index, &slot, &wkb, &size)
                            : tsm_job_unsmoothed(job, index, &slot, &wkb, &size);
    if (status != TSM_OK)
        return messages_fail(m, "cannot list the %s stretches: %s", name, tsm_job_error(job));
    OGRGeometryH line = geometry_from_wkb(wkb, size);
    if (!line)
        return messages_fail(m, "cannot list the %s stretches", name);
    slot_find_owner(s, slot, &out->layer, &out->fid);
    int middle = OGR_G_GetPointCount(line) / 2;
    out->x = OGR_G_GetX(line, middle);
    out->y = OGR_G_GetY(line, middle);
    out->length = OGR_G_Length(line);
    OGR_G_GetEnvelope(line, &out->box);
    OGR_G_DestroyGeometry(line);
    return true;
}

bool result_zone(tsm_job *job, const source *s, size_t index, edge_zone *out, messages *m)
{
    const unsigned char *wkb;
    size_t slot, size;
    *out = (edge_zone){.fid = OGRNullFID};
    if (tsm_job_zone(job, index, &slot, &wkb, &size) != TSM_OK)
        return messages_fail(m, "cannot draw the zones: %s", tsm_job_error(job));
    slot_find_owner(s, slot, &out->layer, &out->fid);
    OGRGeometryH drawn = geometry_from_wkb(wkb, size);
    out->area = drawn ? OGR_G_ForceToMultiPolygon(OGR_G_Buffer(drawn, 0, 1)) : NULL;
    OGR_G_DestroyGeometry(drawn);
    return out->area || messages_fail(m, "cannot make a polygon of the zone of edge %zu", index);
}
