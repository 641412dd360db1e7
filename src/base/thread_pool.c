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

/* False if there is none left to take. */
static bool take_task(tsm_pool *c, unsigned number)
{
    if (tsm_progress_poll(c->progress) != TSM_OK || atomic_load(&c->next) >= c->count)
        return false;
    size_t task = atomic_fetch_add(&c->next, 1);
    tsm_status status = task < c->count ? c->task(c->context, task, number) : TSM_OK;
    if (status != TSM_OK)
        tsm_progress_stop(c->progress, status);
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

/* As many as the system grants. They block all signals, which are the host program's business. */
static void start_workers(tsm_pool *c, unsigned wanted)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    for (; c->started < wanted; c->started++) {
        worker *w = &c->workers[c->started];
        *w = (worker){.pool = c, .number = c->started + 1};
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
    tsm_pool *c = tsm_alloc_zeroed(1, sizeof *c + threads * sizeof(worker));
    if (!c)
        return NULL;
    c->task = task;
    c->context = context;
    c->progress = progress;
    c->count = count;
    if (threads > 1)
        start_workers(c, threads - 1);
    return c;
}

static void wait_a_moment(void)
{
    nanosleep(&(struct timespec){0, MOMENT_IN_NANOSECONDS}, NULL);
}

tsm_status tsm_pool_help(tsm_pool *c)
{
    if (!take_task(c, 0))
        wait_a_moment();
    return (tsm_status)atomic_load(&c->progress->status);
}

tsm_status tsm_pool_finish(tsm_pool *c)
{
    while (take_task(c, 0))
        continue;
    while (atomic_load(&c->finished) < c->started)
        tsm_pool_help(c);
    for (unsigned i = 0; i < c->started; i++)
        pthread_join(c->workers[i].thread, NULL);
    tsm_status status = tsm_progress_poll(c->progress);
    free(c);
    return status;
}

tsm_status tsm_pool_run(unsigned threads, size_t count, tsm_task_fn task, void *context,
                        tsm_progress *progress)
{
    tsm_pool *c = tsm_pool_start(threads, count, task, context, progress);
    return c ? tsm_pool_finish(c) : TSM_ERROR_MEMORY;
}
