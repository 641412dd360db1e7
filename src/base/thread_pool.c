#define _GNU_SOURCE /* NOLINT: the C library's switch for sched_getaffinity */
#include "base/thread_pool.h"

#include "base/array.h"

#include <sched.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

enum { MOMENT_IN_NANOSECONDS = 100000 };

typedef struct {
    tsm_pool *pool;
    unsigned number;
    pthread_t thread;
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

unsigned tsm_pool_processors(void)
{
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (unsigned)online : 1;
}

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

static void *worker_main(void *argument)
{
    worker *w = argument;
    while (take_task(w->pool, w->number))
        continue;
    atomic_fetch_add(&w->pool->finished, 1);
    return NULL;
}

/* Starts as many threads as the system grants. They block all signals, which are the host program's
 * business. */
static void start_workers(tsm_pool *pool, unsigned wanted)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (; pool->started < wanted; pool->started++) {
        worker *w = &pool->workers[pool->started];
        *w = (worker){.pool = pool, .number = pool->started + 1};
        if (pthread_create(&w->thread, NULL, worker_main, w) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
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

static void wait_a_moment(void)
{
    nanosleep(&(struct timespec){0, MOMENT_IN_NANOSECONDS}, NULL);
}

tsm_status tsm_pool_help(tsm_pool *pool)
{
    if (!take_task(pool, 0))
        wait_a_moment();
    return (tsm_status)atomic_load(&pool->progress->status);
}

tsm_status tsm_pool_finish(tsm_pool *pool)
{
    while (take_task(pool, 0))
        continue;
    while (atomic_load(&pool->finished) < pool->started)
        tsm_pool_help(pool);
    for (unsigned i = 0; i < pool->started; i++)
        pthread_join(pool->workers[i].thread, NULL);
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
