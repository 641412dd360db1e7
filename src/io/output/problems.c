#include "io/output/problems.h"

#include "io/result.h"

enum { FIELD_LAYER, FIELD_FID, FIELD_KIND, FIELD_REASON, FIELD_X, FIELD_Y, FIELD_COUNT };

static const extra_output_field fields[FIELD_COUNT] = {
    {"src_layer", OFTString}, {"src_fid", OFTInteger64},
    {"kind", OFTString},      {"reason", OFTString},
    {"x", OFTReal},           {"y", OFTReal}};

const extra_output_kind problems_kind = {"problems", "the problems", wkbMultiLineString, fields,
                                         FIELD_COUNT};

/* Takes over the lines. */
static bool problem_put(const extra_output *a, const source *s, const char *kind,
                        const stretch *where, OGRGeometryH lines, messages *m)
{
    OGRFeatureH feature = extra_output_new_feature(a);
    int first = a->first_field;
    OGR_F_SetFieldString(feature, first + FIELD_LAYER, s->layers[where->layer].name);
    OGR_F_SetFieldInteger64(feature, first + FIELD_FID, where->fid);
    OGR_F_SetFieldString(feature, first + FIELD_KIND, kind);
    OGR_F_SetFieldString(feature, first + FIELD_REASON, where->reason);
    OGR_F_SetFieldDouble(feature, first + FIELD_X, where->x);
    OGR_F_SetFieldDouble(feature, first + FIELD_Y, where->y);
    return extra_output_put(a, feature, OGR_G_ForceToMultiLineString(lines), m);
}

static bool problems_write_invalid(const extra_output *a, const source *s, const invalid_polygon *f,
                                   messages *m)
{
    stretch where = {.x = f->x, .y = f->y, .reason = f->reason};
    where.fid = OGR_F_GetFID(source_find_slot(s, f->slot, &where.layer)->feature);
    return problem_put(a, s, f->is_repaired ? "repaired" : "invalid", &where, OGR_G_Clone(f->rings),
                       m);
}

static bool problems_write_stretches(const extra_output *a, const source *s, tsm_job *job,
                                     stretch_kind kind, messages *m)
{
    for (size_t i = 0; i < result_stretch_count(job, kind); i++) {
        stretch where;
        OGRGeometryH line;
        if (!result_stretch(job, s, kind, i, &where, &line, m) ||
            !problem_put(a, s, result_stretch_name(kind), &where, line, m))
            return false;
    }
    return true;
}

bool problems_write(extra_output *a, const source *s, tsm_job *job, messages *m)
{
    if (!a->kind)
        return true;
    bool ok = extra_output_begin(a, s, m);
    for (size_t i = 0; ok && i < s->invalid.count; i++)
        ok = problems_write_invalid(a, s, &s->invalid.at[i], m);
    for (stretch_kind kind = 0; ok && kind < STRETCH_KINDS; kind++)
        ok = problems_write_stretches(a, s, job, kind, m);
    return ok && extra_output_finish(a, m);
}
