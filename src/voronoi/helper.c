#include "voronoi/helper.h"

#include "voronoi/protocol.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#define NAME "toposmooth-voronoi"
#define VARIABLE "TOPOSMOOTH_VORONOI"

#ifndef TSM_HELPER_DIRECTORY /* configure's default */
#define TSM_HELPER_DIRECTORY "/usr/local/libexec/toposmooth"
#endif

/* The program's path: from the environment, beside this executable, or where it is installed. */
static const char *find_program(char buffer[TSM_PATH_SIZE])
{
    const char *named = getenv(VARIABLE);
    if (named && *named)
        return named;
    if (tsm_process_find_nearby(buffer, NAME) ||
        tsm_process_find_nearby(buffer, "../libexec/toposmooth/" NAME))
        return buffer;
    return TSM_HELPER_DIRECTORY "/" NAME;
}

tsm_status tsm_helper_start(tsm_helper *helper, tsm_progress *progress, tsm_error *error)
{
    *helper = (tsm_helper){.progress = progress, .error = error};
    char buffer[TSM_PATH_SIZE];
    const char *path = find_program(buffer);
    int code = tsm_process_start(&helper->process, path);
    if (code == ENOSYS)
        return TSM_FAIL(error, TSM_ERROR_HELPER,
                        "the Voronoi diagram needs " NAME ", which does not run on this system");
    if (code == ENOENT)
        return TSM_FAIL(error, TSM_ERROR_HELPER,
                        "the Voronoi diagram needs " NAME ", which is not at %.110s: build with "
                        "CGAL, or set " VARIABLE,
                        path);
    return code ? TSM_FAIL(error, TSM_ERROR_HELPER, "cannot start %.150s: %s", path, strerror(code))
                : TSM_OK;
}

void tsm_helper_stop(tsm_helper *helper)
{
    tsm_process_stop(&helper->process);
}

/* Fails with the reason why the program closed its pipe. */
static tsm_status explain_silence(tsm_helper *helper)
{
    int outcome = tsm_process_outcome(&helper->process);
    tsm_error *error = helper->error;
    if (outcome < 0)
        return TSM_FAIL(error, TSM_ERROR_HELPER, NAME " died of signal %d", -outcome);
    switch (outcome) {
    case 0:
        return TSM_FAIL(error, TSM_ERROR_HELPER, NAME " broke off before its answer was complete");
    case TSM_VORONOI_NO_MEMORY:
        return TSM_FAIL(error, TSM_ERROR_HELPER, NAME " ran out of memory");
    case TSM_VORONOI_BAD_REQUEST:
        return TSM_FAIL(error, TSM_ERROR_HELPER,
                        NAME " refused the request: is it from another version?");
    default:
        return TSM_FAIL(error, TSM_ERROR_HELPER, NAME " failed with status %d", outcome);
    }
}

/* Adds the bytes of one read or write to `done`, or fails with the reason why it moved none. */
static tsm_status count_moved(tsm_helper *helper, ptrdiff_t moved, size_t *done)
{
    switch (moved) {
    case TSM_PROCESS_SILENT:
        return explain_silence(helper);
    case TSM_PROCESS_PREMATURE:
        return TSM_FAIL(helper->error, TSM_ERROR_HELPER,
                        NAME " answered nonsense before it had read the request");
    case TSM_PROCESS_ERROR:
        return TSM_FAIL(helper->error, TSM_ERROR_HELPER, "cannot wait for " NAME ": %s",
                        strerror(errno));
    default:
        *done += (size_t)moved;
        return tsm_progress_poll(helper->progress);
    }
}

tsm_status tsm_helper_send(tsm_helper *helper, const void *bytes, size_t size)
{
    tsm_status status = TSM_OK;
    for (size_t done = 0; status == TSM_OK && done < size;) {
        const char *rest = (const char *)bytes + done;
        status = count_moved(helper, tsm_process_write(&helper->process, rest, size - done), &done);
    }
    return status;
}

tsm_status tsm_helper_receive(tsm_helper *helper, void *bytes, size_t size)
{
    tsm_status status = TSM_OK;
    for (size_t done = 0; status == TSM_OK && done < size;) {
        char *rest = (char *)bytes + done;
        status = count_moved(helper, tsm_process_read(&helper->process, rest, size - done), &done);
    }
    return status;
}
