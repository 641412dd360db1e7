/* libtoposmooth: store 3D lines compactly, as quantized circular arcs within a tolerance.
 *
 *     tsm_pack *pack = tsm_pack_new();
 *     tsm_pack_set_option(pack, "tolerance", "0.5");
 *     for each feature:  tsm_pack_add(pack, wkb, size);
 *     tsm_pack_run(pack);
 *     tsm_pack_bytes(pack, NULL, 0, &bytes, &size);
 *
 *     tsm_unpack *unpack = tsm_unpack_new();
 *     tsm_unpack_open(unpack, bytes, size);
 *     for each feature:  tsm_unpack_feature(unpack, i, &wkb, &size);
 *
 * Each path comes back within the tolerance of its input, as a Frechet distance in x, y and z, and
 * what paths shared is still the same in both, bit for bit. Nothing keeps paths from crossing.
 * docs/pack.md has the promises in full, and the format. The rules of toposmooth.h on threads,
 * statuses and units hold here too.
 */
#ifndef TOPOSMOOTH_PACK_H
#define TOPOSMOOTH_PACK_H

#include "toposmooth.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Packing ---- */

typedef struct tsm_pack tsm_pack;

/* search=optimal takes time in the cube of an edge's vertices, and is for this many at most. */
#define TSM_PACK_MOST_OPTIMAL 1000

/* NULL when memory is short. */
tsm_pack *tsm_pack_new(void);

/* Frees the packer and everything it returned. NULL is allowed. */
void tsm_pack_free(tsm_pack *pack);

/* One line on the last failure, or "". */
const char *tsm_pack_error(const tsm_pack *pack);

/* As tsm_job_set_option() and tsm_option_name(), with options of its own. "tolerance" has no
 * default. */
tsm_status tsm_pack_set_option(tsm_pack *pack, const char *name, const char *value);
const char *tsm_pack_option_name(size_t index);
const char *tsm_pack_option_value_name(size_t index);
const char *tsm_pack_option_help(size_t index);

/* As tsm_job_set_progress(). */
void tsm_pack_set_progress(tsm_pack *pack, tsm_progress_fn progress, void *data);

/* As tsm_job_add(), but a geometry with circular arcs is refused: stroke it first. */
tsm_status tsm_pack_add(tsm_pack *pack, const void *wkb, size_t size);

/* Fits and codes all features, then decodes them and measures the result against the input.
 * TSM_ERROR_OPTION without a tolerance; apart from that, it runs once whatever the outcome. */
tsm_status tsm_pack_run(tsm_pack *pack);

/* The whole file, after a successful run. It carries the caller's `attachment`, which may be empty,
 * under the same checksum. The bytes last until the next call of this function. */
tsm_status tsm_pack_bytes(tsm_pack *pack, const void *attachment, size_t attachment_size,
                          const unsigned char **bytes, size_t *size);

/* The names of the figures, for index 0, 1, ... until NULL. Later releases may add more.
 *
 *   features, edges, output_vertices
 *   arcs                the pieces of all edges, straight ones included
 *   straight_arcs       how many of them are straight
 *   exact_edges         edges stored vertex for vertex; these have no arcs
 *   tolerance, m_tolerance
 *   grid_step           the spacing of the grid that holds the arcs' ends
 *   geometry_bits       the coded features, without the file's 60 fixed bytes and the attachment
 *
 * Only a packer knows the rest:
 *
 *   input_vertices
 *   bits_per_vertex     geometry_bits over input_vertices
 *   split               the share of the tolerance that rounding to the grid may take
 *   max_deviation       measured bound on the distance between any decoded path and its input
 *   oversize_edges      edges too long for search=optimal, which had the greedy search
 */
const char *tsm_pack_figure_name(size_t index);

/* The value of a figure, or NaN for an unknown name or before a successful run. */
double tsm_pack_figure(const tsm_pack *pack, const char *name);

/* ---- Unpacking ---- */

typedef struct tsm_unpack tsm_unpack;

/* A reader with no file yet, or NULL when memory is short. */
tsm_unpack *tsm_unpack_new(void);

/* Frees the reader and everything it returned. NULL is allowed. */
void tsm_unpack_free(tsm_unpack *unpack);

/* One line on the last failure, or "". */
const char *tsm_unpack_error(const tsm_unpack *unpack);

/* Checks and reads a whole file, in time and memory proportional to its size, and keeps no pointer
 * to it. TSM_ERROR_FORMAT if it is cut, damaged, of another kind or of a later version; another
 * file may then be tried. Features can be far larger than the file: where that is not trusted,
 * look at the figure output_vertices before asking for them. */
tsm_status tsm_unpack_open(tsm_unpack *unpack, const void *bytes, size_t size);

/* A feature, below the figure "features", as little-endian ISO WKB with the type, parts and
 * dimensions that it came with; NULL and 0 for a null geometry. The bytes last until the next call
 * of this function. */
tsm_status tsm_unpack_feature(tsm_unpack *unpack, size_t feature, const unsigned char **wkb,
                              size_t *size);

/* What was given to tsm_pack_bytes(). It lasts as long as `unpack`. */
tsm_status tsm_unpack_attachment(tsm_unpack *unpack, const unsigned char **bytes, size_t *size);

/* NaN for a figure that only a packer knows, for an unknown name, or before a file is open. */
double tsm_unpack_figure(const tsm_unpack *unpack, const char *name);

#ifdef __cplusplus
}
#endif

#endif
