/* Which edges belong to which chunk. A chunk has those from its first cut to its last. Where a cut
 * was not made because a junction is near, the nearest junction takes its place. */
#include "base/search.h"
#include "tiles/tile.h"

/* Finds the chunks of a path among its vertices again: the graph has added some at junctions. False
 * if they are not there. */
static bool find_vertices(tsm_tile *tile, const tsm_layer *layer, size_t number)
{
    const tsm_path *path = &layer->paths.at[number];
    const tsm_point *points = layer->vertices.points.at + path->first;
    uint32_t first = tile->first_chunks.at[number], i = first, vertex = 0;
    do {
        const tsm_chunk *chunk = tile->chunks.at[i];
        const tsm_point *given = tsm_chunk_path(chunk).points;
        tile->places[i].vertex = vertex;
        for (uint32_t j = 0; j < chunk->count; j++) {
            while (vertex < path->count && !tsm_same(points[vertex], given[j]))
                vertex++;
            if (j == chunk->start)
                tile->places[i].start = vertex;
        }
        i = tile->places[i].after;
    } while (i != TSM_NO_CHUNK && i != first);
    return vertex < path->count;
}

static bool starts_by(const void *use, const void *vertex)
{
    return ((const tsm_use *)use)->offset <= *(const uint32_t *)vertex;
}

/* The length of so many segments from a vertex, forwards or backwards, and round if need be. */
static double length_from(const tsm_layer *layer, const tsm_path *path, uint32_t vertex,
                          uint32_t steps, bool forwards)
{
    const tsm_point *points = layer->vertices.points.at + path->first;
    uint32_t segments = path->count - 1;
    double length = 0;
    for (uint32_t i = 0; i < steps; i++) {
        uint32_t from = (forwards ? vertex + i : vertex + segments - 1 - i) % segments;
        length += tsm_distance(points[from], points[from + 1]);
    }
    return length;
}

/* The use of the path that starts nearest to the vertex, along the path. At the end of an open path
 * that is the number of its uses. */
static uint32_t nearest_use(const tsm_layer *layer, const tsm_graph *graph, size_t number,
                            uint32_t vertex)
{
    const tsm_path *path = &layer->paths.at[number];
    const tsm_use *uses = graph->uses + graph->first_use[number];
    uint32_t count = graph->first_use[number + 1] - graph->first_use[number];
    uint32_t passed = (uint32_t)tsm_count_before(uses, count, sizeof *uses, starts_by, &vertex);
    uint32_t use = (passed ? passed : count) - 1;
    uint32_t behind = vertex + (passed ? 0 : path->count - 1) - uses[use].offset;
    uint32_t ahead = tsm_graph_segments(graph, uses[use].edge) - behind;
    if (behind == 0 || length_from(layer, path, vertex, behind, false) <
                           length_from(layer, path, vertex, ahead, true))
        return use;
    return path->kind == TSM_PATH_CLOSED ? (use + 1) % count : use + 1;
}

static void share_out_uses(tsm_tile *tile, const tsm_layer *layer, const tsm_graph *graph,
                           uint32_t number)
{
    tsm_chunk_place *place = &tile->places[number];
    uint32_t count = graph->first_use[place->path + 1] - graph->first_use[place->path], end = count;
    if (tile->chunks.at[number]->flags & TSM_CHUNK_HAS_CUTS) {
        place->first_use = nearest_use(layer, graph, place->path, place->vertex);
        if (place->after != TSM_NO_CHUNK)
            end = nearest_use(layer, graph, place->path, tile->places[place->after].vertex);
    }
    bool wraps = end < place->first_use || (end == place->first_use && place->after == number);
    place->uses = end + (wraps ? count : 0) - place->first_use;
}

tsm_status tsm_tile_assign_edges(tsm_tile *tile, const tsm_layer *layer, const tsm_graph *graph,
                                 bool smooths_all, tsm_error *error)
{
    for (size_t p = 0; p < layer->paths.count; p++)
        if (tile->chunks.at[tile->first_chunks.at[p]]->flags & TSM_CHUNK_HAS_CUTS &&
            !find_vertices(tile, layer, p))
            return TSM_FAIL(error, TSM_ERROR_FORMAT, "the chunks of a path do not fit together");
    if (!(tile->roles = tsm_alloc_zeroed(graph->edge_count, sizeof *tile->roles)))
        return TSM_ERROR_MEMORY;
    for (uint32_t number = 0; number < tile->chunks.count; number++) {
        share_out_uses(tile, layer, graph, number);
        bool is_own = tile->chunks.at[number]->is_own;
        for (uint32_t i = 0; i < tile->places[number].uses; i++) {
            uint8_t *role = &tile->roles[tsm_chunk_use(&tile->places[number], graph, i).edge];
            if (*role == TSM_EDGE_UNSEEN)
                *role = is_own        ? TSM_EDGE_COUNTED
                        : smooths_all ? TSM_EDGE_SMOOTHED
                                      : TSM_EDGE_SKIPPED;
            else if (*role == TSM_EDGE_SKIPPED && is_own)
                *role = TSM_EDGE_SMOOTHED;
        }
    }
    return TSM_OK;
}
