/* The smoothed chunks of a batch, put together into its features. */
#ifndef TSM_TILES_JOIN_H
#define TSM_TILES_JOIN_H

#include "assemble/assemble.h"
#include "tiles/frame.h"

/* Fills the empty list with the WKB of each feature, and counts what is written. */
tsm_status tsm_chunks_join(const tsm_item_list *chunks, tsm_frame_reader frame, bool has_arcs,
                           tsm_item_list *features, tsm_written *written, tsm_progress *progress,
                           tsm_error *error);

#endif
