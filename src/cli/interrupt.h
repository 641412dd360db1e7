/* Stopping on SIGINT, SIGTERM and SIGHUP.
 *
 * GDAL has long calls that cannot be cancelled: opening a large GeoJSON file, waiting on a pipe,
 * building an index. So no stage polls a flag. A thread of its own waits for the signal, cleans up
 * and ends the process by that signal, whatever the other threads are doing. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <stdbool.h>

typedef void (*interrupt_cleanup_fn)(void *data);

/* Starts the thread that calls `cleanup` on a signal. Call it once, before any other thread starts.
 * Returns false with errno set. */
bool interrupt_watch(interrupt_cleanup_fn cleanup, void *data);

/* Makes signals wait, during a step that must not be left half done or a change to what the cleanup
 * reads. A signal that is still waiting when the process exits is dropped. */
void interrupt_hold(void);

/* Lets signals through again. */
void interrupt_release(void);

#endif
