#include "io/tiles/level.h"

#include "io/crs/mercator.h"
#include "io/geometry.h"
#include "io/output/write.h"
#include "io/result.h"

#include <cpl_string.h>

/* The geometries that are ready for the tiler, as the owner of a store. */
typedef struct ready {
    OGRGeometryH *geometries; /* by slot */
    wkb_buffer buffer;
} ready;

static const char *ready_get(void *owner, size_t slot, const unsigned char **wkb, size_t *size)
{
    ready *r = owner;
    const char *cause = geometry_to_wkb(r->geometries[slot], &r->buffer);
    *wkb = r->buffer.at;
    *size = r->buffer.count;
    return cause;
}

static OGRGeometryH geometry_replace(OGRGeometryH old, OGRGeometryH fresh)
{
    OGR_G_DestroyGeometry(old);
    return fresh;
}

/* Returns the part of a valid geometry that is in the world's square, and destroys the rest. */
static OGRGeometryH geometry_clip(OGRGeometryH geometry, tile_grid grid)
{
    OGREnvelope box;
    OGR_G_GetEnvelope(geometry, &box);
    if (mercator_holds(box, -grid.step / 2))
        return geometry;
    OGRGeometryH world = mercator_world();
    OGRGeometryH inside = geometry_replace(world, OGR_G_Intersection(geometry, world));
    if (inside && geometry_linear_type(geometry) != wkbGeometryCollection)
        inside = geometry_replace(inside, OGR_G_RemoveLowerDimensionSubGeoms(inside));
    if (inside && OGR_G_GetDimension(inside) < OGR_G_GetDimension(geometry))
        inside = geometry_replace(inside, NULL);
    return geometry_replace(geometry, inside);
}

/* The tiler leaves an invalid polygon out of every tile that would cut it, without a word. */
static OGRGeometryH geometry_make_tileable(OGRGeometryH geometry, level *z)
{
    invalid_polygon fault;
    if (geometry && validity_find_fault(geometry, &fault)) {
        OGR_G_DestroyGeometry(fault.rings);
        geometry = geometry_replace(geometry, validity_repair(geometry));
        z->repaired_count++;
    }
    return geometry ? geometry_clip(geometry, z->grid) : NULL;
}

static bool level_prepare(level *z, store results, OGRGeometryH *geometries, const source *s,
                          messages *m)
{
    for (size_t slot = 0; slot < s->end_slot; slot++) {
        if (result_geometry(results, slot, &geometries[slot]))
            return result_fail(results.owner, s, m);
        if (geometries[slot])
            OGR_G_FlattenTo2D(geometries[slot]);
    }
    if (!clips_insert(geometries, s->end_slot, z->grid, &z->clips))
        return messages_fail(m, "out of memory");
    for (size_t slot = 0; slot < s->end_slot; slot++)
        geometries[slot] = geometry_make_tileable(geometries[slot], z);
    return !messages_gdal_failed(m) || messages_fail(m, "cannot prepare zoom %d", z->zoom);
}

/* The tiler joins layers of one name, each with its own zooms. */
static bool level_write_layers(const level *z, ready *r, destination *d, const source *s,
                               messages *m)
{
    const destination_options *given = d->options;
    destination_options own = *given;
    own.layer_options = CSLDuplicate(given->layer_options);
    own.layer_options = CSLSetNameValue(own.layer_options, "MINZOOM", CPLSPrintf("%d", z->zoom));
    own.layer_options = CSLSetNameValue(own.layer_options, "MAXZOOM", CPLSPrintf("%d", z->zoom));
    d->options = &own;
    bool ok = write_layers(d, s, (store){.owner = r, .get = ready_get}, GDALDummyProgress, NULL, m);
    d->options = given;
    CSLDestroy(own.layer_options);
    return ok;
}

bool level_write(level *z, store results, destination *d, const source *s, messages *m)
{
    ready r = {.geometries = tsm_alloc_zeroed(s->end_slot, sizeof(OGRGeometryH))};
    if (!r.geometries)
        return messages_fail(m, "out of memory");
    bool ok = level_prepare(z, results, r.geometries, s, m) && level_write_layers(z, &r, d, s, m);
    for (size_t slot = 0; slot < s->end_slot; slot++)
        OGR_G_DestroyGeometry(r.geometries[slot]);
    free(r.geometries);
    free(r.buffer.at);
    return ok;
}
