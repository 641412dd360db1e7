/* Threads, progress and cancelling. This is the program that runs under ThreadSanitizer. */
#include <math.h>
#include <pthread.h>
#include <string.h>

#include "bytes.h"
#include "harness.h"

enum { ISLANDS = 300 };

typedef struct {
    double cancel_from; /* the share at which to cancel; above 1 for never */
    pthread_t caller;
    double done;
    bool cancelled, out_of_order, on_another_thread;
} watcher;

static int progress(double done, void *data)
{
    watcher *seen = data;
    seen->out_of_order |= !(done >= seen->done && done <= 1);
    seen->on_another_thread |= !pthread_equal(pthread_self(), seen->caller);
    seen->done = done;
    /* Asking once has to be enough. */
    bool cancel = !seen->cancelled && done >= seen->cancel_from;
    seen->cancelled |= cancel;
    return cancel;
}

static tsm_job *islands_on(const char *threads)
{
    tsm_job *job = job_of_islands(ISLANDS);
    CHECK(tsm_job_set_option(job, "threads", threads) == TSM_OK);
    return job;
}

static uint64_t digest_on(const char *threads, double least_threads, double most_threads)
{
    tsm_job *job = islands_on(threads);
    CHECK(tsm_job_run(job) == TSM_OK);
    double used = tsm_job_figure(job, "threads");
    CHECK_MSG(used >= least_threads && used <= most_threads, "%g threads for %s", used, threads);
    uint64_t digest = job_digest(job);
    tsm_job_free(job);
    return digest;
}

static void the_thread_count_does_not_change_the_result(void)
{
    uint64_t alone = digest_on("1", 1, 1);
    CHECK(digest_on("2", 2, 2) == alone);
    CHECK(digest_on("7", 2, 7) == alone);
}

/* Large enough that the threads share the work on the graph too. */
static void nor_does_it_change_a_large_graph(void)
{
    uint64_t digests[2];
    for (int i = 0; i < 2; i++) {
        tsm_job *job = job_of_islands(2100);
        CHECK(tsm_job_set_options(job, i ? "as=lines threads=3" : "as=lines threads=1") == TSM_OK);
        CHECK(tsm_job_run(job) == TSM_OK);
        digests[i] = job_digest(job);
        tsm_job_free(job);
    }
    CHECK(digests[0] == digests[1]);
}

static void results_can_be_taken_once_during_the_run(const void *threads)
{
    tsm_job *whole = islands_on("1"), *job = islands_on(threads);
    CHECK(tsm_job_run(whole) == TSM_OK && tsm_job_start(job) == TSM_OK);
    CHECK(isnan(tsm_job_figure(job, "edges")));
    CHECK(tsm_job_figure(job, "max_deviation") >= tsm_job_figure(whole, "max_deviation"));
    const unsigned char *wkb, *wanted;
    size_t size, wanted_size;
    for (size_t i = 0; i < ISLANDS; i++) {
        if (i == ISLANDS - 1)
            CHECK(tsm_job_finish(job) == TSM_OK);
        CHECK(tsm_job_result(job, i, &wkb, &size) == TSM_OK &&
              tsm_job_result(whole, i, &wanted, &wanted_size) == TSM_OK && size == wanted_size &&
              memcmp(wkb, wanted, size) == 0);
    }
    CHECK(tsm_job_result(job, 0, &wkb, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_job_finish(job) == TSM_ERROR_USAGE);
    CHECK(tsm_job_figure(job, "output_vertices") == tsm_job_figure(whole, "output_vertices"));
    tsm_job_free(whole);
    tsm_job_free(job);
}

/* The sanitizers would see a thread that outlives it. */
static void a_running_job_can_be_freed(void)
{
    tsm_job *job = islands_on("4");
    CHECK(tsm_job_start(job) == TSM_OK);
    tsm_job_free(job);
}

static void *run_job(void *job)
{
    return tsm_job_run(job) == TSM_OK ? job : NULL;
}

static void jobs_can_run_at_once(void)
{
    tsm_job *mine = islands_on("2"), *other = islands_on("2");
    pthread_t thread;
    void *finished = NULL;
    if (CHECK(pthread_create(&thread, NULL, run_job, other) == 0)) {
        CHECK(tsm_job_run(mine) == TSM_OK);
        pthread_join(thread, &finished);
        CHECK(finished && job_digest(mine) == job_digest(other));
    }
    tsm_job_free(mine);
    tsm_job_free(other);
}

static void progress_rises_to_one_on_the_calling_thread(const void *threads)
{
    watcher seen = {.cancel_from = 2, .caller = pthread_self()};
    tsm_job *job = islands_on(threads);
    tsm_job_set_progress(job, progress, &seen);
    CHECK(tsm_job_run(job) == TSM_OK);
    CHECK(!seen.out_of_order);
    CHECK(!seen.on_another_thread);
    CHECK_NEAR(seen.done, 1, 0);
    tsm_job_free(job);
}

static void check_cancel(const char *threads, double share)
{
    watcher seen = {.cancel_from = share, .caller = pthread_self()};
    tsm_job *job = islands_on(threads);
    const unsigned char *wkb;
    size_t size;
    tsm_job_set_progress(job, progress, &seen);
    CHECK_MSG(tsm_job_run(job) == TSM_CANCELLED, "asked at %g", seen.done);
    CHECK(tsm_job_error(job)[0] != '\0');
    CHECK(tsm_job_result(job, 0, &wkb, &size) == TSM_ERROR_USAGE);
    CHECK(isnan(tsm_job_figure(job, "features")));
    CHECK(tsm_job_run(job) == TSM_ERROR_USAGE);
    tsm_job_free(job);
}

/* These options make many runs of one job, each with a progress of its own. */
static void runs_within_a_run_report_and_stop_as_one(const void *options)
{
    static const double shares[] = {0, 0.3, 2};
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        watcher seen = {.cancel_from = shares[i], .caller = pthread_self()};
        tsm_job *job = job_of_islands_with(ISLANDS / 5, options);
        tsm_job_set_progress(job, progress, &seen);
        CHECK(tsm_job_run(job) == (shares[i] > 1 ? TSM_OK : TSM_CANCELLED));
        CHECK(!seen.out_of_order && !seen.on_another_thread && (seen.cancelled || seen.done == 1));
        tsm_job_free(job);
    }
}

static void a_cancelled_job_has_no_results(const void *threads)
{
    check_cancel(threads, 0);
    check_cancel(threads, 0.05);
    check_cancel(threads, 0.5);
}

int main(void)
{
    RUN(the_thread_count_does_not_change_the_result);
    RUN(nor_does_it_change_a_large_graph);
    test_run_with("early_results_on_one_thread", results_can_be_taken_once_during_the_run, "1");
    test_run_with("early_results_on_four_threads", results_can_be_taken_once_during_the_run, "4");
    RUN(a_running_job_can_be_freed);
    RUN(jobs_can_run_at_once);
    test_run_with("progress_on_one_thread", progress_rises_to_one_on_the_calling_thread, "1");
    test_run_with("progress_on_four_threads", progress_rises_to_one_on_the_calling_thread, "4");
    test_run_with("independent_runs", runs_within_a_run_report_and_stop_as_one,
                  "threads=4 independent=on");
    test_run_with("runs_of_a_search", runs_within_a_run_report_and_stop_as_one,
                  "threads=4 as=lines max_vertices=50%");
    test_run_with("cancel_on_one_thread", a_cancelled_job_has_no_results, "1");
    test_run_with("cancel_on_four_threads", a_cancelled_job_has_no_results, "4");
    return test_finish();
}
