/* Runs numbered, independent tasks on several threads. */
#ifndef TSM_CREW_H
#define TSM_CREW_H

#include "base/watch.h"

/* `worker` is below the number of threads asked for, and no two threads share one. */
typedef tsm_status (*tsm_task_fn)(void *context, size_t task, unsigned worker);

/* The processors that this process may use. */
unsigned tsm_crew_processors(void);

/* Starts tasks 0 to count - 1 in order and returns when all are done, or with the first failure.
 * With one thread it starts none and works on the caller's. */
tsm_status tsm_crew_run(unsigned threads, size_t count, tsm_task_fn task, void *context,
                        tsm_watch *watch);

#endif
