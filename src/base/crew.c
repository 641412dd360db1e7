#define _GNU_SOURCE /* NOLINT: the C library's switch for sched_getaffinity */
#include "base/crew.h"

#include "base/array.h"

#include <sched.h>
#include <signal.h>
#include <time.h>
#include <unistd.h>

typedef struct {
    tsm_task_fn task;
    void *context;
    tsm_watch *watch;
    size_t count;
    atomic_size_t next;
    pthread_mutex_t lock;
    pthread_cond_t one_finished;
    unsigned finished;
} crew;

typedef struct {
    crew *crew;
    unsigned number;
    pthread_t thread;
} worker;

unsigned tsm_crew_processors(void)
{
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (unsigned)online : 1;
}

static void take_tasks(crew *c, unsigned number)
{
    while (tsm_watch_poll(c->watch) == TSM_OK) {
        size_t task = atomic_fetch_add(&c->next, 1);
        if (task >= c->count)
            return;
        tsm_status status = c->task(c->context, task, number);
        if (status != TSM_OK)
            tsm_watch_stop(c->watch, status);
    }
}

static void *worker_main(void *argument)
{
    worker *w = argument;
    take_tasks(w->crew, w->number);
    pthread_mutex_lock(&w->crew->lock);
    w->crew->finished++;
    pthread_cond_signal(&w->crew->one_finished);
    pthread_mutex_unlock(&w->crew->lock);
    return NULL;
}

/* As many as the system grants. They block all signals, which are the host program's business. */
static unsigned start_workers(crew *c, worker *workers, unsigned threads)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    unsigned started = 0;
    for (; started < threads; started++) {
        workers[started] = (worker){.crew = c, .number = started};
        if (pthread_create(&workers[started].thread, NULL, worker_main, &workers[started]) != 0)
            break;
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

/* Waits for one interval at most; true when all workers have finished. */
static bool wait_briefly(crew *c, unsigned started)
{
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += (long)(TSM_WATCH_INTERVAL * 1e9);
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_mutex_lock(&c->lock);
    if (c->finished < started)
        pthread_cond_timedwait(&c->one_finished, &c->lock, &until);
    bool all = c->finished == started;
    pthread_mutex_unlock(&c->lock);
    return all;
}

tsm_status tsm_crew_run(unsigned threads, size_t count, tsm_task_fn task, void *context,
                        tsm_watch *watch)
{
    crew c = {.task = task,
              .context = context,
              .watch = watch,
              .count = count,
              .lock = PTHREAD_MUTEX_INITIALIZER,
              .one_finished = PTHREAD_COND_INITIALIZER};
    if (threads > count)
        threads = (unsigned)count;
    worker *workers = tsm_alloc(threads, sizeof *workers);
    if (!workers)
        return TSM_ERROR_MEMORY;
    unsigned started = threads > 1 ? start_workers(&c, workers, threads) : 0;
    if (started == 0)
        take_tasks(&c, 0);
    while (!wait_briefly(&c, started))
        tsm_watch_poll(watch);
    for (unsigned i = 0; i < started; i++)
        pthread_join(workers[i].thread, NULL);
    free(workers);
    pthread_cond_destroy(&c.one_finished);
    pthread_mutex_destroy(&c.lock);
    return tsm_watch_poll(watch);
}
