#include "cli/interrupt.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static pthread_mutex_t hold = PTHREAD_MUTEX_INITIALIZER;
static sigset_t watched;
static interrupt_cleanup_fn cleanup_function;
static void *cleanup_data;

static void *watcher_run(void *unused)
{
    int number;
    if (sigwait(&watched, &number) != 0)
        return unused;
    interrupt_hold();
    cleanup_function(cleanup_data);
    fprintf(stderr, "toposmooth: cancelled (%s); nothing was written\n", strsignal(number));
    /* Dying of the signal, rather than exiting, is what makes a shell stop its loop. */
    pthread_sigmask(SIG_UNBLOCK, &watched, NULL);
    raise(number);
    _exit(128 + number);
}

static bool signal_is_ignored(int number)
{
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

static void signal_watch(int number)
{
    signal(number, SIG_DFL);
    sigaddset(&watched, number);
}

bool interrupt_watch(interrupt_cleanup_fn cleanup, void *data)
{
    cleanup_function = cleanup;
    cleanup_data = data;
    /* These would kill without a cleanup. Ignored, they become write errors. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    sigemptyset(&watched);
    signal_watch(SIGINT);
    signal_watch(SIGTERM);
    if (!signal_is_ignored(SIGHUP)) /* as it is under nohup */
        signal_watch(SIGHUP);
    pthread_sigmask(SIG_BLOCK, &watched, NULL);

    pthread_t watcher;
    errno = pthread_create(&watcher, NULL, watcher_run, NULL);
    return errno == 0 && pthread_detach(watcher) == 0;
}

void interrupt_hold(void)
{
    pthread_mutex_lock(&hold);
}

void interrupt_release(void)
{
    pthread_mutex_unlock(&hold);
}
