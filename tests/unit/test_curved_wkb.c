/* Curved WKB: what is refused, what is read alike, and failures midway. */
#include "bytes.h"
#include "harness.h"
#include "layer/layer.h"

#include <math.h>
#include <string.h>

#define HALF "#3  0 0  10 10  20 0 "
#define DISC "< #10 #1 < #8 #3  30 0  50 0  30 0 "
#define SECTOR "< #10 #1 < #9 #2 < #8 " HALF "< #2 #2  20 0  0 0 "

typedef struct {
    const char *name, *wkb;
    const char *expected; /* part of the message, or WKB that gives the same result */
} sample;

static const sample REFUSED[] = {
    {"refuses_one_point", "< #8 #1  0 0", "odd number"},
    {"refuses_an_even_count", "< #8 #4  0 0  1 1  2 0  3 1", "odd number"},
    {"refuses_a_gap", "< #9 #2 < #8 " HALF "< #2 #2  21 0  30 0", "gap from (20 0) to (21 0)"},
    {"refuses_a_nested_compound", "< #9 #1 < #9 #1 < #8 " HALF, "member of type 9"},
    {"refuses_a_point_as_a_ring", "< #10 #1 < #1 0 0", "member of type 1"},
    {"refuses_an_arc_in_a_multilinestring", "< #5 #1 < #8 " HALF, "member of type 8"},
    {"refuses_a_line_in_a_multisurface", "< #12 #2 " DISC "< #8 " HALF, "member of type 8"},
    {"refuses_mixed_dimensions", "< #1009 #1 < #8 " HALF, "differ in Z or M"},
    {"refuses_nan_after_an_arc", "< #1008 #5  0 0 1  1 1 1  2 0 1  nan 1 1  4 0 1", "non-finite"},
    {"refuses_more_points_than_bytes", "< #8 #0xffffffff  0 0", "cut short"},
    {"refuses_more_members_than_bytes", "< #9 #0xffffffff < #8 " HALF, "cut short"},
    {"refuses_an_arc_beyond_the_range", "< #8 #3  0 0  1e30 0  1e29 1e20", "longer than"},
};

static const sample ALIKE[] = {
    {"reads_big_endian_ewkb", "> #0x20000009 #25832 #1 > #8 " HALF, "< #8 " HALF},
    {"reads_a_multicurve", "< #11 #2 < #8 #0 < #2 " HALF, "< #5 #2 < #2 #0 < #2 " HALF},
    {"reads_a_multisurface", "< #12 #2 < #10 #0 < #10 #1 < #2 " HALF,
     "< #6 #2 < #3 #0 < #3 #1 " HALF},
    {"reads_an_empty_compound", "< #3009 #0", "< #3002 #0"},
    {"skips_empty_members", "< #9 #3 < #2 #0 < #8 " HALF "< #8 #0", "< #8 " HALF},
    {"closes_an_open_ring", "< #10 #1 < #8 " HALF, SECTOR},
    {"joins_points_in_line", "< #8 #3  0 0  1 1  5 5", "< #2 #3  0 0  1 1  5 5"},
    {"joins_points_in_line_that_turn_back", "< #8 #3  0 0  .3 .9  .1 .3",
     "< #2 #3  0 0  .3 .9  .1 .3"},
    {"joins_a_repeated_point", "< #8 #5  0 0  0 0  5 0  5 5  5 5", "< #2 #3  0 0  5 0  5 5"},
    {"keeps_a_curve_that_never_moves", "< #8 #3  1 2  1 2  1 2", "< #2 #2  1 2  1 2"},
};

/* ---- Allocations that fail on demand; the linker sends the core's calls here ---- */

static long allocations_left = -1;

void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size), *__wrap_realloc(void *block, size_t size);

static bool may_allocate(void)
{
    return allocations_left < 0 || allocations_left-- > 0;
}

void *__wrap_malloc(size_t size)
{
    return may_allocate() ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return may_allocate() ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *block, size_t size)
{
    return may_allocate() ? __real_realloc(block, size) : NULL;
}

/* ---- Cases ---- */

static tsm_job *new_job(void)
{
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_options(job, "tolerance=1 threads=1") == TSM_OK);
    return job;
}

static uint64_t finish(tsm_job *job)
{
    uint64_t digest = CHECK(tsm_job_run(job) == TSM_OK) ? job_digest(job) : 0;
    tsm_job_free(job);
    return digest;
}

static uint64_t digest_of(const char *wkb)
{
    tsm_job *job = new_job();
    CHECK(job_add_text(job, wkb) == TSM_OK);
    return finish(job);
}

/* An arc left behind would bend the straight line that comes next. */
static void check_leaves_no_trace(tsm_job *job)
{
    CHECK(job_add_text(job, "< #2 " HALF) == TSM_OK);
    CHECK(finish(job) == digest_of("< #2 " HALF));
}

static void check_refused(const void *row)
{
    const sample *given = row;
    tsm_job *job = new_job();
    CHECK(job_add_text(job, given->wkb) != TSM_OK);
    CHECK_MSG(strstr(tsm_job_error(job), given->expected), "%s", tsm_job_error(job));
    check_leaves_no_trace(job);
}

static void check_alike(const void *row)
{
    const sample *given = row;
    CHECK(digest_of(given->wkb) == digest_of(given->expected));
}

static void refuses_every_truncation(void)
{
    bytes whole = bytes_from_text("< #12 #2 " SECTOR DISC);
    tsm_job *job = new_job();
    for (size_t size = 1; size < whole.size; size++)
        CHECK(job_add_exactly(job, whole.at, size) == TSM_ERROR_GEOMETRY);
    check_leaves_no_trace(job);
}

static double default_tolerance(const char *wkb)
{
    tsm_job *job = tsm_job_new();
    CHECK(job_add_text(job, wkb) == TSM_OK && tsm_job_run(job) == TSM_OK);
    double tolerance = tsm_job_figure(job, "tolerance");
    tsm_job_free(job);
    return tolerance;
}

static void an_arc_counts_as_one_segment(void)
{
    CHECK_NEAR(default_tolerance(SECTOR), (10 * M_PI + 20) / 2 / 2, 1e-5);
    CHECK_NEAR(default_tolerance(DISC), 20 * M_PI / 2, 1e-5);
}

/* It has a crossing, a whole circle, a point under an arc, and a Z. */
#define BUSY "< #7 #4 " SECTOR DISC "< #2 #2  15 -5  50 30  < #1001 10.3 9.994 7"

static void survives_any_failed_allocation(void)
{
    bytes busy = bytes_from_text(BUSY);
    uint64_t expected = digest_of(BUSY);
    long failures = 0;
    for (bool has_failed = true; has_failed; failures += has_failed) {
        tsm_job *job = new_job();
        allocations_left = failures;
        tsm_status added = tsm_job_add(job, busy.at, busy.size);
        tsm_status status = added == TSM_OK ? tsm_job_run(job) : added;
        has_failed = allocations_left < 0;
        allocations_left = -1;
        CHECK(status == TSM_OK ? job_digest(job) == expected : status == TSM_ERROR_MEMORY);
        if (added == TSM_OK)
            tsm_job_free(job);
        else
            check_leaves_no_trace(job);
    }
    CHECK(failures > 30);
}

static void a_cancelled_stroke_leaves_the_arcs(void)
{
    bytes busy = bytes_from_text(BUSY);
    tsm_layer layer = {0};
    tsm_error error;
    tsm_progress progress;
    double deviation;
    tsm_progress_init(&progress, NULL, NULL);
    tsm_progress_stop(&progress, TSM_CANCELLED);
    CHECK(tsm_layer_read(&layer, busy.at, busy.size, &error) == TSM_OK);
    CHECK(tsm_layer_stroke(&layer, 1, &deviation, &progress, &error) == TSM_CANCELLED);
    CHECK(layer.arcs.count == 3 && layer.vertices.points.count == 9);
    tsm_layer_free(&layer);
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(REFUSED); i++)
        test_run_with(REFUSED[i].name, check_refused, &REFUSED[i]);
    for (size_t i = 0; i < COUNT_OF(ALIKE); i++)
        test_run_with(ALIKE[i].name, check_alike, &ALIKE[i]);
    RUN(refuses_every_truncation);
    RUN(an_arc_counts_as_one_segment);
    RUN(survives_any_failed_allocation);
    RUN(a_cancelled_stroke_leaves_the_arcs);
    return test_finish();
}
