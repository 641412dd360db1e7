#include "io/input/loader.h"

#include "io/input/locks.h"

static bool intake_stroke(intake *in, OGRFeatureH feature, int index)
{
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, index);
    if (!geometry || in->geometries.takes_curves || !OGR_G_HasCurveGeometry(geometry, FALSE))
        return true;
    geometry = OGR_G_GetLinearGeometry(geometry, 0, NULL);
    OGR_F_SetGeomFieldDirectly(feature, index, geometry);
    in->stroked_count++;
    return geometry != NULL;
}

static bool intake_check(intake *in, source *s, const layer *l, OGRFeatureH feature, int index)
{
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, index);
    flaw found;
    if (!geometry || !s->options.checks_validity || !validity_find_flaw(geometry, &found))
        return true;
    OGRGeometryH repaired = s->options.makes_valid ? validity_repair(geometry) : NULL;
    if (repaired && OGR_G_IsMeasured(geometry))
        messages_warn(in->messages, "layer '%s': repaired polygons have an M of 0", l->name);
    if (repaired)
        OGR_F_SetGeomFieldDirectly(feature, index, repaired);
    found.slot = in->next_slot;
    found.is_repaired = repaired != NULL;
    if (TSM_PUSH(s->flaws, found))
        return true;
    OGR_G_DestroyGeometry(found.rings);
    return false;
}

/* Returns the cause of a failure, or NULL. */
static const char *intake_geometry(intake *in, source *s, layer *l, OGRFeatureH feature, int index,
                                   bool is_locked)
{
    if (!intake_stroke(in, feature, index))
        return "cannot turn its curves into lines";
    if (!intake_check(in, s, l, feature, index))
        return "out of memory";
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, index);
    const char *cause = geometry_store(geometry, in->geometries, is_locked, &in->buffer);
    if (geometry && !cause)
        column_observe(&l->columns[index], geometry);
    if (s->options.is_barrier && !cause)
        s->vertex_count += geometry_count_vertices(geometry);
    OGR_F_SetGeomFieldDirectly(feature, index, NULL);
    s->end_slot = ++in->next_slot;
    return cause;
}

bool intake_row(intake *in, source *s, layer *l, row *r)
{
    bool is_locked = locks_hold(s, l, r);
    s->locked_count += is_locked;
    r->slot = in->next_slot;
    for (int i = 0; i < l->column_count; i++) {
        const char *cause = intake_geometry(in, s, l, r->feature, i, is_locked);
        if (cause)
            return layer_fail(l, r->feature, cause, in->messages);
    }
    return true;
}

bool intake_source(intake *in, source *s)
{
    for (layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++)
            column_forget(&l->columns[i]);
        for (size_t i = 0; i < l->row_count; i++) {
            if (!intake_row(in, s, l, &l->rows[i]))
                return false;
        }
    }
    return true;
}

void intake_close(intake *in)
{
    if (in->stroked_count)
        messages_warn(in->messages,
                      "curved geometries (%zu) were stroked into lines first, and the tolerance "
                      "is measured from those",
                      in->stroked_count);
    free(in->buffer.at);
}
