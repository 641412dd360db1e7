/* process.h on Linux, macOS and other POSIX systems. */
#define _GNU_SOURCE      /* pipe2, environ */
#define _DARWIN_C_SOURCE /* POSIX_SPAWN_CLOEXEC_DEFAULT */
#include "base/system/process.h"

#ifndef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __APPLE__
#include <crt_externs.h>
#define environ (*_NSGetEnviron())
#define CLOSE_OTHER_FILES POSIX_SPAWN_CLOEXEC_DEFAULT
#else
#define CLOSE_OTHER_FILES 0
#endif

enum { READ_END, WRITE_END };
enum { POLL_MILLISECONDS = 20, POLLS_FOR_EXIT = 50 };

bool tsm_process_find_nearby(char path[TSM_PATH_SIZE], const char *relative)
{
    ssize_t length = readlink("/proc/self/exe", path, TSM_PATH_SIZE);
    while (length > 0 && path[length - 1] != '/')
        length--;
    ssize_t room = TSM_PATH_SIZE - length;
    return length > 0 && snprintf(path + length, room, "%s", relative) < room &&
           access(path, X_OK) == 0;
}

/* ---- Starting it ---- */

static void close_end(int *end)
{
    if (*end >= 0)
        close(*end);
    *end = -1;
}

static int pipe_closed_on_exec(int ends[2])
{
#ifdef __APPLE__
    return pipe(ends) || fcntl(ends[0], F_SETFD, FD_CLOEXEC) || fcntl(ends[1], F_SETFD, FD_CLOEXEC);
#else
    return pipe2(ends, O_CLOEXEC);
#endif
}

/* A host may have closed its standard streams, and the pipe must not take their numbers. */
static bool open_pipe(int ends[2])
{
    if (pipe_closed_on_exec(ends) != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        if (ends[i] > STDERR_FILENO)
            continue;
        int moved = fcntl(ends[i], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(ends[i]);
        ends[i] = moved;
    }
    return ends[0] >= 0 && ends[1] >= 0;
}

/* The child forgets the host's blocked and ignored signals. In a process group of its own it gets
 * none that are meant for the host, which decides for itself whether to cancel. */
static int describe_child(const tsm_process *process, posix_spawn_file_actions_t *files,
                          posix_spawnattr_t *attributes)
{
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_setsigmask(attributes, &none);
    posix_spawnattr_setsigdefault(attributes, &all);
    posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                             POSIX_SPAWN_SETPGROUP | CLOSE_OTHER_FILES);
    int code = posix_spawn_file_actions_adddup2(files, process->request[READ_END], STDIN_FILENO);
    if (!code)
        code = posix_spawn_file_actions_adddup2(files, process->reply[WRITE_END], STDOUT_FILENO);
    if (!code)
        code = posix_spawn_file_actions_addopen(files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
#if __GLIBC__ > 2 || __GLIBC_MINOR__ >= 34
    if (!code)
        code = posix_spawn_file_actions_addclosefrom_np(files, STDERR_FILENO + 1);
#endif
    return code;
}

/* Returns 0 or an error number. Some systems' posix_spawn() succeeds on a missing program. */
static int spawn(tsm_process *process, const char *path)
{
    if (access(path, X_OK) != 0)
        return errno;
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    int code = posix_spawn_file_actions_init(&files);
    if (code)
        return code;
    if (!(code = posix_spawnattr_init(&attributes))) {
        char *arguments[] = {(char *)path, NULL};
        pid_t id;
        if (!(code = describe_child(process, &files, &attributes)) &&
            !(code = posix_spawn(&id, path, &files, &attributes, arguments, environ)))
            process->id = id;
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&files);
    return code;
}

/* The request's read end stays open here too. So a write never raises SIGPIPE, and the child's
 * death shows as the end of its reply. */
int tsm_process_start(tsm_process *process, const char *path)
{
    *process = (tsm_process){0, {-1, -1}, {-1, -1}};
    bool has_pipes = open_pipe(process->request) && open_pipe(process->reply) &&
                     fcntl(process->request[WRITE_END], F_SETFL, O_NONBLOCK) == 0;
    int code = has_pipes ? spawn(process, path) : errno;
    close_end(&process->reply[WRITE_END]);
    return code;
}

/* ---- Talking to it ---- */

/* 0 if the call that failed is worth making again, and otherwise `failure`. */
static ptrdiff_t unless_passing(ptrdiff_t failure)
{
    return errno == EINTR || errno == EAGAIN ? 0 : failure;
}

ptrdiff_t tsm_process_write(tsm_process *process, const void *bytes, size_t size)
{
    struct pollfd ends[2] = {{process->request[WRITE_END], POLLOUT, 0},
                             {process->reply[READ_END], POLLIN, 0}};
    int ready = poll(ends, 2, POLL_MILLISECONDS);
    if (ready <= 0)
        return ready ? unless_passing(TSM_PROCESS_ERROR) : 0;
    if (!ends[0].revents)
        return ends[1].revents & POLLIN ? TSM_PROCESS_PREMATURE : TSM_PROCESS_SILENT;
    ssize_t moved = write(ends[0].fd, bytes, size);
    return moved < 0 ? unless_passing(TSM_PROCESS_SILENT) : moved;
}

ptrdiff_t tsm_process_read(tsm_process *process, void *bytes, size_t size)
{
    close_end(&process->request[WRITE_END]);
    struct pollfd end = {process->reply[READ_END], POLLIN, 0};
    int ready = poll(&end, 1, POLL_MILLISECONDS);
    if (ready <= 0)
        return ready ? unless_passing(TSM_PROCESS_ERROR) : 0;
    ssize_t moved = read(end.fd, bytes, size);
    if (moved < 0)
        return unless_passing(TSM_PROCESS_SILENT);
    return moved ? moved : TSM_PROCESS_SILENT;
}

/* ---- Ending it ---- */

/* Collects the child's exit status. False while it runs. A host that reaps all children leaves
 * `status` as it was. */
static bool reap(tsm_process *process, int options, int *status)
{
    while (process->id) {
        pid_t found = waitpid(process->id, status, options);
        if (found == 0)
            return false;
        if (found > 0 || errno != EINTR)
            process->id = 0;
    }
    return true;
}

int tsm_process_outcome(tsm_process *process)
{
    int status = 0;
    for (int i = 0; i < POLLS_FOR_EXIT && !reap(process, WNOHANG, &status); i++)
        poll(NULL, 0, POLL_MILLISECONDS);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

void tsm_process_stop(tsm_process *process)
{
    int status;
    if (!reap(process, WNOHANG, &status)) {
        kill(process->id, SIGKILL);
        reap(process, 0, &status);
    }
    for (int i = 0; i < 2; i++) {
        close_end(&process->request[i]);
        close_end(&process->reply[i]);
    }
}

#endif
