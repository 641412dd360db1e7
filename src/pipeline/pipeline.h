/* A whole layer through all the stages. */
#ifndef TSM_PIPELINE_H
#define TSM_PIPELINE_H

#include "pipeline/edge_queue.h"
#include "pipeline/figures.h"
#include "pipeline/prepare.h"
#include "pipeline/zones.h"

typedef struct {
    tsm_prepared_layer prepared;
    tsm_edge_queue queue;
    uint32_t *uses_left; /* for each edge, if they are counted */
    bool keeps_zones;
    tsm_line *lines; /* one for each edge */
    tsm_stats stats; /* of all threads, with the remarks in the order of the edges */
    tsm_zones zones; /* empty unless the options keep them */
    tsm_assembler assembler;
    tsm_figures figures;
} tsm_run;

/* Prepares the layer and sets the threads on its edges. The zeroed outcome refers to the layer and
 * the progress, stays where it is, and is freed by the caller even after a failure. */
tsm_status tsm_pipeline_start(tsm_layer *layer, tsm_options options, tsm_progress *progress,
                              tsm_run *run, tsm_error *error);

/* Works along until the feature can be assembled. */
tsm_status tsm_pipeline_await(tsm_run *run, size_t feature);

/* Works along to the end, and sums up the figures. */
tsm_status tsm_pipeline_finish(tsm_run *run);

/* Once the uses are counted, a feature that has been assembled can be released, one time. That
 * frees the points that nothing else needs. False when memory is short. */
bool tsm_pipeline_count_uses(tsm_run *run);
void tsm_pipeline_release(tsm_run *run, size_t feature);

void tsm_run_free(tsm_run *run);

#endif
