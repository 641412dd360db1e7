/* What the core needs from the operating system. Only this folder knows which system that is, and
 * it goes by the compiler's own macros, so the core compiles without configure. */
#ifndef TSM_BASE_SYSTEM_H
#define TSM_BASE_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Has the compiler check a function's arguments against its format. MinGW has two printf()s. */
#if defined __MINGW32__ && !defined __clang__
#define TSM_PRINTF(text, first) __attribute__((format(gnu_printf, text, first)))
#elif defined __GNUC__
#define TSM_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define TSM_PRINTF(text, first)
#endif

/* What Linux gives a thread by default. macOS gives a sixteenth of it. */
enum { TSM_THREAD_STACK = 8 << 20 };

typedef struct {
    void (*run)(void *argument);
    void *argument;
    uintptr_t handle;
} tsm_thread;

/* Starts a thread whose `run` and `argument` are set; the structure must then stay where it is. The
 * thread takes no signals, which are the host program's business. False if the system refuses. */
bool tsm_thread_start(tsm_thread *thread);

/* Waits for a started thread to end. */
void tsm_thread_join(tsm_thread *thread);

/* A number for the calling thread, which no other running thread has. */
uintptr_t tsm_thread_self(void);

/* How many processors this process may use. */
unsigned tsm_processors(void);

/* Seconds on a clock that never goes back. */
double tsm_clock(void);

/* Sleeps for at least that long, which is under a second. */
void tsm_sleep(unsigned microseconds);

/* Says that a large block from malloc() is about to be filled. */
void tsm_expect_filling(void *block, size_t size);

#endif
