/* The library outlives whatever its helper does. The helpers here are shell scripts. */
#include "geom/wkb.h"
#include "harness.h"
#include "toposmooth.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* The long one is more than a pipe holds. */
enum { SHORT_LINE = 3, LONG_LINE = 20000 };

typedef struct {
    const char *name, *script, *message;
    size_t points;
} misdeed;

#define READ "cat >/dev/null; "
/* Overwrites four bytes of the real answer. */
#define SPOIL(seek)                                                                                \
    "\"$REAL\" >\"$0.out\"; printf '\\377\\377\\377\\377' | dd of=\"$0.out\" bs=1 conv=notrunc "   \
    "seek=$((" seek ")); cat \"$0.out\"; rm \"$0.out\""

static const misdeed MISDEEDS[] = {
    {"exits_unread", "exit 7", "failed with status 7", LONG_LINE},
    {"says_nothing", READ "exit 0", "broke off", SHORT_LINE},
    {"is_killed", READ "kill -9 $$", "died of signal 9", SHORT_LINE},
    {"lacks_memory", "exit 3", "out of memory", SHORT_LINE},
    {"babbles_unasked", "exec yes", "nonsense", LONG_LINE},
    {"babbles", READ "exec yes", "nonsense", SHORT_LINE},
    {"closes_and_stays", "exec sleep 100 >&-", "broke off", SHORT_LINE},
};

static const misdeed FORGERIES[] = {
    {"other_version", SPOIL("4"), "version 4294967295", SHORT_LINE},
    {"huge_count", SPOIL("12"), "counts", SHORT_LINE},
    {"node_of_nan", SPOIL("24"), "node", SHORT_LINE},
    {"side_out_of_range", SPOIL("$(wc -c <\"$0.out\") - 4"), "does not exist", SHORT_LINE},
    {"cut_short", "\"$REAL\" | head -c 100", "broke off", SHORT_LINE},
};

static char script_path[] = "/tmp/toposmooth-helper-XXXXXX";

static void install_script(const char *script)
{
    FILE *file = fopen(script_path, "w");
    if (CHECK(file))
        CHECK(fprintf(file, "#!/bin/sh\n%s\n", script) > 0 && fclose(file) == 0);
    setenv("TOPOSMOOTH_VORONOI", script_path, 1);
}

static tsm_job *zigzag_job(size_t points)
{
    tsm_wkb_writer wkb = {0};
    tsm_wkb_put_header(&wkb, TSM_WKB_LINESTRING, 0);
    tsm_wkb_put_count(&wkb, points);
    for (size_t i = 0; i < points; i++)
        tsm_wkb_put_vertices(&wkb, &(tsm_point){(double)i, (double)(i % 2)}, NULL, 1, 0);
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_options(job, "method=topdown threads=1") == TSM_OK);
    CHECK(tsm_job_add(job, wkb.bytes.at, wkb.bytes.count) == TSM_OK);
    free(wkb.bytes.at);
    return job;
}

static int count_open_files(void)
{
    int count = 0;
    for (int file = 0; file < 256; file++)
        count += fcntl(file, F_GETFD) >= 0;
    return count;
}

/* Runs and frees the job, which must leave no child and no open file. */
static void check_run(tsm_job *job, tsm_status expected, const char *message)
{
    int files = count_open_files();
    CHECK(tsm_job_run(job) == expected);
    CHECK_MSG(strstr(tsm_job_error(job), message), "the error is '%s'", tsm_job_error(job));
    CHECK(waitpid(-1, NULL, WNOHANG) < 0 && errno == ECHILD);
    CHECK(count_open_files() == files);
    tsm_job_free(job);
}

static void check_misdeed(const void *row)
{
    const misdeed *given = row;
    install_script(given->script);
    check_run(zigzag_job(given->points), TSM_ERROR_HELPER, given->message);
}

static void a_missing_helper_is_named(void)
{
    setenv("TOPOSMOOTH_VORONOI", "/nonexistent/helper", 1);
    check_run(zigzag_job(SHORT_LINE), TSM_ERROR_HELPER, "/nonexistent/helper");
}

static int cancel_once_it_runs(double done, void *data)
{
    (void)done, (void)data;
    return waitpid(-1, NULL, WNOHANG) == 0;
}

static void cancelling_ends_the_helper(void)
{
    install_script("trap '' TERM INT; exec sleep 1000");
    for (size_t points = SHORT_LINE; points <= LONG_LINE; points += LONG_LINE - SHORT_LINE) {
        tsm_job *job = zigzag_job(points);
        tsm_job_set_progress(job, cancel_once_it_runs, NULL);
        check_run(job, TSM_CANCELLED, "cancelled");
    }
}

static void the_host_may_ignore_children_and_have_no_input(void)
{
    install_script("exec \"$REAL\"");
    int input = dup(STDIN_FILENO);
    close(STDIN_FILENO);
    signal(SIGCHLD, SIG_IGN);
    check_run(zigzag_job(SHORT_LINE), TSM_OK, "");
    signal(SIGCHLD, SIG_DFL);
    dup2(input, STDIN_FILENO);
    close(input);
}

static void zones_must_be_asked_for(void)
{
    install_script("exec \"$REAL\"");
    for (int asks = 0; asks < 2; asks++) {
        const unsigned char *wkb;
        size_t feature, size;
        tsm_job *job = zigzag_job(SHORT_LINE);
        CHECK(!asks || tsm_job_keep_zones(job) == TSM_OK);
        CHECK(tsm_job_run(job) == TSM_OK);
        CHECK(tsm_job_zone(job, 0, &feature, &wkb, &size) == (asks ? TSM_OK : TSM_ERROR_USAGE));
        CHECK(tsm_job_zone(job, 1, &feature, &wkb, &size) == TSM_ERROR_USAGE);
        CHECK(tsm_job_keep_zones(job) == TSM_ERROR_USAGE);
        tsm_job_free(job);
    }
}

int main(void)
{
    const char *real = getenv("TOPOSMOOTH_VORONOI");
    bool has_real = real && access(real, X_OK) == 0 && setenv("REAL", real, 1) == 0;
    int file = mkstemp(script_path);
    if (file < 0 || fchmod(file, S_IRWXU) != 0 || close(file) != 0)
        return EXIT_FAILURE;
    signal(SIGPIPE, SIG_DFL);
    RUN(a_missing_helper_is_named);
    RUN(cancelling_ends_the_helper);
    for (size_t i = 0; i < COUNT_OF(MISDEEDS); i++)
        test_run_with(MISDEEDS[i].name, check_misdeed, &MISDEEDS[i]);
    if (has_real) {
        for (size_t i = 0; i < COUNT_OF(FORGERIES); i++)
            test_run_with(FORGERIES[i].name, check_misdeed, &FORGERIES[i]);
        RUN(the_host_may_ignore_children_and_have_no_input);
        RUN(zones_must_be_asked_for);
    }
    unlink(script_path);
    return test_finish();
}
