/* How finely each edge and node is stored: finely enough that no path collapses, and exactly where
 * the grid cannot serve. */
#ifndef TSM_PACK_PRECISION_H
#define TSM_PACK_PRECISION_H

#include "pack/network.h"

/* Chooses the precision of every edge and node. A node may come in with fewer axes than all. */
void tsm_pca_choose_precisions(const tsm_pca_network *network, tsm_pca_model *model);

#endif
