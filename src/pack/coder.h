/* The state of writing or reading a model, and the values that all parts of its syntax use. */
#ifndef TSM_PACK_CODER_H
#define TSM_PACK_CODER_H

#include "pack/bits.h"
#include "pack/model.h"

typedef struct {
    tsm_bits *bits;
    tsm_pca_model *model;
    double last_exact[TSM_AXES];
    struct {
        tsm_bits_context totals, node[TSM_AXES], knot[TSM_AXES], bulge[2], arcs, node_back;
        tsm_bits_context members, uses, spots, edge_back;
    } contexts;
} tsm_pca_coder;

/* Whether the array has an item at `index`. A reader appends a zeroed one. */
#define TSM_PCA_ITEM(coder, array, index)                                                          \
    ((coder)->bits->status == TSM_OK &&                                                            \
     (!(coder)->bits->is_reading ||                                                                \
      (tsm_pca_coder_has_room(coder, index, TSM_RESERVE(array, (index) + 1)) &&                    \
       (memset(&(array).at[index], 0, sizeof *(array).at), (array).count = (index) + 1, true))))

/* For TSM_PCA_ITEM: fails the stream unless the item has memory and its index is in range. */
static inline bool tsm_pca_coder_has_room(tsm_pca_coder *c, size_t index, bool is_reserved)
{
    if (!is_reserved)
        c->bits->status = TSM_ERROR_MEMORY;
    return is_reserved && tsm_bits_require(c->bits, index < UINT32_MAX, "a list is too long");
}

/* Writes or reads a count below 2^32 - 1. */
uint32_t tsm_pca_code_count(tsm_pca_coder *c, tsm_bits_context *context, size_t count);

/* Writes or reads the number of one of `total` items, which are first named in their order. `named`
 * counts those named so far. */
uint32_t tsm_pca_code_reference(tsm_pca_coder *c, tsm_bits_context *context, uint32_t *named,
                                size_t total, uint32_t item);

/* Writes or reads these axes of a vertex bit for bit. A value that repeats takes one bit. */
void tsm_pca_code_exact(tsm_pca_coder *c, unsigned axes, tsm_vertex *vertex);

#endif
