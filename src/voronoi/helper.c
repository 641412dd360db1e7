#define _GNU_SOURCE /* pipe2, environ */
#include "voronoi/helper.h"

#include "voronoi/protocol.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define NAME "toposmooth-voronoi"
#define VARIABLE "TOPOSMOOTH_VORONOI"

enum { READ_END, WRITE_END };
enum { POLL_MILLISECONDS = 20, POLLS_FOR_EXIT = 50 };

/* ---- Finding it ---- */

static bool find_near_executable(char *path, const char *relative)
{
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX);
    while (length > 0 && path[length - 1] != '/')
        length--;
    return length > 0 &&
           snprintf(path + length, PATH_MAX - length, "%s", relative) < PATH_MAX - length &&
           access(path, X_OK) == 0;
}

/* The program's path: from the environment, beside this executable, or where it is installed. */
static const char *find_program(char buffer[PATH_MAX])
{
    const char *named = getenv(VARIABLE);
    if (named && *named)
        return named;
    if (find_near_executable(buffer, NAME) ||
        find_near_executable(buffer, "../libexec/toposmooth/" NAME))
        return buffer;
    return TSM_HELPER_DIRECTORY "/" NAME;
}

/* ---- Starting it ---- */

static void close_end(int *end)
{
    if (*end >= 0)
        close(*end);
    *end = -1;
}

/* A host may have closed its standard streams, and the pipe must not take their numbers. */
static bool open_pipe(int ends[2])
{
    if (pipe2(ends, O_CLOEXEC) != 0)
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
static int describe_child(const tsm_helper *helper, posix_spawn_file_actions_t *files,
                          posix_spawnattr_t *attributes)
{
    sigset_t none, all;
    sigemptyset(&none);
    sigfillset(&all);
    posix_spawnattr_setsigmask(attributes, &none);
    posix_spawnattr_setsigdefault(attributes, &all);
    posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                             POSIX_SPAWN_SETPGROUP);
    int code = posix_spawn_file_actions_adddup2(files, helper->request[READ_END], STDIN_FILENO);
    if (!code)
        code = posix_spawn_file_actions_adddup2(files, helper->reply[WRITE_END], STDOUT_FILENO);
    if (!code)
        code = posix_spawn_file_actions_addopen(files, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
#ifdef HAVE_POSIX_SPAWN_FILE_ACTIONS_ADDCLOSEFROM_NP
    if (!code)
        code = posix_spawn_file_actions_addclosefrom_np(files, STDERR_FILENO + 1);
#endif
    return code;
}

/* Returns 0 or an error number. */
static int spawn(tsm_helper *helper, const char *path)
{
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    int code = posix_spawn_file_actions_init(&files);
    if (code)
        return code;
    if (!(code = posix_spawnattr_init(&attributes))) {
        char name[] = NAME, *arguments[] = {name, NULL};
        pid_t process;
        if (!(code = describe_child(helper, &files, &attributes)) &&
            !(code = posix_spawn(&process, path, &files, &attributes, arguments, environ)))
            helper->process = process;
        posix_spawnattr_destroy(&attributes);
    }
    posix_spawn_file_actions_destroy(&files);
    return code;
}

/* The request's read end stays open here too. So a write never raises SIGPIPE, and the helper's
 * death shows as the end of its reply. */
tsm_status tsm_helper_start(tsm_helper *helper, tsm_progress *progress, tsm_error *error)
{
    *helper = (tsm_helper){0, {-1, -1}, {-1, -1}, progress, error};
    char buffer[PATH_MAX];
    const char *path = find_program(buffer);
    bool has_pipes = open_pipe(helper->request) && open_pipe(helper->reply) &&
                     fcntl(helper->request[WRITE_END], F_SETFL, O_NONBLOCK) == 0;
    int code = has_pipes ? spawn(helper, path) : errno;
    close_end(&helper->reply[WRITE_END]);
    if (code == ENOENT)
        return TSM_FAIL(error, TSM_ERROR_HELPER,
                        "the Voronoi diagram needs " NAME ", which is not at %.110s: build with "
                        "CGAL, or set " VARIABLE,
                        path);
    return code ? TSM_FAIL(error, TSM_ERROR_HELPER, "cannot start %.150s: %s", path, strerror(code))
                : TSM_OK;
}

/* ---- Ending it ---- */

/* Collects the child's exit status. False while it runs. A host that reaps all children leaves
 * `status` as it was. */
static bool reap(tsm_helper *helper, int options, int *status)
{
    while (helper->process) {
        pid_t found = waitpid(helper->process, status, options);
        if (found == 0)
            return false;
        if (found > 0 || errno != EINTR)
            helper->process = 0;
    }
    return true;
}

void tsm_helper_stop(tsm_helper *helper)
{
    int status;
    if (!reap(helper, WNOHANG, &status)) {
        kill(helper->process, SIGKILL);
        reap(helper, 0, &status);
    }
    for (int i = 0; i < 2; i++) {
        close_end(&helper->request[i]);
        close_end(&helper->reply[i]);
    }
}

/* Fails with the reason why the program closed its pipe. */
static tsm_status explain_silence(tsm_helper *helper)
{
    int status = 0;
    for (int i = 0; i < POLLS_FOR_EXIT && !reap(helper, WNOHANG, &status); i++)
        poll(NULL, 0, POLL_MILLISECONDS);
    tsm_error *error = helper->error;
    if (WIFSIGNALED(status))
        return TSM_FAIL(error, TSM_ERROR_HELPER, NAME " died of signal %d", WTERMSIG(status));
    switch (WEXITSTATUS(status)) {
    case 0:
        return TSM_FAIL(error, TSM_ERROR_HELPER, NAME " broke off before its answer was complete");
    case TSM_VORONOI_NO_MEMORY:
        return TSM_FAIL(error, TSM_ERROR_HELPER, NAME " ran out of memory");
    case TSM_VORONOI_BAD_REQUEST:
        return TSM_FAIL(error, TSM_ERROR_HELPER,
                        NAME " refused the request: is it from another version?");
    default:
        return TSM_FAIL(error, TSM_ERROR_HELPER, NAME " failed with status %d",
                        WEXITSTATUS(status));
    }
}

/* ---- Talking to it ---- */

/* Waits until a pipe is ready, and polls the progress meanwhile. */
static tsm_status wait_for(tsm_helper *helper, struct pollfd *ends, nfds_t count)
{
    for (;;) {
        tsm_status status = tsm_progress_poll(helper->progress);
        int ready = status == TSM_OK ? poll(ends, count, POLL_MILLISECONDS) : 1;
        if (ready > 0)
            return status;
        if (ready < 0 && errno != EINTR && errno != EAGAIN)
            return TSM_FAIL(helper->error, TSM_ERROR_HELPER, "cannot wait for " NAME ": %s",
                            strerror(errno));
    }
}

tsm_status tsm_helper_send(tsm_helper *helper, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        struct pollfd ends[2] = {{helper->request[WRITE_END], POLLOUT, 0},
                                 {helper->reply[READ_END], POLLIN, 0}};
        tsm_status status = wait_for(helper, ends, 2);
        if (status != TSM_OK)
            return status;
        if (ends[1].revents & POLLIN && !ends[0].revents)
            return TSM_FAIL(helper->error, TSM_ERROR_HELPER,
                            NAME " answered nonsense before it had read the request");
        if (!ends[0].revents)
            return explain_silence(helper);
        ssize_t moved = write(ends[0].fd, (const char *)bytes + done, size - done);
        if (moved < 0 && errno != EINTR && errno != EAGAIN)
            return explain_silence(helper);
        done += moved > 0 ? (size_t)moved : 0;
    }
    return TSM_OK;
}

tsm_status tsm_helper_receive(tsm_helper *helper, void *bytes, size_t size)
{
    close_end(&helper->request[WRITE_END]);
    for (size_t done = 0; done < size;) {
        struct pollfd end = {helper->reply[READ_END], POLLIN, 0};
        tsm_status status = wait_for(helper, &end, 1);
        if (status != TSM_OK)
            return status;
        ssize_t moved = read(end.fd, (char *)bytes + done, size - done);
        if (moved == 0 || (moved < 0 && errno != EINTR))
            return explain_silence(helper);
        done += moved > 0 ? (size_t)moved : 0;
    }
    return TSM_OK;
}
