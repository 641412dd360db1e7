/* Runs numbered, independent tasks on several threads. */
#ifndef TSM_CREW_H
#define TSM_CREW_H

#include "base/watch.h"

/* `worker` is below the number of threads asked for, and no two threads share one. */
typedef tsm_status (*tsm_task_fn)(void *context, size_t task, unsigned worker);

/* The processors that this process may use. */
unsigned tsm_crew_processors(void);

typedef struct tsm_crew tsm_crew;

/* Begins on tasks 0 to count - 1, which are started in order. The caller counts as one of the
 * threads, and works only within the two calls below. NULL when memory is short. */
tsm_crew *tsm_crew_start(unsigned threads, size_t count, tsm_task_fn task, void *context,
                         tsm_watch *watch);

/* Does the next task, or waits a moment if all have been started. Gives the first failure. */
tsm_status tsm_crew_help(tsm_crew *crew);

/* Helps until all tasks are done or one has failed, and frees the crew. */
tsm_status tsm_crew_finish(tsm_crew *crew);

/* Starts and finishes. */
tsm_status tsm_crew_run(unsigned threads, size_t count, tsm_task_fn task, void *context,
                        tsm_watch *watch);

#endif
