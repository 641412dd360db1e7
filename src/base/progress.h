/* Progress and stopping, shared by all threads of a run. */
#ifndef TSM_PROGRESS_H
#define TSM_PROGRESS_H

#include "base/system/system.h"
#include "toposmooth.h"

#include <stdatomic.h>
#include <stdbool.h>

#define TSM_PROGRESS_INTERVAL 0.05 /* seconds between calls of the callback */

typedef struct {
    tsm_progress_fn callback;
    void *data;
    uintptr_t owner; /* the only thread that calls `callback` */
    double last_call;
    double from, to; /* the current stage's part of the whole run */
    size_t total;
    atomic_size_t done;
    atomic_int status; /* the first reason to stop, or TSM_OK */
} tsm_progress;

/* Makes the calling thread the owner. `callback` may be NULL. */
void tsm_progress_init(tsm_progress *progress, tsm_progress_fn callback, void *data);

/* Starts a stage of `total` units of work that ends at the share `to` of the run, and reports. */
tsm_status tsm_progress_stage(tsm_progress *progress, double to, size_t total);

/* Counts units of the current stage as done. Any thread may call it. */
void tsm_progress_advance(tsm_progress *progress, size_t units);

/* Asks every thread to stop. The first reason given stands. */
void tsm_progress_stop(tsm_progress *progress, tsm_status reason);

/* TSM_OK, or the reason to stop. On the owner's thread it reports progress when that is due. */
tsm_status tsm_progress_poll(tsm_progress *progress);

/* The progress of a run that is one task of another, and stops when that does. */
typedef struct {
    tsm_progress own;
    tsm_progress *whole;
    size_t units, counted; /* of the current stage of the whole */
} tsm_progress_part;

/* Makes the calling thread the owner of the part, which must not be moved. */
void tsm_progress_part_init(tsm_progress_part *part, tsm_progress *whole, size_t units);

/* For inner loops: polls on one step in 1024. */
static inline tsm_status tsm_progress_step(tsm_progress *progress, size_t step)
{
    return step % 1024 == 1023 ? tsm_progress_poll(progress) : TSM_OK;
}

/* For steps that give only true or false: why one gave false. */
static inline tsm_status tsm_progress_failure(tsm_progress *progress)
{
    tsm_status reason = (tsm_status)atomic_load(&progress->status);
    return reason == TSM_OK ? TSM_ERROR_MEMORY : reason;
}

#endif
