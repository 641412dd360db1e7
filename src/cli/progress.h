/* The run's clock, and one bar of GDAL's across its stages. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include <cpl_port.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef enum progress_mode { PROGRESS_NEVER, PROGRESS_IF_SLOW, PROGRESS_ALWAYS } progress_mode;

typedef struct progress {
    progress_mode mode;
    double started;  /* on the monotonic clock */
    double from, to; /* the part of the bar that the current stage fills */
    double done;
    atomic_bool drawn; /* read on an interrupt, from another thread */
} progress;

/* Starts the clock. Nothing is drawn yet. */
void progress_start(progress *p, progress_mode mode);

/* Returns the seconds since progress_start(). */
double progress_seconds(const progress *p);

/* Begins a stage that fills the bar from where the last ended up to `to`. */
void progress_stage(progress *p, double to);

/* The callback for GDAL: `done` is the share of the current stage, and `data` the progress. */
int CPL_STDCALL progress_on_io(double done, const char *text, void *data);

/* The same callback for the library. */
int progress_on_job(double done, void *data);

/* Completes the bar or, after a failure, only ends its line. */
void progress_end(progress *p, bool succeeded);

#endif
