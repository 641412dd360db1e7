#include "io/crs/noding.h"

#include "io/crs/measure.h"
#include "io/geometry.h"
#include "io/result.h"

#include <cpl_string.h>

typedef struct noder {
    tsm_job *job;
    wkb_buffer buffer;
    size_t next_slot;
} noder;

/* Returns the cause of a failure, or NULL. */
typedef const char *(*noder_step)(noder *p, OGRFeatureH feature, int index);

static const char *noder_add(noder *p, OGRFeatureH feature, int index)
{
    const char *cause = geometry_store(OGR_F_GetGeomFieldRef(feature, index),
                                       store_of_job(p->job).add_locked, p->job, &p->buffer);
    OGR_F_SetGeomFieldDirectly(feature, index, NULL);
    return cause;
}

static const char *noder_take_back(noder *p, OGRFeatureH feature, int index)
{
    OGRGeometryH geometry;
    const char *cause = result_geometry(store_of_job(p->job), p->next_slot++, &geometry);
    OGR_F_SetGeomFieldDirectly(feature, index, geometry);
    return cause;
}

/* Calls `step` on every geometry of the columns, always in the same order. */
static bool noder_visit(noder *p, const held_column *columns, size_t count, noder_step step,
                        messages *m)
{
    for (const held_column *c = columns; c < columns + count; c++) {
        for (size_t i = 0; i < c->layer->row_count; i++) {
            OGRFeatureH feature = c->layer->rows[i].feature;
            const char *cause = step(p, feature, c->index);
            if (cause)
                return layer_fail(c->layer, feature, cause, m);
        }
    }
    return true;
}

/* Tells the job how finely to turn arcs into chords, if there are any, and warns of that. */
static bool noder_prepare_arcs(noder *p, const held_column *columns, size_t count,
                               CSLConstList precision, messages *m)
{
    for (const held_column *held = columns; held < columns + count; held++) {
        const column *c = &held->layer->columns[held->index];
        if (!c->has_curves)
            continue;
        messages_warn(m,
                      "the arcs of layer '%s' were stroked to be reprojected, and the tolerance is "
                      "measured from their chords",
                      held->layer->name);
        for (CSLConstList option = precision; option && *option; option++)
            tsm_job_set_options(p->job, *option); /* which the main job has taken */
        if (!measure_inform_job(c->crs, p->job, m))
            return false;
    }
    return true;
}

bool noding_insert_vertices(const held_column *columns, size_t count, CSLConstList precision,
                            messages *m)
{
    noder p = {.job = tsm_job_new()};
    bool ok =
        (p.job || messages_fail(m, "out of memory")) &&
        tsm_job_set_option(p.job, "independent",
                           CSLFetchNameValueDef(precision, "independent", "false")) == TSM_OK &&
        noder_prepare_arcs(&p, columns, count, precision, m) &&
        noder_visit(&p, columns, count, noder_add, m) &&
        (tsm_job_run(p.job) == TSM_OK || messages_fail(m, "%s", tsm_job_error(p.job))) &&
        noder_visit(&p, columns, count, noder_take_back, m);
    tsm_job_free(p.job);
    free(p.buffer.at);
    return ok;
}
