/* The holes of a coverage that are no hole of any one polygon, since several surround them.
 *
 * The small ones are added to the layer for a while, as the polygons of one more feature. They can
 * then join a neighbour as any small face does.
 */
#include "sieve/corners.h"
#include "sieve/nesting.h"
#include "sieve/watch.h"

/* Whether the use has a polygon on one side, and none on the other. */
static bool is_on_outline(const tsm_survey *s, uint32_t use)
{
    uint32_t edge = s->graph.uses[use].edge, polygons = 0;
    for (uint32_t i = s->first_user[edge]; i < s->first_user[edge + 1] && polygons < 2; i++)
        polygons += tsm_survey_polygon_of(s, s->users[i]) != TSM_NO_PATH;
    return polygons == 1 && tsm_survey_is_of_ring(s, use) && !s->graph.edges[edge].is_locked;
}

/* A use that arrives goes on along the next arm across the outside, if that leaves. */
static void link_outline(void *context, const tsm_arm *arms, size_t count)
{
    uint32_t *next = context;
    for (size_t i = 0; i < count; i++)
        if (!arms[i].leaves && arms[(i + 1) % count].leaves)
            next[arms[i].use] = arms[(i + 1) % count].use;
}

/* Copies the outline from a use on to the end of the layer's vertices, and unlinks its uses. */
static bool trace_outline(const tsm_survey *s, uint32_t *next, uint32_t start, bool *is_closed)
{
    tsm_vertices *v = &s->layer->vertices;
    uint32_t use = start;
    while (next[use] != TSM_NO_USE) {
        uint32_t following = next[use];
        for (uint32_t i = 0; i < tsm_graph_segments(&s->graph, s->graph.uses[use].edge); i++)
            if (!tsm_vertices_append(v, v, tsm_survey_vertex_along(s, use, i)))
                return false;
        *is_closed &=
            s->paths[s->path_of_use[use]].dimensions == s->paths[s->path_of_use[start]].dimensions;
        next[use] = TSM_NO_USE;
        use = following;
    }
    *is_closed &= use == start;
    return tsm_vertices_append(v, v, tsm_survey_vertex_along(s, start, 0));
}

/* Adds the outline from a use on as a polygon, if it is that of a small gap. With the polygons on
 * its left, that runs clockwise. */
static bool add_if_gap(const tsm_survey *s, uint32_t *next, uint32_t start)
{
    tsm_layer *layer = s->layer;
    tsm_path ring = {(uint32_t)layer->vertices.points.count, 0, (uint32_t)layer->features.count,
                     TSM_PATH_CLOSED};
    bool is_closed = true;
    if (!trace_outline(s, next, start, &is_closed))
        return false;
    ring.count = (uint32_t)layer->vertices.points.count - ring.first;
    double area =
        -tsm_globe_area_unit(s->how->globe) *
        tsm_globe_ring_area(s->how->globe, layer->vertices.points.at + ring.first, ring.count - 1);
    tsm_part polygon = {TSM_WKB_POLYGON, s->paths[s->path_of_use[start]].dimensions, 1};
    if (is_closed && area > 0 && tsm_survey_is_small(s, area))
        return TSM_PUSH(layer->paths, ring) && TSM_PUSH(layer->parts, polygon);
    tsm_vertices_truncate(&layer->vertices, ring.first);
    return true;
}

static bool add_rings(const tsm_survey *s, tsm_watch *watch, uint32_t *keys, uint32_t *next)
{
    for (uint32_t u = 0; u < s->use_count; u++) {
        keys[u] = is_on_outline(s, u) ? 0 : TSM_NO_KEY;
        next[u] = TSM_NO_USE;
    }
    bool ok =
        tsm_corners_visit(s, keys, link_outline, next) && tsm_watch_note_outlines(watch, s, next);
    for (uint32_t u = 0; ok && u < s->use_count; u++)
        ok = (next[u] == TSM_NO_USE || add_if_gap(s, next, u)) && tsm_survey_goes_on(s, u);
    return ok;
}

bool tsm_gaps_add(const tsm_survey *s, tsm_watch *watch)
{
    tsm_layer *layer = s->layer;
    tsm_feature gaps = {.first_part = (uint32_t)layer->parts.count,
                        .first_path = (uint32_t)layer->paths.count};
    uint32_t *keys = tsm_alloc(s->use_count, sizeof *keys);
    uint32_t *next = tsm_alloc(s->use_count, sizeof *next);
    bool ok = keys && next && TSM_PUSH(layer->parts, ((tsm_part){.type = TSM_WKB_COLLECTION})) &&
              add_rings(s, watch, keys, next);
    free(keys);
    free(next);
    if (!ok)
        return false;
    gaps.end_part = (uint32_t)layer->parts.count;
    layer->parts.at[gaps.first_part].count = gaps.end_part - gaps.first_part - 1;
    return TSM_PUSH(layer->features, gaps);
}

bool tsm_gaps_keep_others(const tsm_survey *s, tsm_fate *fates)
{
    const tsm_layer *layer = s->layer;
    uint32_t first_gap = layer->features.at[layer->features.count - 1].first_path;
    bool *is_vacant = tsm_alloc(layer->paths.count, sizeof *is_vacant);
    for (size_t p = 0; is_vacant && p < layer->paths.count; p++)
        is_vacant[p] = p >= first_gap;
    tsm_nesting nesting = {0};
    bool ok = is_vacant && tsm_nesting_build(&nesting, s, is_vacant);
    for (uint32_t p = 0; ok && p < first_gap; p++) {
        if (layer->paths.at[p].count == 0)
            continue;
        tsm_holders holders;
        tsm_holders_start(&holders, &nesting, p);
        for (uint32_t gap; (gap = tsm_holders_next(&holders, is_vacant)) != TSM_NO_PATH;)
            is_vacant[gap] = false;
        ok = tsm_survey_goes_on(s, p);
    }
    for (size_t p = 0; ok && p < layer->paths.count; p++)
        fates[p].is_kept = !is_vacant[p];
    tsm_nesting_free(&nesting);
    free(is_vacant);
    return ok;
}

void tsm_gaps_take_away(tsm_layer *layer)
{
    tsm_feature gaps = layer->features.at[--layer->features.count];
    if (gaps.first_path < layer->paths.count)
        tsm_vertices_truncate(&layer->vertices, layer->paths.at[gaps.first_path].first);
    layer->paths.count = gaps.first_path;
    layer->parts.count = gaps.first_part;
}
