/* Choosing the vertices at which an edge's arcs meet: section 3 of Safonova and Rossignac. */
#ifndef TSM_PACK_SEARCH_H
#define TSM_PACK_SEARCH_H

#include "base/progress.h"
#include "pack/model.h"

/* An edge to fit. */
typedef struct {
    const tsm_vertex *input;
    size_t segments;
    tsm_vertex ends[2]; /* as they are stored */
    tsm_pca_grid grid;  /* the file's */
    tsm_pca_precision precision;
} tsm_pca_line;

typedef struct {
    tsm_pca_arcs arcs;
    TSM_ARRAY(uint32_t) end_vertices; /* for each arc, the input vertex at which it ends */
} tsm_pca_chain;

/* Each of these appends the line's arcs to the chain. */

/* DPCA: each arc as long as doubling and bisection can make it. */
tsm_status tsm_pca_search_greedy(tsm_pca_chain *chain, const tsm_pca_line *line,
                                 tsm_progress *progress);

/* OPCA: the fewest arcs, as a shortest path through all pairs of vertices that an arc can join. */
tsm_status tsm_pca_search_optimal(tsm_pca_chain *chain, const tsm_pca_line *line,
                                  tsm_progress *progress);

/* No search: the input's own segments. */
tsm_status tsm_pca_search_none(tsm_pca_chain *chain, const tsm_pca_line *line);

/* Frees the chain and leaves it empty. */
void tsm_pca_chain_free(tsm_pca_chain *chain);

#endif
