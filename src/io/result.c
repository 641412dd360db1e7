#include "io/result.h"

#include "io/crs/crs.h"
#include "io/crs/measure.h"
#include "io/geometry.h"
#include "io/input/source_files.h"

#include <cpl_string.h>

const char *result_geometry(store geometries, size_t slot, OGRGeometryH *geometry)
{
    const unsigned char *wkb;
    size_t size;
    *geometry = NULL;
    const char *cause = geometries.get(geometries.owner, slot, &wkb, &size);
    if (cause || size == 0)
        return cause;
    copies_put(geometries.results, slot, wkb, size);
    *geometry = geometry_from_wkb(wkb, size);
    return *geometry ? NULL : "GDAL cannot take the new geometry";
}

bool result_is_dropped(store geometries, const layer *l, const row *r)
{
    bool is_dropped = geometries.is_dropped && l->column_count > 0;
    for (int i = 0; is_dropped && i < l->column_count; i++)
        is_dropped = geometries.is_dropped(geometries.owner, r->slot + (size_t)i);
    return is_dropped;
}

bool result_fail(const tsm_job *job, const source *s, messages *m)
{
    size_t slot;
    const source *input;
    for (int i = 0; tsm_job_failed_feature(job, &slot) && (input = input_at(s, i)); i++) {
        int index;
        const row *r = source_find_slot(input, slot, &index);
        if (r)
            return layer_fail(&input->layers[index], r->feature, tsm_job_error(job), m);
    }
    return messages_fail(m, "%s", tsm_job_error(job));
}

static const char *off_band_reason(const tsm_job *job, size_t index)
{
    (void)job, (void)index;
    return "nearer to the input than a negative limit asks";
}

static const struct {
    const char *name, *count_figure;
    tsm_status (*get)(tsm_job *, size_t, size_t *, const unsigned char **, size_t *);
    const char *(*reason)(const tsm_job *, size_t);
} kinds[STRETCH_KINDS] = {
    {"unsmoothed", "unsmoothed_stretches", tsm_job_unsmoothed, tsm_job_unsmoothed_reason},
    {"off_band", "off_band_stretches", tsm_job_off_band, off_band_reason},
    {"removed", "removed_paths", tsm_job_removed, tsm_job_removed_reason},
    {"too_coarse", "too_coarse_stretches", tsm_job_too_coarse, tsm_job_too_coarse_reason}};

const char *result_stretch_name(stretch_kind kind)
{
    return kinds[kind].name;
}

size_t result_stretch_count(const tsm_job *job, stretch_kind kind)
{
    return (size_t)tsm_job_figure(job, kinds[kind].count_figure);
}

bool result_stretch(tsm_job *job, const source *s, stretch_kind kind, size_t index, stretch *out,
                    OGRGeometryH *path, messages *m)
{
    const unsigned char *wkb;
    size_t slot, size;
    *out = (stretch){0};
    const char *name = result_stretch_name(kind);
    if (kinds[kind].get(job, index, &slot, &wkb, &size) != TSM_OK)
        return messages_fail(m, "cannot list the %s stretches: %s", name, tsm_job_error(job));
    OGRGeometryH line = geometry_from_wkb(wkb, size);
    if (!line)
        return messages_fail(m, "cannot list the %s stretches", name);
    const row *owner = source_find_slot(s, slot, &out->layer);
    out->fid = owner ? OGR_F_GetFID(owner->feature) : OGRNullFID;
    int middle = OGR_G_GetPointCount(line) / 2;
    out->x = OGR_G_GetX(line, middle);
    out->y = OGR_G_GetY(line, middle);
    out->length = measure_line(crs_of_source(s), line);
    OGR_G_GetEnvelope(line, &out->box);
    out->reason = kinds[kind].reason(job, index);
    if (path)
        *path = line;
    else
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
    const row *owner = source_find_slot(s, slot, &out->layer);
    if (!owner || owner->is_locked) {
        out->area = OGR_G_CreateGeometry(wkbMultiPolygon);
        return true;
    }
    out->fid = OGR_F_GetFID(owner->feature);
    OGRGeometryH drawn = geometry_from_wkb(wkb, size);
    out->area = drawn ? OGR_G_ForceToMultiPolygon(OGR_G_Buffer(drawn, 0, 1)) : NULL;
    OGR_G_DestroyGeometry(drawn);
    return out->area || messages_fail(m, "cannot make a polygon of the zone of edge %zu", index);
}
