/* A child process with a pipe each way.
 *
 * It is made to live in someone else's program: it starts no thread, touches no signal's action or
 * mask, raises no SIGPIPE, and waits only for its own child.
 */
#ifndef TSM_PROCESS_H
#define TSM_PROCESS_H

#include <stdbool.h>
#include <stddef.h>

enum { TSM_PATH_SIZE = 4096 };

/* What reading and writing give in place of a number of bytes. */
enum {
    TSM_PROCESS_SILENT = -1,    /* the child has closed its output */
    TSM_PROCESS_PREMATURE = -2, /* it answers, and has not read what it was sent */
    TSM_PROCESS_ERROR = -3      /* see errno */
};

typedef struct {
    int id; /* 0 when there is none to wait for */
    int request[2], reply[2];
} tsm_process;

/* Finds a program by its path from the folder of the running one. */
bool tsm_process_find_nearby(char path[TSM_PATH_SIZE], const char *relative);

/* Starts the program. Gives 0 or an error number, which is ENOSYS on a system where no child can be
 * started. Call tsm_process_stop() whatever the outcome. */
int tsm_process_start(tsm_process *process, const char *path);

/* Each moves some bytes and gives their number, or gives 0 after some hundredths of a second. The
 * first read closes the child's input. */
ptrdiff_t tsm_process_write(tsm_process *process, const void *bytes, size_t size);
ptrdiff_t tsm_process_read(tsm_process *process, void *bytes, size_t size);

/* Waits a second at most for the child to end. Gives its exit status, minus the signal that it died
 * of, or 0 if neither is known. */
int tsm_process_outcome(tsm_process *process);

/* Ends the child if it still runs, and leaves nothing of it behind. */
void tsm_process_stop(tsm_process *process);

#endif
