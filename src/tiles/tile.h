/* One tile: a layer that is made of chunks, of which only the tile's own are smoothed.
 *
 * Chunks that follow each other become one path again, with their cuts. A path that is not all
 * there ends at a cut, but that is too far from the tile's own chunks to matter to them.
 */
#ifndef TSM_TILE_H
#define TSM_TILE_H

#include "assemble/assemble.h"
#include "tiles/chunk.h"

/* What a tile does with an edge. One that chunks of several tiles share is smoothed in each, and
 * counted in the one that has the first of those chunks. */
typedef enum {
    TSM_EDGE_UNSEEN,
    TSM_EDGE_SKIPPED,
    TSM_EDGE_SMOOTHED,
    TSM_EDGE_COUNTED
} tsm_edge_role;

/* Where a chunk is in the tile's layer. */
typedef struct {
    uint32_t path;
    uint32_t before, after;   /* the chunks beside it on that path, or TSM_NO_CHUNK */
    uint32_t vertex, start;   /* of the path: its first, and the one for the chunk's `start` */
    uint32_t first_use, uses; /* counted among the path's; those of a closed path wrap round */
} tsm_chunk_place;

#define TSM_NO_CHUNK UINT32_MAX

typedef struct {
    tsm_chunk_order chunks;
    tsm_chunk_place *places;          /* for each of those */
    TSM_ARRAY(uint32_t) first_chunks; /* for each path, which is a feature too */
    uint8_t *roles;                   /* for each edge */
} tsm_tile;

/* Fills the zeroed tile and the empty layer from chunks, which must outlive them. The caller frees
 * both even after a failure. */
tsm_status tsm_tile_build(tsm_tile *tile, const tsm_item_list *chunks, tsm_layer *layer,
                          tsm_progress *progress, tsm_error *error);

/* Once the layer has its graph: gives each chunk its uses of edges, and each edge its role. With
 * `smooths_all`, none is skipped. */
tsm_status tsm_tile_assign_edges(tsm_tile *tile, const tsm_layer *layer, const tsm_graph *graph,
                                 bool smooths_all, tsm_error *error);

/* Once the edges are smoothed: appends the tile's own chunks to the list. */
tsm_status tsm_tile_put_results(const tsm_tile *tile, tsm_assembler *assembler,
                                tsm_item_list *results, tsm_progress *progress);

/* Likewise: finds the checksum that toposmooth_tiles.h describes. */
tsm_status tsm_tile_checksum(const tsm_tile *tile, const tsm_assembler *assembler,
                             uint64_t *checksum, tsm_progress *progress);

/* Use number `i` of a chunk. */
static inline tsm_use tsm_chunk_use(const tsm_chunk_place *place, const tsm_graph *graph,
                                    uint32_t i)
{
    const uint32_t *first = graph->first_use + place->path;
    return graph->uses[first[0] + (place->first_use + i) % (first[1] - first[0])];
}

/* Frees what the tile holds, and zeroes it. */
void tsm_tile_free(tsm_tile *tile);

#endif
