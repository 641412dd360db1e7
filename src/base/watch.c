#include "base/watch.h"

#include <time.h>

double tsm_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void tsm_watch_init(tsm_watch *watch, tsm_progress_fn progress, void *data)
{
    *watch = (tsm_watch){.progress = progress, .data = data, .owner = pthread_self()};
}

static void report(tsm_watch *watch)
{
    size_t done = atomic_load(&watch->done);
    double share = watch->to;
    if (done < watch->total)
        share = watch->from + (watch->to - watch->from) * (double)done / (double)watch->total;
    watch->last_call = tsm_clock();
    if (watch->progress && atomic_load(&watch->status) == TSM_OK &&
        watch->progress(share, watch->data) != 0)
        tsm_watch_stop(watch, TSM_CANCELLED);
}

tsm_status tsm_watch_stage(tsm_watch *watch, double to, size_t total)
{
    watch->from = watch->to;
    watch->to = to;
    watch->total = total;
    atomic_store(&watch->done, 0);
    report(watch);
    return (tsm_status)atomic_load(&watch->status);
}

void tsm_watch_advance(tsm_watch *watch, size_t units)
{
    atomic_fetch_add(&watch->done, units);
}

void tsm_watch_stop(tsm_watch *watch, tsm_status reason)
{
    int running = TSM_OK;
    atomic_compare_exchange_strong(&watch->status, &running, (int)reason);
}

tsm_status tsm_watch_poll(tsm_watch *watch)
{
    if (watch->progress && pthread_equal(pthread_self(), watch->owner) &&
        tsm_clock() - watch->last_call >= TSM_WATCH_INTERVAL)
        report(watch);
    return (tsm_status)atomic_load(&watch->status);
}
