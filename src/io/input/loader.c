#include "io/input/loader.h"

#include <cpl_conv.h>

/* Turns arcs into chords, if the store takes no curves. */
static bool loader_stroke(loader *ld, OGRFeatureH feature, int index)
{
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, index);
    if (!geometry || ld->geometries.takes_curves || !OGR_G_HasCurveGeometry(geometry, FALSE))
        return true;
    geometry = OGR_G_GetLinearGeometry(geometry, 0, NULL);
    OGR_F_SetGeomFieldDirectly(feature, index, geometry);
    ld->stroked_count++;
    return geometry != NULL;
}

/* Notes an invalid polygon, and repairs it, as far as the options ask for either. */
static bool loader_check(loader *ld, source *s, const layer *l, OGRFeatureH feature, int index)
{
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, index);
    invalid_polygon found;
    if (!geometry || !s->options.checks_validity || !validity_find_fault(geometry, &found))
        return true;
    OGRGeometryH repaired = s->options.makes_valid ? validity_repair(geometry) : NULL;
    if (repaired && OGR_G_IsMeasured(geometry))
        messages_warn(ld->messages, "layer '%s': repaired polygons have an M of 0", l->name);
    if (repaired)
        OGR_F_SetGeomFieldDirectly(feature, index, repaired);
    found.slot = ld->next_slot;
    found.is_repaired = repaired != NULL;
    if (TSM_PUSH(s->invalid, found))
        return true;
    OGR_G_DestroyGeometry(found.rings);
    return false;
}

/* Moves one geometry from its feature to the store. Returns the cause of a failure, or NULL. */
static const char *loader_add_geometry(loader *ld, source *s, layer *l, OGRFeatureH feature,
                                       int index, bool is_locked)
{
    if (!loader_stroke(ld, feature, index))
        return "cannot turn its curves into lines";
    if (!loader_check(ld, s, l, feature, index))
        return "out of memory";
    OGRGeometryH geometry = OGR_F_GetGeomFieldRef(feature, index);
    const store *to = &ld->geometries;
    store_add_fn add = s->options.is_barrier ? to->add_barrier
                       : is_locked           ? to->add_locked
                                             : to->add;
    const char *cause = geometry_store(geometry, add, to->owner, &ld->buffer);
    if (geometry && !cause)
        column_observe(&l->columns[index], geometry);
    OGR_F_SetGeomFieldDirectly(feature, index, NULL);
    if (cause)
        return cause;
    copies_put(to->inputs, ld->next_slot, ld->buffer.at, ld->buffer.count);
    s->end_slot = ++ld->next_slot;
    return NULL;
}

/* Gives the row's own tolerance to its geometries. With 0, the job locks them. */
static bool loader_set_tolerance(loader *ld, source *s, const layer *l, row *r)
{
    for (size_t slot = r->slot; slot < ld->next_slot; slot++) {
        const char *cause = ld->geometries.set_tolerance(ld->geometries.owner, slot, r->tolerance);
        if (cause)
            return layer_fail(l, r->feature, cause, ld->messages);
    }
    r->is_locked |= r->tolerance && CPLAtof(r->tolerance) == 0;
    s->common_count += !r->tolerance && !r->is_locked && l->column_count > 0;
    CPLFree(r->tolerance);
    r->tolerance = NULL;
    return true;
}

bool loader_add_row(loader *ld, source *s, layer *l, row *r)
{
    r->slot = ld->next_slot;
    size_t invalid_count = s->invalid.count;
    for (int i = 0; i < l->column_count; i++) {
        const char *cause = loader_add_geometry(ld, s, l, r->feature, i, r->is_locked);
        if (!cause)
            continue;
        /* What the store has taken of the row cannot be taken back. */
        if (!(i == 0 ? layer_skip : layer_fail)(l, r->feature, cause, ld->messages))
            return false;
        if (s->invalid.count > invalid_count)
            OGR_G_DestroyGeometry(s->invalid.at[--s->invalid.count].rings);
        row_drop(r);
        return true;
    }
    if (s->options.tolerance_field && !loader_set_tolerance(ld, s, l, r))
        return false;
    s->locked_count += r->is_locked;
    return true;
}

bool loader_add_source(loader *ld, source *s)
{
    for (layer *l = s->layers; l < s->layers + s->layer_count; l++) {
        for (int i = 0; i < l->column_count; i++)
            column_forget(&l->columns[i]);
        for (size_t i = 0; i < l->row_count; i++) {
            if (!loader_add_row(ld, s, l, &l->rows[i]))
                return false;
        }
        layer_compact(l);
    }
    return true;
}

void loader_close(loader *ld)
{
    if (ld->stroked_count)
        messages_warn(ld->messages,
                      "curved geometries (%zu) were stroked into lines first, and the tolerance "
                      "is measured from those",
                      ld->stroked_count);
    free(ld->buffer.at);
}
