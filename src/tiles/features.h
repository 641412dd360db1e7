/* Whole features, as the sieve's tiles take and give them. */
#ifndef TSM_TILES_FEATURES_H
#define TSM_TILES_FEATURES_H

#include "tiles/split.h"

/* Fills the boxes and the extent of the zeroed `split`, with each feature as one chunk. The layer
 * is as for tsm_layer_split(). */
tsm_status tsm_features_cover(const tsm_layer *layer, tsm_split_layer *split,
                              tsm_progress *progress);

/* Appends the WKB of each feature that is chosen to the list. */
tsm_status tsm_features_put(const tsm_layer *layer, const unsigned char *is_chosen,
                            tsm_item_list *list, tsm_progress *progress);

#endif
