/* A path, or a part of one from cut to cut (graph/cuts.h), as bytes that can go to another machine.
 *
 * A chunk is its header, its points, their Z and M if it has dimensions, and perhaps a byte for
 * each point that marks the middles of arcs. It is padded to a multiple of 8 bytes. Two chunks that
 * follow each other both have the point between them. Those of a closed path go round from its
 * first cut.
 */
#ifndef TSM_CHUNK_H
#define TSM_CHUNK_H

#include "assemble/path_wkb.h"
#include "layer/layer.h"
#include "toposmooth_tiles.h"

#define TSM_NO_START UINT32_MAX

enum {
    TSM_CHUNK_HAS_CUTS = 1, /* its path has */
    TSM_CHUNK_HAS_MIDDLES = 2,
    TSM_CHUNK_LOCKED = 4,
    TSM_CHUNK_BARRIER = 8,
    TSM_CHUNK_SMOOTHED = 16,
};

typedef struct {
    uint32_t stamp;                /* see tsm_tiles_stamp() */
    uint32_t batch, feature, path; /* the last two are numbers in the batch */
    uint32_t number, total;        /* among the chunks of its path */
    uint32_t count;                /* points */
    uint32_t start; /* the point at which a closed path with cuts starts; or TSM_NO_START */
    uint8_t type, dimensions; /* of its part */
    uint8_t kind;             /* of its path */
    uint8_t flags;
    uint32_t is_own;  /* set by the job that takes it in */
    double tolerance; /* its feature's own, as a bare number; or NaN */
} tsm_chunk;

/* Byte strings that follow each other. Start from zeros. */
typedef struct {
    TSM_ARRAY(unsigned char) bytes;
    TSM_ARRAY(uint64_t) ends; /* after a 0 */
    TSM_ARRAY(uint32_t) batches;
} tsm_item_list;

typedef TSM_ARRAY(const tsm_chunk *) tsm_chunk_order;

/* A number that tells this version of the library, and this byte order, from others. */
uint32_t tsm_tiles_stamp(void);

/* The chunk's points and what goes with them. */
tsm_output_path tsm_chunk_path(const tsm_chunk *chunk);

/* Appends a chunk with that header and path. False when memory is short. */
bool tsm_chunk_put(tsm_item_list *list, tsm_chunk header, const tsm_output_path *path);

/* Checks and appends chunks that come from outside. A failure leaves the list as it was. */
tsm_status tsm_chunks_take(tsm_item_list *list, const void *bytes, size_t size, bool are_own,
                           tsm_error *error);

/* Lists the chunks by batch, path and number. Fails if one comes twice, or does not fit the others
 * of its path, or is not in the state that is asked for. */
tsm_status tsm_chunks_order(const tsm_item_list *list, bool are_smoothed, tsm_chunk_order *order,
                            tsm_progress *progress, tsm_error *error);

/* Whether the chunks are of one path. */
static inline bool tsm_chunks_share_path(const tsm_chunk *a, const tsm_chunk *b)
{
    return a->batch == b->batch && a->path == b->path;
}

/* Makes an item of the bytes since the last. False when memory is short. */
bool tsm_items_end(tsm_item_list *list, uint32_t batch);

/* The list as the API hands it out. */
tsm_items tsm_items_of(const tsm_item_list *list);

/* Frees the list, and zeroes it. */
void tsm_items_free(tsm_item_list *list);

#endif
