/* system.h on Linux, macOS and other POSIX systems. */
#define _GNU_SOURCE      /* sched_getaffinity, madvise */
#define _DARWIN_C_SOURCE /* _SC_NPROCESSORS_ONLN */
#include "base/system/system.h"

#ifndef _WIN32

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static void *thread_main(void *argument)
{
    tsm_thread *thread = argument;
    thread->run(thread->argument);
    return NULL;
}

bool tsm_thread_start(tsm_thread *thread)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, TSM_THREAD_STACK);
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t started;
    bool ok = pthread_create(&started, &attributes, thread_main, thread) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    if (ok)
        thread->handle = (uintptr_t)started;
    return ok;
}

void tsm_thread_join(tsm_thread *thread)
{
    pthread_join((pthread_t)thread->handle, NULL);
}

uintptr_t tsm_thread_self(void)
{
    return (uintptr_t)pthread_self();
}

unsigned tsm_processors(void)
{
#ifdef __linux__
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (unsigned)CPU_COUNT(&allowed);
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (unsigned)online : 1;
}

double tsm_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void tsm_sleep(unsigned microseconds)
{
    nanosleep(&(struct timespec){0, 1000L * microseconds}, NULL);
}

/* Faulting a block in page by page can take longer than filling it. All its pages are advised, so
 * that they stay one mapping, which realloc can move. */
void tsm_expect_filling(void *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise((char *)block - lead, lead + size, MADV_HUGEPAGE);
#else
    (void)block;
    (void)size;
#endif
}

#endif
