#include "base/progress.h"

void tsm_progress_init(tsm_progress *progress, tsm_progress_fn callback, void *data)
{
    *progress = (tsm_progress){.callback = callback, .data = data, .owner = tsm_thread_self()};
}

static void report(tsm_progress *progress)
{
    size_t done = atomic_load(&progress->done);
    double share = progress->to;
    if (done < progress->total)
        share = progress->from +
                (progress->to - progress->from) * (double)done / (double)progress->total;
    progress->last_call = tsm_clock();
    if (progress->callback && atomic_load(&progress->status) == TSM_OK &&
        progress->callback(share, progress->data) != 0)
        tsm_progress_stop(progress, TSM_CANCELLED);
}

tsm_status tsm_progress_stage(tsm_progress *progress, double to, size_t total)
{
    progress->from = progress->to;
    progress->to = to;
    progress->total = total;
    atomic_store(&progress->done, 0);
    report(progress);
    return (tsm_status)atomic_load(&progress->status);
}

void tsm_progress_advance(tsm_progress *progress, size_t units)
{
    atomic_fetch_add(&progress->done, units);
}

void tsm_progress_stop(tsm_progress *progress, tsm_status reason)
{
    int running = TSM_OK;
    atomic_compare_exchange_strong(&progress->status, &running, (int)reason);
}

tsm_status tsm_progress_poll(tsm_progress *progress)
{
    if (progress->callback && tsm_thread_self() == progress->owner &&
        tsm_clock() - progress->last_call >= TSM_PROGRESS_INTERVAL)
        report(progress);
    return (tsm_status)atomic_load(&progress->status);
}

static int pass_on(double done, void *data)
{
    tsm_progress_part *part = data;
    size_t units = (size_t)(done * (double)part->units);
    if (units > part->counted) {
        tsm_progress_advance(part->whole, units - part->counted);
        part->counted = units;
    }
    return tsm_progress_poll(part->whole) != TSM_OK;
}

void tsm_progress_part_init(tsm_progress_part *part, tsm_progress *whole, size_t units)
{
    *part = (tsm_progress_part){.whole = whole, .units = units};
    tsm_progress_init(&part->own, pass_on, part);
}
