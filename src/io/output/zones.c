#include "io/output/zones.h"

#include "io/result.h"

enum { FIELD_EDGE, FIELD_LAYER, FIELD_FID, FIELD_COUNT };

static const extra_output_field fields[FIELD_COUNT] = {
    {"edge", OFTInteger64}, {"src_layer", OFTString}, {"src_fid", OFTInteger64}};

const extra_output_kind zones_kind = {"zone", "the zones", wkbMultiPolygon, fields, FIELD_COUNT};

/* An edge that could not move has no zone, and gets no feature. */
static bool zones_write_edge(const extra_output *a, const source *s, tsm_job *job, size_t index,
                             messages *m)
{
    edge_zone zone;
    if (!result_zone(job, s, index, &zone, m))
        return false;
    if (OGR_G_IsEmpty(zone.area)) {
        OGR_G_DestroyGeometry(zone.area);
        return true;
    }
    OGRFeatureH feature = extra_output_new_feature(a);
    OGR_F_SetFieldInteger64(feature, a->first_field + FIELD_EDGE, (GIntBig)index);
    OGR_F_SetFieldString(feature, a->first_field + FIELD_LAYER, s->layers[zone.layer].name);
    OGR_F_SetFieldInteger64(feature, a->first_field + FIELD_FID, zone.fid);
    return extra_output_put(a, feature, zone.area, m);
}

bool zones_write(extra_output *a, const source *s, tsm_job *job, messages *m)
{
    if (!a->kind)
        return true;
    bool ok = extra_output_begin(a, s, m);
    size_t edges = (size_t)tsm_job_figure(job, "edges");
    for (size_t i = 0; ok && i < edges; i++)
        ok = zones_write_edge(a, s, job, i, m);
    return ok && extra_output_finish(a, m);
}
