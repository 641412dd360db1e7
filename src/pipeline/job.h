/* What is behind a job's handle. */
#ifndef TSM_JOB_H
#define TSM_JOB_H

#include "pipeline/pipeline.h"
#include "sieve/watch.h"
#include "tiles/split.h"

/* A job that has split or joined a batch has no run to show, and counts as failed. */
typedef enum { COLLECTING, RUNNING, FAILED, FINISHED } job_state;

/* What the calls of toposmooth_tiles.h hold. */
typedef struct {
    tsm_split_layer split;
    bool has_overview;
    tsm_overview overview;
    tsm_box extent; /* its bounds, for the layer of a tile */
    tsm_item_list chunks, results;
    tsm_tile tile;
    tsm_watch watch;
    TSM_ARRAY(unsigned char) is_dropped; /* for each own feature of a tile that is sieved */
} tsm_tiling;

struct tsm_job {
    job_state state;
    tsm_options options;
    tsm_progress_fn callback;
    void *progress_data;
    tsm_progress progress;
    tsm_layer layer;
    tsm_run run;
    tsm_tiling tiling;
    TSM_ARRAY(ptrdiff_t) path_edges; /* the last list that was handed out */
    tsm_error error;
};

/* Says in the job's error why a call is not allowed. `wanted` is the state that it needs. */
void tsm_explain_misuse(tsm_job *job, job_state wanted, bool has_arguments);

/* Whether the call is allowed in the job's state and has its arguments. If not, the error says
 * why. */
static inline bool is_usable(tsm_job *job, job_state wanted, bool has_arguments)
{
    if (job && has_arguments && job->state == wanted)
        return true;
    tsm_explain_misuse(job, wanted, has_arguments);
    return false;
}

/* Frees all that it holds. */
void tsm_tiling_free(tsm_tiling *tiling);

#endif
