/* Topology as GEOS sees it: validity, DE-9IM relations and faces. */
#include <string.h>

#include "oracle.h"

static bool is_collection(const GEOSGeometry *feature)
{
    return GEOSGeomTypeId(feature) == GEOS_GEOMETRYCOLLECTION;
}

bool validity_is_kept(trial *t)
{
    for (size_t i = 0; i < t->input->feature_count; i++) {
        const GEOSGeometry *old = t->input->features[i], *new = t->output->features[i];
        if (GEOSisValid(old) != 1)
            continue;
        if (GEOSisValid(new) != 1) {
            char *reason = GEOSisValidReason(new);
            complain(t, "feature %zu is no longer valid: %s", i, reason);
            GEOSFree(reason);
            return false;
        }
        if (!is_collection(old) && GEOSisSimple(old) == 1 && GEOSisSimple(new) != 1)
            return complain(t, "feature %zu is no longer simple", i);
    }
    return true;
}

/* DE-9IM is not defined for the others. The oracles on paths cover them. */
static bool can_be_related(const GEOSGeometry *feature)
{
    return !is_collection(feature) && GEOSisValid(feature) == 1;
}

static bool relation_is_kept(trial *t, size_t i, size_t j)
{
    char *old = GEOSRelate(t->reference.features[i], t->reference.features[j]);
    char *new = GEOSRelate(t->output->features[i], t->output->features[j]);
    bool kept = old && new &&strcmp(old, new) == 0;
    if (!kept)
        complain(t, "features %zu and %zu were %s and are %s", i, j, old ? old : "unrelatable",
                 new ? new : "unrelatable");
    GEOSFree(old);
    GEOSFree(new);
    return kept;
}

bool relations_are_kept(trial *t)
{
    for (size_t i = 0; i < t->input->feature_count; i++) {
        if (!can_be_related(t->input->features[i]))
            continue;
        for (size_t j = 0; j < i; j++)
            if (can_be_related(t->input->features[j]) && !relation_is_kept(t, j, i))
                return false;
    }
    return true;
}

static GEOSGeometry *linework_of(const layer *source)
{
    GEOSGeometry *lines[source->path_count + 1];
    unsigned count = 0;
    for (size_t i = 0; i < source->path_count; i++)
        if (path_length(&source->paths[i]) > 0)
            lines[count++] = path_to_geos(&source->paths[i]);
    return GEOSGeom_createCollection(GEOS_MULTILINESTRING, lines, count);
}

/* The bounded faces that the linework cuts the plane into, or -1. */
static int face_count(const layer *source)
{
    GEOSGeometry *linework = linework_of(source);
    GEOSGeometry *noded = GEOSUnaryUnion(linework);
    GEOSGeometry *faces = noded ? GEOSPolygonize((const GEOSGeometry *[]){noded}, 1) : NULL;
    int count = faces ? GEOSGetNumGeometries(faces) : -1;
    GEOSGeom_destroy(faces);
    GEOSGeom_destroy(noded);
    GEOSGeom_destroy(linework);
    return count;
}

bool faces_are_kept(trial *t)
{
    int old = face_count(&t->reference), new = face_count(t->output);
    return (old >= 0 && new == old) || complain(t, "%d faces became %d", old, new);
}
