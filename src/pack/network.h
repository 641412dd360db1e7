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

/* Fills in all of the model but its arcs and the grid's step, from a layer that was read verbatim.
 * The nodes are not yet rounded. */
tsm_status tsm_pca_network_build(tsm_pca_network *network, tsm_pca_model *model,
                                 const tsm_layer *layer, tsm_progress *progress);

/* Chooses the grade of every edge and node. A node may come in with fewer axes than all. */
void tsm_pca_network_grade(const tsm_pca_network *network, tsm_pca_model *model);

void tsm_pca_network_free(tsm_pca_network *network);

static inline const tsm_vertex *tsm_pca_network_input(const tsm_pca_network *network, size_t edge)
{
    return network->vertices.at + network->starts.at[edge];
}

static inline size_t tsm_pca_network_segments(const tsm_pca_network *network, size_t edge)
{
    return network->starts.at[edge + 1] - network->starts.at[edge] - 1;
}

#endif
