/* The coded form of a model, for writing and reading alike. docs/pack-format.md spells it out. */
#ifndef TSM_PACK_SYNTAX_H
#define TSM_PACK_SYNTAX_H

#include "pack/coder.h"

/* Writes the model, or reads into one that has only its grid. A model that is read without failure
 * is sound: every reference is in range, every path connected and every arc has chords. */
tsm_status tsm_pca_syntax_code(tsm_bits *bits, tsm_pca_model *model);

/* Writes or reads an arc of an edge of this precision. `has_end` is false for the last, whose end
 * is a node. */
void tsm_pca_code_arc(tsm_pca_coder *c, tsm_pca_precision precision, tsm_vertex from, bool has_end,
                      tsm_pca_arc *arc);

#endif
