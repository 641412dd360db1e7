/* Joins runs on the pieces of a layer into one run on the whole, whose edges may cross. */
#ifndef TSM_MERGE_H
#define TSM_MERGE_H

#include "layer/copy.h"
#include "pipeline/pipeline.h"

/* Zero all but the first two members. */
typedef struct {
    tsm_run *run;
    tsm_layer *layer;
    tsm_vertices vertices; /* the layer's, with those that the runs have added */
    tsm_points points;
    TSM_ARRAY(tsm_edge) edges;
    TSM_ARRAY(tsm_line) lines;
    TSM_ARRAY(tsm_area_account) areas;
    TSM_ARRAY(tsm_use) uses;
    TSM_ARRAY(uint32_t) starts, first_use;
} tsm_merger;

/* Adds the next piece, and takes its lines away. `run` is complete, or zeroed if the piece has
 * nothing to smooth. False when memory is short. */
bool tsm_merge_piece(tsm_merger *merger, tsm_layer_piece piece, const tsm_layer *layer,
                     tsm_run *run);

/* Hands all that has been merged to the run and the layer, also after a failure. False when memory
 * is short. */
bool tsm_merge_end(tsm_merger *merger);

#endif
