/* The calls for splines. The curves themselves are judged through the files, which are made with
 * these calls. */
#include "bytes.h"
#include "harness.h"

#include <string.h>

#define LINE "< #2 #4  0.1 0.7  4 3  8 -1  1000.3 2.9"
#define LINE_BACKWARDS "< #2 #4  1000.3 2.9  8 -1  4 3  0.1 0.7"
#define RING_AND_POINT "< #7 #2  < #3 #1 #5  0 20  9 20  9 29  0 29  0 20  < #1 50 50"

typedef struct {
    unsigned degree;
    size_t count;
    const double *knots, *controls;
} spline;

static tsm_status fetch(tsm_job *job, size_t edge, size_t index, spline *s)
{
    return tsm_job_spline(job, edge, index, &s->degree, &s->count, &s->knots, &s->controls);
}

/* Edge 0 is the ring and edge 1 the line. Feature 2 is null. */
static tsm_job *scene_run(bool keeps_splines)
{
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_option(job, "tolerance", "1") == TSM_OK);
    CHECK(!keeps_splines || tsm_job_keep_splines(job) == TSM_OK);
    CHECK(job_add_text(job, LINE) == TSM_OK && job_add_text(job, LINE_BACKWARDS) == TSM_OK);
    CHECK(tsm_job_add(job, NULL, 0) == TSM_OK && job_add_text(job, RING_AND_POINT) == TSM_OK);
    CHECK(tsm_job_spline_count(job, 0) == 0 && fetch(job, 0, 0, &(spline){0}) == TSM_ERROR_USAGE);
    CHECK(tsm_job_run(job) == TSM_OK);
    return job;
}

static void open_splines_are_clamped_and_rings_periodic(void)
{
    tsm_job *job = scene_run(true);
    spline ring, line;
    CHECK(tsm_job_spline_count(job, 0) == 1 && tsm_job_spline_count(job, 1) == 1);
    if (CHECK(fetch(job, 0, 0, &ring) == TSM_OK) && CHECK(fetch(job, 1, 0, &line) == TSM_OK)) {
        CHECK(ring.degree == 3 && ring.knots[0] < ring.knots[3]);
        for (size_t i = 0; i < 6; i++)
            CHECK(ring.controls[i] == ring.controls[2 * (ring.count - 3) + i]);
        const double *last = line.controls + 2 * (line.count - 1);
        CHECK(line.degree == 3 && line.knots[0] == line.knots[3]);
        CHECK(line.knots[line.count] == line.knots[line.count + 3]);
        CHECK(line.controls[0] == 0.1 && line.controls[1] == 0.7);
        CHECK(last[0] == 1000.3 && last[1] == 2.9);
        CHECK((double)(ring.count - 3 + line.count) == tsm_job_figure(job, "control_points"));
    }
    tsm_job_free(job);
}

static void paths_list_signed_edges(void)
{
    tsm_job *job = scene_run(true);
    const ptrdiff_t *edges;
    size_t count;
    CHECK(tsm_job_path_edges(job, 0, 0, &edges, &count) == TSM_OK && count == 1 && *edges == 1);
    CHECK(tsm_job_path_edges(job, 1, 0, &edges, &count) == TSM_OK && count == 1 && *edges == -2);
    CHECK(tsm_job_path_edges(job, 3, 0, &edges, &count) == TSM_OK && count == 1 && *edges == -1);
    CHECK(tsm_job_path_edges(job, 3, 1, &edges, &count) == TSM_OK && count == 0);
    static const size_t missing[][2] = {{0, 1}, {2, 0}, {3, 2}, {4, 0}, {SIZE_MAX, 0}};
    for (size_t i = 0; i < COUNT_OF(missing); i++)
        CHECK(tsm_job_path_edges(job, missing[i][0], missing[i][1], &edges, &count) ==
              TSM_ERROR_USAGE);
    tsm_job_free(job);
}

static void wrong_calls_are_refused(void)
{
    tsm_job *job = scene_run(true), *plain = scene_run(false);
    spline s;
    CHECK(tsm_job_figure(job, "edges") == 2 && tsm_job_spline_count(job, 2) == 0);
    CHECK(fetch(job, 2, 0, &s) == TSM_ERROR_USAGE && s.count == 0);
    CHECK(fetch(job, SIZE_MAX, 0, &s) == TSM_ERROR_USAGE);
    CHECK(fetch(job, 0, 1, &s) == TSM_ERROR_USAGE);
    CHECK(tsm_job_spline(job, 0, 0, NULL, NULL, NULL, NULL) == TSM_ERROR_USAGE);
    CHECK(tsm_job_path_edges(job, 0, 0, NULL, NULL) == TSM_ERROR_USAGE);
    CHECK(tsm_job_keep_splines(job) == TSM_ERROR_USAGE);
    CHECK(tsm_job_keep_splines(NULL) == TSM_ERROR_USAGE && tsm_job_spline_count(NULL, 0) == 0);
    CHECK(fetch(NULL, 0, 0, &s) == TSM_ERROR_USAGE);
    CHECK(fetch(plain, 0, 0, &s) == TSM_ERROR_USAGE && strstr(tsm_job_error(plain), "not asked"));
    tsm_job_free(job);
    tsm_job_free(plain);
}

static void sound_splines_leave_the_results_as_they_were(void)
{
    tsm_job *job = scene_run(true), *plain = scene_run(false);
    CHECK(job_digest(job) == job_digest(plain));
    tsm_job_free(job);
    tsm_job_free(plain);
}

int main(void)
{
    RUN(open_splines_are_clamped_and_rings_periodic);
    RUN(paths_list_signed_edges);
    RUN(wrong_calls_are_refused);
    RUN(sound_splines_leave_the_results_as_they_were);
    return test_finish();
}
