#include "base/thread_pool.h"

#include "base/array.h"

enum { MOMENT_IN_MICROSECONDS = 100 };

typedef struct {
    tsm_pool *pool;
    unsigned number;
    tsm_thread thread;
} worker;

struct tsm_pool {
    tsm_task_fn task;
    void *context;
    tsm_progress *progress;
    size_t count;
    atomic_size_t next;
    atomic_uint finished; /* of the workers */
    unsigned started;
    worker workers[];
};

/* Does the next task as worker `number`. False if there is none left, or the run has stopped. */
static bool take_task(tsm_pool *pool, unsigned number)
{
    if (tsm_progress_poll(pool->progress) != TSM_OK || atomic_load(&pool->next) >= pool->count)
        return false;
    size_t task = atomic_fetch_add(&pool->next, 1);
    tsm_status status = task < pool->count ? pool->task(pool->context, task, number) : TSM_OK;
    if (status != TSM_OK)
        tsm_progress_stop(pool->progress, status);
    return true;
}

static void worker_main(void *argument)
{
    worker *w = argument;
    while (take_task(w->pool, w->number))
        continue;
    atomic_fetch_add(&w->pool->finished, 1);
}

/* Starts as many threads as the system grants. */
static void start_workers(tsm_pool *pool, unsigned wanted)
{
    for (; pool->started < wanted; pool->started++) {
        worker *w = &pool->workers[pool->started];
        *w = (worker){pool, pool->started + 1, {.run = worker_main, .argument = w}};
        if (!tsm_thread_start(&w->thread))
            break;
    }
}

tsm_pool *tsm_pool_start(unsigned threads, size_t count, tsm_task_fn task, void *context,
                         tsm_progress *progress)
{
    if (threads > count)
        threads = (unsigned)count;
    tsm_pool *pool = tsm_alloc_zeroed(1, sizeof *pool + threads * sizeof(worker));
    if (!pool)
        return NULL;
    pool->task = task;
    pool->context = context;
    pool->progress = progress;
    pool->count = count;
    if (threads > 1)
        start_workers(pool, threads - 1);
    return pool;
}

tsm_status tsm_pool_help(tsm_pool *pool)
{
    if (!take_task(pool, 0))
        tsm_sleep(MOMENT_IN_MICROSECONDS);
    return (tsm_status)atomic_load(&pool->progress->status);
}

tsm_status tsm_pool_finish(tsm_pool *pool)
{
    while (take_task(pool, 0))
        continue;
    while (atomic_load(&pool->finished) < pool->started)
        tsm_pool_help(pool);
    for (unsigned i = 0; i < pool->started; i++)
        tsm_thread_join(&pool->workers[i].thread);
    tsm_status status = tsm_progress_poll(pool->progress);
    free(pool);
    return status;
}

tsm_status tsm_pool_run(unsigned threads, size_t count, tsm_task_fn task, void *context,
                        tsm_progress *progress)
{
    tsm_pool *pool = tsm_pool_start(threads, count, task, context, progress);
    return pool ? tsm_pool_finish(pool) : TSM_ERROR_MEMORY;
}
