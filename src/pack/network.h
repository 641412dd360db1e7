/* The input cut into edges in space: paths share a vertex only if x, y, z and m all agree. */
#ifndef TSM_PACK_NETWORK_H
#define TSM_PACK_NETWORK_H

#include "base/progress.h"
#include "pack/model.h"

/* The input of the model's edges. */
typedef struct {
    tsm_vertex_list vertices;
    TSM_ARRAY(uint32_t) starts; /* edge e is vertices[starts[e]] up to vertices[starts[e + 1]] */
} tsm_pca_network;

/* Fills in all of the model but its arcs, its precisions and the grid's step, from a layer that was
 * read verbatim. The nodes are not yet rounded. */
tsm_status tsm_pca_network_build(tsm_pca_network *network, tsm_pca_model *model,
                                 const tsm_layer *layer, tsm_progress *progress);

/* Frees the network and leaves it empty. */
void tsm_pca_network_free(tsm_pca_network *network);

/* The input vertices of an edge. */
static inline const tsm_vertex *tsm_pca_network_input(const tsm_pca_network *network, size_t edge)
{
    return network->vertices.at + network->starts.at[edge];
}

/* How many segments the edge has in the input. */
static inline size_t tsm_pca_network_segments(const tsm_pca_network *network, size_t edge)
{
    return network->starts.at[edge + 1] - network->starts.at[edge] - 1;
}

#endif
