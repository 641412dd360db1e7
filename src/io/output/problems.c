#include "io/output/problems.h"

enum { FIELD_LAYER, FIELD_FID, FIELD_KIND, FIELD_REASON, FIELD_X, FIELD_Y, FIELD_COUNT };

static const extra_output_field fields[FIELD_COUNT] = {
    {"src_layer", OFTString}, {"src_fid", OFTInteger64},
    {"kind", OFTString},      {"reason", OFTString},
    {"x", OFTReal},           {"y", OFTReal}};

const extra_output_kind problems_kind = {"problems", "the problems", wkbMultiLineString, fields,
                                         FIELD_COUNT};

static bool problems_visit_invalid(const source *s, problem_fn take, void *data)
{
    for (size_t i = 0; i < s->invalid.count; i++) {
        const invalid_polygon *f = &s->invalid.at[i];
        stretch where = {.x = f->x, .y = f->y, .reason = f->reason};
        where.fid = OGR_F_GetFID(source_find_slot(s, f->slot, &where.layer)->feature);
        if (!take(data, f->is_repaired ? "repaired" : "invalid", &where, OGR_G_Clone(f->rings)))
            return false;
    }
    return true;
}

static bool problems_visit_stretches(const source *s, tsm_job *job, stretch_kind kind,
                                     problem_fn take, void *data, messages *m)
{
    for (size_t i = 0; i < result_stretch_count(job, kind); i++) {
        stretch where;
        OGRGeometryH line;
        if (!result_stretch(job, s, kind, i, &where, &line, m) ||
            !take(data, result_stretch_name(kind), &where, line))
            return false;
    }
    return true;
}

bool problems_visit(const source *s, tsm_job *job, problem_fn take, void *data, messages *m)
{
    bool ok = problems_visit_invalid(s, take, data);
    for (stretch_kind kind = 0; ok && kind < STRETCH_KINDS; kind++)
        ok = problems_visit_stretches(s, job, kind, take, data, m);
    return ok;
}

typedef struct problem_writer {
    const extra_output *output;
    const source *source;
    messages *messages;
} problem_writer;

static bool problem_put(void *data, const char *kind, const stretch *where, OGRGeometryH lines)
{
    const problem_writer *w = data;
    OGRFeatureH feature = extra_output_new_feature(w->output);
    int first = w->output->first_field;
    OGR_F_SetFieldString(feature, first + FIELD_LAYER, w->source->layers[where->layer].name);
    OGR_F_SetFieldInteger64(feature, first + FIELD_FID, where->fid);
    OGR_F_SetFieldString(feature, first + FIELD_KIND, kind);
    OGR_F_SetFieldString(feature, first + FIELD_REASON, where->reason);
    OGR_F_SetFieldDouble(feature, first + FIELD_X, where->x);
    OGR_F_SetFieldDouble(feature, first + FIELD_Y, where->y);
    return extra_output_put(w->output, feature, OGR_G_ForceToMultiLineString(lines), w->messages);
}

bool problems_write(extra_output *a, const source *s, tsm_job *job, messages *m)
{
    return !a->kind || (extra_output_begin(a, s, m) &&
                        problems_visit(s, job, problem_put, &(problem_writer){a, s, m}, m) &&
                        extra_output_finish(a, m));
}
