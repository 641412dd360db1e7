/* Recording changes to a layer, and writing it anew with them. */
#include "sieve/steps.h"

void tsm_path_list_free(tsm_path_list *list)
{
    free(list->paths.at);
    tsm_vertices_free(&list->vertices);
    *list = (tsm_path_list){0};
}

bool tsm_path_list_copy(tsm_path_list *list, tsm_path path, const tsm_vertices *from)
{
    tsm_vertices *to = &list->vertices;
    uint32_t first = (uint32_t)to->points.count;
    for (uint32_t i = path.first; i < path.first + path.count; i++)
        if (!tsm_vertices_append(to, from, i))
            return false;
    path.first = first;
    return TSM_PUSH(list->paths, path);
}

bool tsm_changes_remove(tsm_changes *changes, const tsm_survey *s, uint32_t number,
                        tsm_removal_kind kind)
{
    const tsm_path *path = &s->layer->paths.at[number];
    tsm_sieved *sieved = changes->sieved;
    tsm_removal removal = {kind, path->feature, sieved->points.count,
                           path->count > 1 ? path->count : 2};
    for (size_t i = 0; i < removal.count; i++)
        if (!TSM_PUSH(sieved->points, tsm_survey_points(s, number)[i % path->count]))
            return false;
    changes->fates[number].goes = true;
    return TSM_PUSH(sieved->removals, removal);
}

typedef struct {
    const tsm_layer *old;
    const tsm_changes *changes;
    uint32_t feature;
    size_t next_part, next_path; /* of the old layer */
    bool has_failed;
    TSM_ARRAY(tsm_part) parts;
    tsm_path_list list;
    TSM_ARRAY(tsm_fate) fates;
} rewriter;

static void put_path(rewriter *r, tsm_path path, const tsm_vertices *from, bool is_kept)
{
    path.feature = r->feature;
    r->has_failed |= !tsm_path_list_copy(&r->list, path, from) ||
                     !TSM_PUSH(r->fates, ((tsm_fate){.is_kept = is_kept}));
}

/* Writes what is left of the paths of a point, line or polygon. Returns how many those are. */
static uint32_t put_paths(rewriter *r, uint32_t count)
{
    const tsm_fate *fates = r->changes->fates + r->next_path;
    const tsm_path *paths = r->old->paths.at + r->next_path;
    const tsm_path_list *rings = &r->changes->rings;
    size_t before = r->list.paths.count;
    r->next_path += count;
    for (uint32_t i = 0; i < fates->rings; i++)
        put_path(r, rings->paths.at[fates->first_ring + i], &rings->vertices,
                 i == 0 && fates->is_kept);
    for (uint32_t i = 0; !fates->rings && !fates->goes && i < count; i++)
        if (!fates[i].goes)
            put_path(r, paths[i], &r->old->vertices, fates[i].is_kept);
    return (uint32_t)(r->list.paths.count - before);
}

/* Writes the next geometry with its members. Returns false, and writes none, if all of it goes. */
static bool put_geometry(rewriter *r)
{
    tsm_part part = r->old->parts.at[r->next_part++];
    size_t place = r->parts.count;
    uint32_t count = 0;
    r->parts.at[r->parts.count++] = part;
    if (part.count == 0)
        return true;
    if (part.type <= TSM_WKB_POLYGON)
        count = put_paths(r, part.count);
    for (uint32_t i = 0; part.type > TSM_WKB_POLYGON && i < part.count; i++)
        count += put_geometry(r);
    r->parts.at[place].count = count;
    r->parts.count -= count == 0;
    return count > 0;
}

/* An empty point or line has one path, without vertices. */
static void put_empty(rewriter *r, tsm_part part)
{
    part.count = part.type < TSM_WKB_POLYGON;
    r->parts.at[r->parts.count++] = part;
    if (part.count)
        put_path(r, (tsm_path){.kind = TSM_PATH_SPOT}, &r->old->vertices, false);
}

static bool has_vertices(const tsm_path *paths, size_t from, size_t to)
{
    while (from < to && paths[from].count == 0)
        from++;
    return from < to;
}

static void put_feature(rewriter *r, tsm_feature *feature)
{
    tsm_feature old = *feature;
    feature->first_part = (uint32_t)r->parts.count;
    feature->first_path = (uint32_t)r->list.paths.count;
    if (old.first_part < old.end_part && !put_geometry(r))
        put_empty(r, r->old->parts.at[old.first_part]);
    feature->end_part = (uint32_t)r->parts.count;
    feature->is_dropped |=
        has_vertices(r->old->paths.at, old.first_path, r->next_path) &&
        !has_vertices(r->list.paths.at, feature->first_path, r->list.paths.count);
}

#define MOVE_ARRAY(to, from)                                                                       \
    (free((to).at), (to).at = (from).at, (to).count = (from).count, (to).capacity = (from).capacity)

bool tsm_changes_apply(tsm_changes *changes, tsm_layer *layer, tsm_progress *progress)
{
    rewriter r = {.old = layer, .changes = changes};
    r.has_failed = !TSM_RESERVE(r.parts, layer->parts.count + 1) || !TSM_RESERVE(r.fates, 1) ||
                   !TSM_RESERVE(r.list.vertices.points, layer->vertices.points.count + 1);
    for (; !r.has_failed && r.feature < layer->features.count; r.feature++) {
        put_feature(&r, &layer->features.at[r.feature]);
        r.has_failed |= tsm_progress_step(progress, r.feature) != TSM_OK;
    }
    MOVE_ARRAY(layer->parts, r.parts);
    MOVE_ARRAY(layer->paths, r.list.paths);
    tsm_vertices_free(&layer->vertices);
    layer->vertices = r.list.vertices;
    free(changes->fates);
    changes->fates = r.fates.at;
    tsm_path_list_free(&changes->rings);
    return !r.has_failed;
}
