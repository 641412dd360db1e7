#include "tiles/join.h"

typedef struct {
    tsm_chunk_order chunks;
    size_t next; /* the first of those that has not been written */
    tsm_frame_reader frame;
    uint32_t batch;
    bool has_arcs;
    tsm_wkb_writer wkb;
    tsm_written written;
    tsm_vertices path;
    TSM_ARRAY(bool) middles;
    tsm_error *error;
} joiner;

/* Copies a point of a chunk to a place in the path. */
static void copy_point(joiner *j, size_t to, const tsm_output_path *chunk, size_t from)
{
    j->path.points.at[to] = chunk->points[from];
    j->middles.at[to] = chunk->is_middle && chunk->is_middle[from];
    if (chunk->zm)
        j->path.zm.at[to] = chunk->zm[from];
}

/* Chains the chunks of a path with cuts. Each one's first point replaces the last of the one
 * before, and a closed path is turned to its start. False when memory is short. */
static bool chain_chunks(joiner *j, const tsm_chunk *const *chunks, tsm_output_path *path)
{
    size_t segments = 0, start = 0, total = chunks[0]->total;
    for (size_t i = 0; i < total; segments += chunks[i++]->count - 1)
        start = chunks[i]->start == TSM_NO_START ? start : segments + chunks[i]->start;
    if (segments == 0 || !TSM_RESERVE(j->path.points, segments + 1) ||
        !TSM_RESERVE(j->middles, segments + 1) ||
        !TSM_RESERVE(j->path.zm, path->dimensions ? segments + 1 : 0))
        return false;
    for (size_t i = 0, to = (segments - start) % segments; i < total; i++) {
        tsm_output_path chunk = tsm_chunk_path(chunks[i]);
        for (size_t from = 0; from + 1 < chunk.count; from++, to = (to + 1) % segments)
            copy_point(j, to, &chunk, from);
        copy_point(j, segments, &chunk, chunk.count - 1);
    }
    *path = (tsm_output_path){j->path.points.at, path->dimensions ? j->path.zm.at : NULL,
                              j->middles.at, segments + 1, path->dimensions};
    if (chunks[0]->kind == TSM_PATH_CLOSED)
        copy_point(j, segments, path, 0);
    return true;
}

/* Whether the next chunks are all those of a path. They are in order, and none comes twice. */
static bool has_path(const joiner *j, uint32_t path, tsm_part part)
{
    if (j->next == j->chunks.count)
        return false;
    const tsm_chunk *first = j->chunks.at[j->next];
    return first->batch == j->batch && first->path == path &&
           first->dimensions == part.dimensions && first->total <= j->chunks.count - j->next &&
           tsm_chunks_share_path(first, j->chunks.at[j->next + first->total - 1]);
}

static tsm_status refuse(joiner *j)
{
    return TSM_FAIL(j->error, TSM_ERROR_FORMAT, "the chunks are not those of the frame");
}

static tsm_status put_path(joiner *j, tsm_part part)
{
    uint32_t number = tsm_frame_take(&j->frame, 0, UINT32_MAX);
    tsm_output_path path = {.dimensions = part.dimensions};
    if (number != TSM_EMPTY_PATH) {
        if (j->frame.has_failed || !has_path(j, number, part))
            return refuse(j);
        const tsm_chunk *const *chunks = j->chunks.at + j->next;
        j->next += chunks[0]->total;
        if (!(chunks[0]->flags & TSM_CHUNK_HAS_CUTS))
            path = tsm_chunk_path(chunks[0]);
        else if (!chain_chunks(j, chunks, &path))
            return TSM_ERROR_MEMORY;
    }
    j->written.vertices += path.count;
    for (size_t i = 0; path.is_middle && i < path.count; i++)
        j->written.arcs += path.is_middle[i];
    tsm_path_put(&j->wkb, part.type, j->has_arcs, &path);
    return TSM_OK;
}

static tsm_status put_feature(joiner *j)
{
    tsm_frame_reader *frame = &j->frame;
    tsm_status status = TSM_OK;
    for (uint32_t parts = tsm_frame_take(frame, 0, UINT32_MAX);
         parts > 0 && status == TSM_OK && !frame->has_failed; parts--) {
        tsm_part part;
        part.type = (uint8_t)tsm_frame_take(frame, TSM_WKB_POINT, TSM_WKB_COLLECTION);
        part.dimensions = (uint8_t)tsm_frame_take(frame, 0, TSM_HAS_Z | TSM_HAS_M);
        part.count = tsm_frame_take(frame, 0, UINT32_MAX);
        tsm_part_put(&j->wkb, part.type, part.dimensions, part.count, j->has_arcs);
        for (uint32_t i = 0; part.type <= TSM_WKB_POLYGON && i < part.count && status == TSM_OK;
             i++)
            status = put_path(j, part);
    }
    return status != TSM_OK    ? status
           : frame->has_failed ? refuse(j)
           : j->wkb.failed     ? TSM_ERROR_MEMORY
                               : TSM_OK;
}

static tsm_status put_features(joiner *j, tsm_item_list *features, tsm_progress *progress)
{
    tsm_frame_take(&j->frame, tsm_tiles_stamp(), tsm_tiles_stamp());
    j->batch = tsm_frame_take(&j->frame, 0, UINT32_MAX);
    uint32_t count = tsm_frame_take(&j->frame, 0, UINT32_MAX);
    for (uint32_t i = 0; i < count; i++) {
        tsm_wkb_restart(&j->wkb);
        tsm_status status = put_feature(j);
        if (status != TSM_OK)
            return status;
        if (!TSM_APPEND(features->bytes, j->wkb.bytes) || !tsm_items_end(features, j->batch) ||
            tsm_progress_step(progress, i) != TSM_OK)
            return tsm_progress_failure(progress);
    }
    return j->frame.has_failed || j->frame.left || j->next < j->chunks.count ? refuse(j) : TSM_OK;
}

tsm_status tsm_chunks_join(const tsm_item_list *chunks, tsm_frame_reader frame, bool has_arcs,
                           tsm_item_list *features, tsm_written *written, tsm_progress *progress,
                           tsm_error *error)
{
    joiner j = {.frame = frame, .has_arcs = has_arcs, .error = error};
    tsm_status status = tsm_chunks_order(chunks, true, &j.chunks, progress, error);
    if (status == TSM_OK)
        status = put_features(&j, features, progress);
    *written = j.written;
    free((void *)j.chunks.at);
    free(j.wkb.bytes.at);
    free(j.middles.at);
    tsm_vertices_free(&j.path);
    return status;
}
