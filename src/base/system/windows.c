/* system.h and process.h on Windows, with nothing but the system's own libraries. */
#include "base/system/process.h"
#include "base/system/system.h"

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <errno.h>
#include <process.h>
#include <windows.h>

static unsigned __stdcall thread_main(void *argument)
{
    tsm_thread *thread = argument;
    thread->run(thread->argument);
    return 0;
}

bool tsm_thread_start(tsm_thread *thread)
{
    thread->handle = _beginthreadex(NULL, TSM_THREAD_STACK, thread_main, thread,
                                    STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    return thread->handle != 0;
}

void tsm_thread_join(tsm_thread *thread)
{
    WaitForSingleObject((HANDLE)thread->handle, INFINITE);
    CloseHandle((HANDLE)thread->handle);
}

uintptr_t tsm_thread_self(void)
{
    return GetCurrentThreadId();
}

unsigned tsm_processors(void)
{
    DWORD count = GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
    return count > 1 ? count : 1;
}

double tsm_clock(void)
{
    LARGE_INTEGER ticks, per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

/* Sleep() can take 16 ms whatever it is asked for, so it serves only before Windows 10, which has
 * finer timers. A time below zero counts from now, in tenths of a microsecond. */
void tsm_sleep(unsigned microseconds)
{
    enum { HIGH_RESOLUTION = 2 };
    HANDLE timer = CreateWaitableTimerExW(NULL, NULL, HIGH_RESOLUTION, TIMER_ALL_ACCESS);
    LARGE_INTEGER due = {.QuadPart = -10LL * microseconds};
    if (timer && SetWaitableTimer(timer, &due, 0, NULL, NULL, FALSE))
        WaitForSingleObject(timer, INFINITE);
    else
        Sleep(microseconds / 1000 + 1);
    if (timer)
        CloseHandle(timer);
}

void tsm_expect_filling(void *block, size_t size)
{
    (void)block;
    (void)size;
}

/* ---- The only child would be toposmooth-voronoi, which is not built for Windows. ---- */

bool tsm_process_find_nearby(char path[TSM_PATH_SIZE], const char *relative)
{
    (void)path;
    (void)relative;
    return false;
}

int tsm_process_start(tsm_process *process, const char *path)
{
    (void)path;
    *process = (tsm_process){0};
    return ENOSYS;
}

ptrdiff_t tsm_process_write(tsm_process *process, const void *bytes, size_t size)
{
    (void)process;
    (void)bytes;
    (void)size;
    return TSM_PROCESS_SILENT;
}

ptrdiff_t tsm_process_read(tsm_process *process, void *bytes, size_t size)
{
    return tsm_process_write(process, bytes, size);
}

int tsm_process_outcome(tsm_process *process)
{
    (void)process;
    return 0;
}

void tsm_process_stop(tsm_process *process)
{
    (void)process;
}

#endif
