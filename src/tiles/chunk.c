#include "tiles/chunk.h"

#include "base/sort.h"

/* Rises when the layout of a chunk or a frame changes. */
enum { FORMAT_VERSION = 1 };

uint32_t tsm_tiles_stamp(void)
{
    uint32_t stamp = FORMAT_VERSION;
    for (const char *c = PACKAGE_VERSION; *c; c++)
        stamp = stamp * 16777619U + (unsigned char)*c;
    return stamp;
}

static uint64_t size_of(const tsm_chunk *chunk)
{
    uint64_t each = sizeof(tsm_point) + (chunk->dimensions ? sizeof(tsm_zm) : 0) +
                    (chunk->flags & TSM_CHUNK_HAS_MIDDLES ? sizeof(bool) : 0);
    return sizeof *chunk + (each * chunk->count + 7) / 8 * 8;
}

tsm_output_path tsm_chunk_path(const tsm_chunk *chunk)
{
    const tsm_point *points = (const void *)(chunk + 1);
    const tsm_zm *zm = (const void *)(points + chunk->count);
    const bool *is_middle = (const void *)(zm + (chunk->dimensions ? chunk->count : 0));
    return (tsm_output_path){points, chunk->dimensions ? zm : NULL,
                             chunk->flags & TSM_CHUNK_HAS_MIDDLES ? is_middle : NULL, chunk->count,
                             chunk->dimensions};
}

bool tsm_chunk_put(tsm_item_list *list, tsm_chunk header, const tsm_output_path *path)
{
    header.stamp = tsm_tiles_stamp();
    header.count = (uint32_t)path->count;
    header.flags |= path->is_middle ? TSM_CHUNK_HAS_MIDDLES : 0;
    size_t size = (size_t)size_of(&header);
    if (!TSM_RESERVE(list->bytes, list->bytes.count + size))
        return false;
    unsigned char *at = list->bytes.at + list->bytes.count;
    memset(at + size - 8, 0, 8);
    memcpy(at, &header, sizeof header);
    memcpy(at += sizeof header, path->points, path->count * sizeof *path->points);
    at += path->count * sizeof *path->points;
    if (header.dimensions) {
        memcpy(at, path->zm, path->count * sizeof *path->zm);
        at += path->count * sizeof *path->zm;
    }
    if (path->is_middle)
        memcpy(at, path->is_middle, path->count * sizeof *path->is_middle);
    list->bytes.count += size;
    return tsm_items_end(list, header.batch);
}

static bool has_sound_header(const tsm_chunk *c)
{
    bool has_cuts = c->flags & TSM_CHUNK_HAS_CUTS, is_spot = c->kind == TSM_PATH_SPOT;
    bool is_smoothed = c->flags & TSM_CHUNK_SMOOTHED;
    return c->stamp == tsm_tiles_stamp() && c->number < c->total && c->kind <= TSM_PATH_CLOSED &&
           c->type >= TSM_WKB_POINT && c->type <= TSM_WKB_POLYGON &&
           c->dimensions <= (TSM_HAS_Z | TSM_HAS_M) && c->count > !is_spot &&
           (has_cuts ? !is_spot : c->total == 1) &&
           (c->start == TSM_NO_START || c->start + !is_smoothed < c->count);
}

/* The points must be such as reading a layer gives, and arcs must be whole. */
static bool has_sound_points(const tsm_chunk *chunk)
{
    tsm_output_path path = tsm_chunk_path(chunk);
    const unsigned char *middles = (const void *)path.is_middle;
    bool may_repeat = chunk->kind == TSM_PATH_SPOT || chunk->flags & TSM_CHUNK_SMOOTHED;
    for (size_t i = 0; i < path.count; i++) {
        tsm_point p = path.points[i];
        if (!(fabs(p.x) + fabs(p.y) <= 4 * TSM_LARGEST_COORDINATE) ||
            (i > 0 && !may_repeat && tsm_same(p, path.points[i - 1])) ||
            (middles && middles[i] > (i > 0 && i + 1 < path.count && !middles[i - 1])))
            return false;
    }
    return true;
}

static tsm_status refuse(tsm_error *error)
{
    return TSM_FAIL(error, TSM_ERROR_FORMAT,
                    "chunks are damaged, or come from another version of toposmooth");
}

/* Makes items of the bytes from `at` on. */
static tsm_status list_chunks(tsm_item_list *list, size_t at, size_t end, bool are_own,
                              tsm_error *error)
{
    for (; at < end; at = list->bytes.count) {
        tsm_chunk *chunk = (void *)(list->bytes.at + at);
        if (end - at < sizeof *chunk || !has_sound_header(chunk) || end - at < size_of(chunk) ||
            !has_sound_points(chunk))
            return refuse(error);
        chunk->is_own = are_own;
        list->bytes.count += (size_t)size_of(chunk);
        if (!tsm_items_end(list, chunk->batch))
            return TSM_ERROR_MEMORY;
    }
    return TSM_OK;
}

tsm_status tsm_chunks_take(tsm_item_list *list, const void *bytes, size_t size, bool are_own,
                           tsm_error *error)
{
    size_t at = list->bytes.count, items = list->batches.count;
    if (size == 0)
        return TSM_OK;
    if (!TSM_RESERVE(list->bytes, at + size))
        return TSM_ERROR_MEMORY;
    memcpy(list->bytes.at + at, bytes, size);
    tsm_status status = list_chunks(list, at, at + size, are_own, error);
    if (status != TSM_OK) {
        list->bytes.count = at;
        list->batches.count = items;
        list->ends.count = items ? items + 1 : 0;
    }
    return status;
}

static int compare_chunks(const void *left, const void *right)
{
    const tsm_chunk *a = *(const tsm_chunk *const *)left, *b = *(const tsm_chunk *const *)right;
    return a->batch != b->batch ? tsm_compare_numbers(a->batch, b->batch)
           : a->path != b->path ? tsm_compare_numbers(a->path, b->path)
                                : tsm_compare_numbers(a->number, b->number);
}

static bool may_follow(const tsm_chunk *a, const tsm_chunk *b)
{
    return !tsm_chunks_share_path(a, b) || (a->number < b->number && a->total == b->total &&
                                            a->kind == b->kind && a->dimensions == b->dimensions);
}

tsm_status tsm_chunks_order(const tsm_item_list *list, bool are_smoothed, tsm_chunk_order *order,
                            tsm_progress *progress, tsm_error *error)
{
    /* NOLINTBEGIN(bugprone-sizeof-expression): the items are pointers */
    for (size_t i = 0; i < list->batches.count; i++)
        if (!TSM_PUSH(*order, (const void *)(list->bytes.at + list->ends.at[i])))
            return TSM_ERROR_MEMORY;
    if (!TSM_SORT_CANCELLABLE(*order, compare_chunks, progress))
        return tsm_progress_failure(progress);
    /* NOLINTEND(bugprone-sizeof-expression) */
    for (size_t i = 0; i < order->count; i++) {
        if ((bool)(order->at[i]->flags & TSM_CHUNK_SMOOTHED) != are_smoothed)
            return TSM_FAIL(error, TSM_ERROR_USAGE, "a chunk has %s been smoothed",
                            are_smoothed ? "not" : "already");
        if (i > 0 && !may_follow(order->at[i - 1], order->at[i]))
            return TSM_FAIL(error, TSM_ERROR_USAGE, "a chunk of batch %u has been added twice",
                            order->at[i]->batch);
    }
    return TSM_OK;
}

bool tsm_items_end(tsm_item_list *list, uint32_t batch)
{
    return (list->ends.count || TSM_PUSH(list->ends, 0)) &&
           TSM_PUSH(list->ends, list->bytes.count) && TSM_PUSH(list->batches, batch);
}

tsm_items tsm_items_of(const tsm_item_list *list)
{
    static const uint64_t none = 0;
    return (tsm_items){list->batches.count, list->bytes.at,
                       list->ends.count ? list->ends.at : &none, list->batches.at};
}

void tsm_items_free(tsm_item_list *list)
{
    free(list->bytes.at);
    free(list->ends.at);
    free(list->batches.at);
    *list = (tsm_item_list){0};
}
