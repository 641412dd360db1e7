/* Runs toposmooth-voronoi, and moves bytes to and from it. */
#ifndef TSM_HELPER_H
#define TSM_HELPER_H

#include "base/error.h"
#include "base/progress.h"
#include "base/system/process.h"

typedef struct {
    tsm_process process;
    tsm_progress *progress;
    tsm_error *error;
} tsm_helper;

/* Starts the program with a pipe each way. Call tsm_helper_stop() whatever the outcome. */
tsm_status tsm_helper_start(tsm_helper *helper, tsm_progress *progress, tsm_error *error);

/* Sends all the bytes, or fails, or is cancelled. */
tsm_status tsm_helper_send(tsm_helper *helper, const void *bytes, size_t size);

/* Ends the request, and receives exactly that many bytes, or fails, or is cancelled. */
tsm_status tsm_helper_receive(tsm_helper *helper, void *bytes, size_t size);

/* Ends the process if it still runs, and leaves nothing of it behind. */
void tsm_helper_stop(tsm_helper *helper);

#endif
