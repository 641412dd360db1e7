/* The coded form of a model, for writing and reading alike. docs/pack.md spells it out. */
#ifndef TSM_PACK_SYNTAX_H
#define TSM_PACK_SYNTAX_H

#include "pack/bits.h"
#include "pack/model.h"

/* Writes the model, or reads into one that has only its grid. A model that is read without failure
 * is sound: every reference is in range, every path connected and every arc has chords. */
tsm_status tsm_pca_syntax_code(tsm_bits *bits, tsm_pca_model *model);

/* ---- For the two halves of the syntax ---- */

typedef struct {
    tsm_bits *bits;
    tsm_pca_model *model;
    double last_exact[TSM_AXES];
    struct {
        tsm_bits_habit totals, node[TSM_AXES], knot[TSM_AXES], bulge[2], arcs, node_back;
        tsm_bits_habit members, uses, spots, edge_back;
    } habits;
} tsm_pca_coder;

/* Whether the array has an item at `index`. A reader appends a zeroed one. */
#define TSM_PCA_ITEM(coder, array, index)                                                          \
    ((coder)->bits->status == TSM_OK &&                                                            \
     (!(coder)->bits->is_reading ||                                                                \
      (tsm_pca_coder_has_room(coder, index, TSM_RESERVE(array, (index) + 1)) &&                    \
       (memset(&(array).at[index], 0, sizeof *(array).at), (array).count = (index) + 1, true))))

static inline bool tsm_pca_coder_has_room(tsm_pca_coder *c, size_t index, bool is_reserved)
{
    if (!is_reserved)
        c->bits->status = TSM_ERROR_MEMORY;
    return is_reserved && tsm_bits_require(c->bits, index < UINT32_MAX, "a list is too long");
}

uint32_t tsm_pca_code_count(tsm_pca_coder *c, tsm_bits_habit *habit, size_t count);

/* One of `total` items, which are first named in their order; `named` counts those. */
uint32_t tsm_pca_code_reference(tsm_pca_coder *c, tsm_bits_habit *habit, uint32_t *named,
                                size_t total, uint32_t item);

void tsm_pca_code_exact(tsm_pca_coder *c, unsigned axes, tsm_vertex *vertex);

/* An arc of an edge of this grade. `has_end` is false for the last, whose end is a node. */
void tsm_pca_code_arc(tsm_pca_coder *c, tsm_pca_grade grade, tsm_vertex from, bool has_end,
                      tsm_pca_arc *arc);

void tsm_pca_code_features(tsm_pca_coder *c);

#endif
