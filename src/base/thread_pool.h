/* Runs numbered, independent tasks on several threads. */
#ifndef TSM_THREAD_POOL_H
#define TSM_THREAD_POOL_H

#include "base/progress.h"

/* `worker` is below the number of threads asked for, and no two threads share one. */
typedef tsm_status (*tsm_task_fn)(void *context, size_t task, unsigned worker);

typedef struct tsm_pool tsm_pool;

/* Begins on tasks 0 to count - 1, which are started in order. The caller counts as one of the
 * threads, and works only within the two calls below. NULL when memory is short. */
tsm_pool *tsm_pool_start(unsigned threads, size_t count, tsm_task_fn task, void *context,
                         tsm_progress *progress);

/* Does the next task, or waits a moment if all have been started. Gives the first failure. */
tsm_status tsm_pool_help(tsm_pool *pool);

/* Helps until all tasks are done or one has failed, and frees the pool. */
tsm_status tsm_pool_finish(tsm_pool *pool);

/* Does all the tasks and returns: tsm_pool_start() and tsm_pool_finish() in one. */
tsm_status tsm_pool_run(unsigned threads, size_t count, tsm_task_fn task, void *context,
                        tsm_progress *progress);

#endif
