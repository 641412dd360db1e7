/* libtoposmooth: a layer that is too large for one job, smoothed in tiles with the same result.
 *
 * The caller only moves bytes between jobs, which may be on different machines of one kind. All of
 * them get the same options and coordinate system.
 *
 *   1. The features come in batches of any size and order. A job splits each batch into chunks: its
 *      paths, of which very long ones are divided.
 *   2. The caller gives each chunk to one tile, and finds which other chunks the tile must see:
 *      those with a box that meets the surroundings of a box of its own chunks. If a straight box
 *      meets them, the surroundings of all straight boxes of its chunk are needed too.
 *   3. A job smooths each tile, and returns its own chunks.
 *   4. A job joins the smoothed chunks of each batch into its features.
 *
 * The options min_area and drop_features take a stage before those, which is described further
 * down.
 *
 * The bytes are for one version of the library, and are refused by any other. What a job hands out
 * lasts until it is freed.
 */
#ifndef TOPOSMOOTH_TILES_H
#define TOPOSMOOTH_TILES_H

#include "toposmooth.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Item i is the bytes from starts[i] up to starts[i + 1], and is of the batch batches[i]. */
typedef struct tsm_items {
    size_t count;
    const unsigned char *bytes;
    const uint64_t *starts;
    const uint32_t *batches;
} tsm_items;

/* A box round a part of a chunk. */
typedef struct tsm_chunk_box {
    double bounds[4]; /* least x and y, greatest x and y */
    uint32_t chunk;
    uint32_t is_straight; /* it holds a long straight run, all of which matters to any part */
} tsm_chunk_box;

/* What every tile must know of the whole layer. */
typedef struct tsm_overview {
    double bounds[4];
    double largest_tolerance;
    uint32_t has_own_tolerances;
    /* A result depends on the finished lines beside it, as with the option precision. The tile then
     * also needs the surroundings of every box of each chunk that meets those of its own. */
    uint32_t needs_neighbours;
} tsm_overview;

typedef struct tsm_batch {
    tsm_items chunks;
    const tsm_chunk_box *boxes; /* one or more for each chunk, in the order of the chunks */
    size_t box_count;
    const unsigned char *frame; /* the features without their coordinates */
    size_t frame_size;
    size_t vertices; /* as the figure input_vertices counts them */
    tsm_overview overview;
} tsm_batch;

/* In place of a run: splits the features that were added. Each batch has a number of its own.
 *
 * TSM_ERROR_OPTION names an option that does not work on tiles, even if there are no features. The
 * tolerance must be given, for the job or for each feature, and arcs in the input are refused. */
tsm_status tsm_job_split(tsm_job *job, uint32_t number, tsm_batch *batch);

/* Adds the overview of a batch to the job's, and gives the sum if `sum` is not NULL. The next call
 * and a tile need those of all batches, or their sum. */
tsm_status tsm_job_add_overview(tsm_job *job, const tsm_overview *overview, tsm_overview *sum);

/* Grows each of `count` boxes of four bounds to hold all that can matter to the linework in it. */
tsm_status tsm_job_surround(tsm_job *job, double *bounds, size_t count);

/* Copies in whole chunks that follow each other, in place of features. A tile takes its own and the
 * others that it must see, each once and in any order. A job that joins takes them as its own. */
tsm_status tsm_job_add_chunks(tsm_job *job, const void *bytes, size_t size, int are_own);

typedef struct tsm_tile_result {
    tsm_items chunks; /* the tile's own, smoothed, in the order of their batches */
    double length;    /* of the edges that the figures count, which their shares are of */
    /* These add up to 0 over all tiles, modulo 2^64, if every shared edge and junction has come out
     * the same. If not, the results must not be used. */
    uint64_t checksum;
} tsm_tile_result;

/* In place of a run: smooths the chunks that were added. The figures edges, control_points and
 * inflections, and the unsmoothed stretches, then count each edge in only one of all tiles. */
tsm_status tsm_job_run_tile(tsm_job *job, tsm_tile_result *result);

/* Where a feature that a tile's job names comes from: its batch, and its number in that. 0 if there
 * is no such feature, and else 1. */
int tsm_job_feature_origin(const tsm_job *job, size_t feature, uint32_t *batch, size_t *number);

typedef struct tsm_joined {
    tsm_items features;    /* as tsm_job_result() gives them */
    size_t vertices, arcs; /* as the figures output_vertices and arcs count them */
} tsm_joined;

/* In place of a run: puts the smoothed chunks that were added, all of one batch, into its frame. */
tsm_status tsm_job_join(tsm_job *job, const void *frame, size_t size, tsm_joined *joined);

/* ---- Sieving ----
 *
 * This stage turns features into sieved features, which the calls above then take without min_area
 * and drop_features. Their tiles need the overviews of this stage as well as their own.
 *
 *   1. A job covers each batch with boxes.
 *   2. The caller chooses a reach, and gives each feature to one tile. The tile must also see every
 *      feature with a box that is within the reach of a box of its own, along x and along y.
 *   3. A job sieves each tile, and returns its own features.
 *   4. The caller checks that the reach was enough, as tsm_sieved_tile says.
 */

/* As tsm_job_split(), but it makes no chunks and no frame, and a box has the number of its feature
 * as its `chunk`. `side` is that of a square of min_area, in units of the coordinates, and on
 * longitude and latitude at least that high. */
tsm_status tsm_job_cover(tsm_job *job, tsm_batch *batch, double *side);

/* A piece of the outline of the polygons, from where a tile's own begin to where another's do. */
typedef struct tsm_outline_piece {
    uint64_t name, next; /* its own, and that of the piece that follows it */
    double area;         /* over a closed chain these add up to that of the gap, over min_area */
    double bounds[4];
} tsm_outline_piece;

/* The results of all tiles may be used if the checksums add up to 0, modulo 2^64, and neither a
 * widest_cluster nor a gap under min_area is as wide or as high as the reach. */
typedef struct tsm_sieved_tile {
    tsm_items features;              /* the tile's own, as WKB, in the order that they were added */
    const unsigned char *is_dropped; /* for each of those */
    double widest_cluster[4];        /* the bounds of small rings and faces that hang together */
    const tsm_outline_piece *outlines;
    size_t outline_count;
    uint64_t checksum;
    /* The figures of these names, for the own features. */
    double min_area;
    size_t removed_islands, removed_holes, removed_closed_lines, removed_nested, merged_faces;
    size_t small_features;
} tsm_sieved_tile;

/* In place of a run: sieves the features that were added. The job needs the overview. `is_own` has
 * a byte for each feature and barrier. */
tsm_status tsm_job_sieve_tile(tsm_job *job, const unsigned char *is_own, tsm_sieved_tile *result);

#ifdef __cplusplus
}
#endif

#endif
