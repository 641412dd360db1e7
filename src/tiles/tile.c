/* From chunks to a layer, and from its smoothed edges to chunks again. */
#include "tiles/tile.h"

typedef struct {
    tsm_tile *tile;
    tsm_layer *layer;
    tsm_error *error;
    bool has_zm;
} builder;

/* Whether the second chunk of a path goes on from the first. */
static bool goes_on(const tsm_chunk *a, const tsm_chunk *b)
{
    return b->number == (a->number + 1) % a->total && (b->number || a->kind == TSM_PATH_CLOSED);
}

/* Starts a feature of one path, as yet without vertices. */
static bool start_path(builder *b, uint32_t number)
{
    tsm_layer *layer = b->layer;
    const tsm_chunk *chunk = b->tile->chunks.at[number];
    uint32_t count = (uint32_t)layer->paths.count;
    tsm_feature feature = {.first_part = count,
                           .end_part = count + 1,
                           .first_path = count,
                           .is_locked = chunk->flags & TSM_CHUNK_LOCKED,
                           .is_barrier = chunk->flags & TSM_CHUNK_BARRIER,
                           .is_of_closed_path = chunk->kind == TSM_PATH_CLOSED,
                           .own_tolerance = {chunk->tolerance, 0}};
    tsm_path path = {(uint32_t)layer->vertices.points.count, 0, count, chunk->kind};
    return TSM_PUSH(layer->features, feature) && TSM_PUSH(layer->paths, path) &&
           TSM_PUSH(layer->parts, ((tsm_part){chunk->type, chunk->dimensions, 1})) &&
           TSM_PUSH(b->tile->first_chunks, number);
}

/* Appends the chunk to the last path. There must be room for its vertices. */
static bool extend_path(builder *b, uint32_t number)
{
    tsm_layer *layer = b->layer;
    tsm_vertices *vertices = &layer->vertices;
    tsm_path *path = &layer->paths.at[layer->paths.count - 1];
    const tsm_chunk *chunk = b->tile->chunks.at[number];
    tsm_output_path given = tsm_chunk_path(chunk);
    b->tile->places[number].path = path->feature;
    for (size_t i = path->count > 0; i < given.count; i++, path->count++) {
        vertices->points.at[vertices->points.count++] = given.points[i];
        if (b->has_zm)
            vertices->zm.at[vertices->zm.count++] = given.zm ? given.zm[i] : (tsm_zm){0, 0};
    }
    bool starts_at_cut =
        chunk->flags & TSM_CHUNK_HAS_CUTS && (chunk->number > 0 || chunk->kind == TSM_PATH_CLOSED);
    return !starts_at_cut || TSM_PUSH(layer->cuts, given.points[0]);
}

/* Notes which of the chunks of one path follow each other. True if they go all round. */
static bool link_chunks(tsm_tile *tile, uint32_t first, uint32_t end)
{
    bool is_round = true;
    for (uint32_t i = first; i < end; i++) {
        uint32_t next = i + 1 < end ? i + 1 : first;
        bool is_linked = goes_on(tile->chunks.at[i], tile->chunks.at[next]);
        tile->places[i].after = is_linked ? next : TSM_NO_CHUNK;
        tile->places[next].before = is_linked ? i : TSM_NO_CHUNK;
        is_round &= is_linked;
    }
    return is_round;
}

/* Adds a path for the chunks that follow each other from this one on. */
static tsm_status add_path(builder *b, uint32_t first, bool is_round)
{
    if (!start_path(b, first))
        return TSM_ERROR_MEMORY;
    uint32_t i = first;
    do {
        if (!extend_path(b, i))
            return TSM_ERROR_MEMORY;
        const tsm_chunk *chunk = b->tile->chunks.at[i];
        const tsm_chunk_place *place = &b->tile->places[i];
        bool is_closed = chunk->kind == TSM_PATH_CLOSED;
        if (chunk->is_own &&
            ((place->before == TSM_NO_CHUNK && (is_closed || chunk->number > 0)) ||
             (place->after == TSM_NO_CHUNK && (is_closed || chunk->number + 1 < chunk->total))))
            return TSM_FAIL(b->error, TSM_ERROR_USAGE, "the tile lacks a chunk beside its own");
        i = place->after;
    } while (i != TSM_NO_CHUNK && i != first);
    tsm_path *path = &b->layer->paths.at[b->layer->paths.count - 1];
    const tsm_point *points = b->layer->vertices.points.at + path->first;
    if (path->kind == TSM_PATH_CLOSED && !(is_round && tsm_same(*points, points[path->count - 1])))
        path->kind = TSM_PATH_OPEN;
    return TSM_OK;
}

static tsm_status reserve_vertices(builder *b)
{
    size_t count = 0;
    for (size_t i = 0; i < b->tile->chunks.count; i++) {
        count += b->tile->chunks.at[i]->count;
        b->has_zm |= b->tile->chunks.at[i]->dimensions != 0;
    }
    if (count + b->tile->chunks.count >= TSM_MOST_VERTICES)
        return TSM_FAIL(b->error, TSM_ERROR_LIMIT, "more than %u vertices in a tile",
                        TSM_MOST_VERTICES);
    return TSM_RESERVE(b->layer->vertices.points, count) &&
                   TSM_RESERVE(b->layer->vertices.zm, b->has_zm ? count : 0)
               ? TSM_OK
               : TSM_ERROR_MEMORY;
}

tsm_status tsm_tile_build(tsm_tile *tile, const tsm_item_list *chunks, tsm_layer *layer,
                          tsm_progress *progress, tsm_error *error)
{
    builder b = {tile, layer, error, false};
    tsm_status status = tsm_chunks_order(chunks, false, &tile->chunks, progress, error);
    if (status == TSM_OK)
        status = reserve_vertices(&b);
    if (status != TSM_OK)
        return status;
    if (!(tile->places = tsm_alloc_zeroed(tile->chunks.count, sizeof *tile->places)))
        return TSM_ERROR_MEMORY;
    for (uint32_t first = 0, end = 0; first < tile->chunks.count && status == TSM_OK; first = end) {
        while (end < tile->chunks.count &&
               tsm_chunks_share_path(tile->chunks.at[first], tile->chunks.at[end]))
            end++;
        bool is_round = link_chunks(tile, first, end);
        for (uint32_t i = first; i < end && status == TSM_OK; i++)
            if (is_round ? i == first : tile->places[i].before == TSM_NO_CHUNK)
                status = add_path(&b, i, is_round);
    }
    return status;
}

/* Finds the point of the joined uses at which the chunk's closed path is to start, if it is on
 * them. */
static uint32_t find_start(const tsm_tile *tile, tsm_assembler *a, uint32_t number)
{
    const tsm_chunk_place *place = &tile->places[number];
    uint32_t segments = a->layer->paths.at[place->path].count - 1, length = 0;
    for (uint32_t i = 0; i < place->uses; i++)
        length += tsm_graph_segments(a->graph, tsm_chunk_use(place, a->graph, i).edge);
    /* A chunk whose cut has given way to a junction has a little of the one beside it. */
    const uint32_t near[] = {number, place->before, place->after};
    for (int i = 0; i < 3; i++) {
        if (near[i] == TSM_NO_CHUNK || tile->chunks.at[near[i]]->start == TSM_NO_START)
            continue;
        uint32_t start = tile->places[near[i]].start;
        if ((start + segments - tsm_chunk_use(place, a->graph, 0).offset) % segments < length)
            return (uint32_t)tsm_assemble_find_start(a, place->path, start);
    }
    return TSM_NO_START;
}

static bool put_result(const tsm_tile *tile, tsm_assembler *a, uint32_t number,
                       tsm_item_list *results)
{
    const tsm_chunk_place *place = &tile->places[number];
    tsm_chunk header = *tile->chunks.at[number];
    tsm_output_path path;
    bool has_cuts = header.flags & TSM_CHUNK_HAS_CUTS;
    if (!(has_cuts ? tsm_assemble_uses(a, place->path, place->first_use, place->uses,
                                       header.dimensions, &path)
                   : tsm_assemble_path(a, place->path, a->layer->parts.at[place->path], &path)))
        return false;
    header.start = has_cuts ? find_start(tile, a, number) : TSM_NO_START;
    header.flags |= TSM_CHUNK_SMOOTHED;
    path.is_middle = a->has_arcs ? path.is_middle : NULL;
    return tsm_chunk_put(results, header, &path);
}

tsm_status tsm_tile_put_results(const tsm_tile *tile, tsm_assembler *assembler,
                                tsm_item_list *results, tsm_progress *progress)
{
    tsm_status status = TSM_OK;
    for (uint32_t i = 0; i < tile->chunks.count && status == TSM_OK; i++)
        if (tile->chunks.at[i]->is_own && !(tile->chunks.at[i]->flags & TSM_CHUNK_BARRIER))
            status = put_result(tile, assembler, i, results) ? tsm_progress_step(progress, i)
                                                             : TSM_ERROR_MEMORY;
    return status;
}

void tsm_tile_free(tsm_tile *tile)
{
    free((void *)tile->chunks.at);
    free(tile->places);
    free(tile->first_chunks.at);
    free(tile->roles);
    *tile = (tsm_tile){0};
}
