/* A whole layer through all the stages. */
#ifndef TSM_PIPELINE_H
#define TSM_PIPELINE_H

#include "pipeline/edge_queue.h"
#include "pipeline/figures.h"
#include "pipeline/prepare.h"
#include "pipeline/zones.h"

/* All that a run holds, from the prepared layer to the finished lines. */
typedef struct {
    tsm_tile *tile; /* set before the start if the layer is one; else NULL */
    tsm_prepared_layer prepared;
    tsm_edge_queue queue;
    uint32_t *uses_left; /* for each edge, if they are counted */
    tsm_progress *progress;
    bool keeps_zones;
    bool is_complete; /* all edges are done, and the figures are summed up */
    tsm_line *lines;  /* one for each edge */
    tsm_stats stats;  /* of all threads, with flagged stretches in the order of the edges */
    tsm_zones zones;  /* empty unless the options keep them */
    tsm_assembler assembler;
    tsm_figures figures;
    TSM_ARRAY(uint32_t) written_edges; /* rising; the caller knows an edge by its place here */
} tsm_run;

/* Prepares the layer and starts the threads on its edges. `run` is zeroed at first. It points to
 * the layer and the progress, must not be moved, and is freed by the caller even after a
 * failure. */
tsm_status tsm_pipeline_start(tsm_layer *layer, tsm_options options, tsm_progress *progress,
                              tsm_run *run, tsm_error *error);

/* Returns when the feature can be assembled. The calling thread smooths edges meanwhile. */
tsm_status tsm_pipeline_wait_for(tsm_run *run, size_t feature);

/* Helps with the remaining edges, and sums up the figures, unless that has been done. */
tsm_status tsm_pipeline_complete(tsm_run *run);

/* The same, and reports the end of the progress. */
tsm_status tsm_pipeline_finish(tsm_run *run);

/* Starts and finishes a run that counts as so many units of the current stage of `progress`. Any
 * thread may call it. */
tsm_status tsm_pipeline_run_within(tsm_layer *layer, tsm_options options, tsm_progress *progress,
                                   size_t units, tsm_run *run, tsm_error *error);

/* Whether the figures count the edge. In a tile they count only some. */
static inline bool tsm_run_counts(const tsm_run *run, size_t edge)
{
    return !run->tile || run->tile->roles[edge] == TSM_EDGE_COUNTED;
}

/* The length of the input's edges that the figures count, once the run has finished. */
double tsm_pipeline_length(const tsm_run *run);

/* Counts how often the features use each edge, so that they can be released. False when memory is
 * short. */
bool tsm_pipeline_count_uses(tsm_run *run);

/* Frees the points that only this feature, which has been assembled, still needed. Call it once for
 * a feature at most. */
void tsm_pipeline_release(tsm_run *run, size_t feature);

/* Stops any threads, frees all that the run holds, and zeroes it. */
void tsm_run_free(tsm_run *run);

#endif
