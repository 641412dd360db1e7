#include "cli/progress.h"

#include <cpl_progress.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

/* Work shorter than this, in seconds, needs no bar. */
static const double DELAY = 1.0;

/* GDAL prints "done" at 1, which must wait until the output is in place. */
static const double ALMOST_DONE = 0.99;

/* Finer than the bar's 40 ticks, and spares a look at the clock for each feature. */
static const double LEAST_STEP = 0.001;

static double clock_read(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void progress_start(progress *p, progress_mode mode)
{
    *p = (progress){.mode = mode, .started = clock_read(), .done = -1};
}

double progress_seconds(const progress *p)
{
    return clock_read() - p->started;
}

static void progress_update(progress *p, double share)
{
    double done = fmin(p->from + share * (p->to - p->from), ALMOST_DONE);
    if (p->mode == PROGRESS_NEVER || done < p->done + LEAST_STEP)
        return;
    p->done = done;
    if (p->mode == PROGRESS_ALWAYS || progress_seconds(p) >= DELAY) {
        p->drawn = true;
        GDALTermProgress(done, NULL, NULL);
    }
}

void progress_stage(progress *p, double to)
{
    p->from = p->to;
    p->to = to;
    progress_update(p, 0);
}

int CPL_STDCALL progress_on_io(double done, const char *text, void *data)
{
    (void)text;
    progress_update(data, done);
    return TRUE;
}

int progress_on_job(double done, void *data)
{
    progress_update(data, done);
    return 0;
}

void progress_end(progress *p, bool succeeded)
{
    if (!p->drawn)
        return;
    if (succeeded)
        GDALTermProgress(1, NULL, NULL);
    else
        putchar('\n');
    fflush(stdout);
    p->drawn = false;
}
