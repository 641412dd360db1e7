/* The life of a job, its options and its figures, as the public header describes them. */
#include <math.h>
#include <string.h>

#include "bytes.h"
#include "harness.h"

#define CORNER "< #2 #3  0 0  6 0  6 10"

static bool has_one_line_error(const tsm_job *job)
{
    return tsm_job_error(job)[0] && !strchr(tsm_job_error(job), '\n');
}

/* Runs the job on a corner, frees it, and gives one of its figures. */
static double figure_of_a_run(tsm_job *job, const char *name)
{
    CHECK(job_add_text(job, CORNER) == TSM_OK && tsm_job_run(job) == TSM_OK);
    double figure = tsm_job_figure(job, name);
    tsm_job_free(job);
    return figure;
}

static void a_feature_may_have_its_own_tolerance(void)
{
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_tolerance(job, 0, "1") == TSM_ERROR_USAGE && has_one_line_error(job));
    CHECK(job_add_text(job, "< #2 #3  0 50  6 50  6 60") == TSM_OK);
    CHECK(tsm_job_set_option(job, "tolerance", "2") == TSM_OK &&
          tsm_job_set_unit(job, 1) == TSM_OK);
    CHECK(tsm_job_set_tolerance(job, 0, "0") == TSM_OK &&
          tsm_job_set_tolerance(job, 0, NULL) == TSM_OK);
    CHECK(tsm_job_set_tolerance(job, 0, "50cm") == TSM_OK);
    CHECK(tsm_job_set_tolerance(job, 0, "-1") == TSM_ERROR_OPTION);
    CHECK(figure_of_a_run(job, "least_tolerance") == 0.5);
}

static void the_version_is_the_packages(void)
{
    CHECK(strcmp(tsm_version(), PACKAGE_VERSION) == 0);
}

static void null_arguments_are_usage_errors(void)
{
    const unsigned char *wkb;
    size_t size;
    tsm_job *fresh = tsm_job_new(), *done = job_run_text(CORNER);
    CHECK(tsm_job_set_option(NULL, "tolerance", "1") == TSM_ERROR_USAGE);
    CHECK(tsm_job_set_option(fresh, NULL, "1") == TSM_ERROR_USAGE);
    CHECK(tsm_job_set_option(fresh, "tolerance", NULL) == TSM_ERROR_USAGE);
    CHECK(tsm_job_set_options(fresh, NULL) == TSM_ERROR_USAGE);
    CHECK(tsm_job_add(NULL, "", 0) == TSM_ERROR_USAGE);
    CHECK(tsm_job_add(fresh, NULL, 21) == TSM_ERROR_USAGE);
    CHECK(tsm_job_run(NULL) == TSM_ERROR_USAGE);
    CHECK(tsm_job_result(NULL, 0, &wkb, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_job_result(done, 0, NULL, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_job_result(done, 0, &wkb, NULL) == TSM_ERROR_USAGE);
    CHECK(has_one_line_error(fresh) && has_one_line_error(done));
    tsm_job_free(NULL);
    tsm_job_free(fresh);
    tsm_job_free(done);
}

static void there_are_no_results_before_the_run(void)
{
    const unsigned char *wkb;
    size_t feature, size;
    tsm_job *job = tsm_job_new();
    CHECK(job_add_text(job, CORNER) == TSM_OK);
    CHECK(strcmp(tsm_job_error(job), "") == 0);
    CHECK(tsm_job_result(job, 0, &wkb, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_job_unsmoothed(job, 0, &feature, &wkb, &size) == TSM_ERROR_USAGE);
    for (size_t i = 0; tsm_figure_name(i); i++)
        CHECK_MSG(isnan(tsm_job_figure(job, tsm_figure_name(i))), "%s", tsm_figure_name(i));
    tsm_job_free(job);
}

static void a_job_that_has_run_takes_nothing_more(void)
{
    tsm_job *job = job_run_text(CORNER);
    uint64_t digest = job_digest(job);
    CHECK(job_add_text(job, CORNER) == TSM_ERROR_USAGE);
    CHECK(tsm_job_set_option(job, "tolerance", "2") == TSM_ERROR_USAGE);
    CHECK(tsm_job_set_options(job, "tolerance=2") == TSM_ERROR_USAGE);
    CHECK(tsm_job_run(job) == TSM_ERROR_USAGE);
    CHECK(job_digest(job) == digest);
    tsm_job_free(job);
}

static void indexes_out_of_range_are_usage_errors(void)
{
    const unsigned char *wkb;
    size_t feature, size;
    tsm_job *job = job_run_text(CORNER);
    CHECK(tsm_job_result(job, 1, &wkb, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_job_result(job, SIZE_MAX, &wkb, &size) == TSM_ERROR_USAGE);
    CHECK(tsm_job_unsmoothed(job, 0, &feature, &wkb, &size) == TSM_ERROR_USAGE);
    tsm_job_free(job);
}

static void a_job_without_features_runs(void)
{
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_run(job) == TSM_OK);
    CHECK_NEAR(tsm_job_figure(job, "features"), 0, 0);
    CHECK_NEAR(tsm_job_figure(job, "max_deviation"), 0, 0);
    CHECK_NEAR(tsm_job_figure(job, "unsmoothed_share"), 0, 0);
    tsm_job_free(job);
}

static void bad_options_are_refused_by_name(void)
{
    static const char *const BAD[][2] = {
        {"colour", "1"},      {"tolerance", "0"},        {"tolerance", "-1"},
        {"tolerance", ""},    {"tolerance", "nan"},      {"tolerance", "inf"},
        {"tolerance", "1,5"}, {"tolerance", "2 apples"}, {"tolerance", "1e999"},
        {"max_angle", "0"},   {"max_angle", "181"},      {"threads", "-1"},
        {"threads", "1.5"},   {"method", "guess"},
    };
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_option(job, "tolerance", "0.25") == TSM_OK);
    for (size_t i = 0; i < COUNT_OF(BAD); i++)
        CHECK_MSG(tsm_job_set_option(job, BAD[i][0], BAD[i][1]) == TSM_ERROR_OPTION &&
                      has_one_line_error(job) && strstr(tsm_job_error(job), BAD[i][0]),
                  "%s=%s: %s", BAD[i][0], BAD[i][1], tsm_job_error(job));
    CHECK_NEAR(figure_of_a_run(job, "tolerance"), 0.25, 0);
}

static void a_list_of_options_is_set_whole_or_not_at_all(void)
{
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_options(job, "") == TSM_OK);
    CHECK(tsm_job_set_options(job, " method=lsq  tolerance=0.5 threads=1 ") == TSM_OK);
    CHECK(tsm_job_set_options(job, "tolerance=3 colour=red") == TSM_ERROR_OPTION);
    CHECK(tsm_job_set_options(job, "tolerance=3 threads") == TSM_ERROR_OPTION);
    CHECK_NEAR(figure_of_a_run(job, "tolerance"), 0.5, 0);
}

static void the_default_tolerance_is_half_the_mean_segment(void)
{
    CHECK_NEAR(figure_of_a_run(tsm_job_new(), "tolerance"), (6 + 10) / 4.0, 1e-9);
}

static void a_smaller_angle_takes_more_vertices(void)
{
    tsm_job *fine = tsm_job_new();
    CHECK(tsm_job_set_option(fine, "max_angle", "3") == TSM_OK);
    CHECK(figure_of_a_run(fine, "output_vertices") >
          figure_of_a_run(tsm_job_new(), "output_vertices"));
}

static bool is_switch(const char *name)
{
    tsm_job *job = tsm_job_new();
    bool takes_true = tsm_job_set_option(job, name, "true") == TSM_OK;
    tsm_job_free(job);
    return takes_true;
}

static void every_option_is_described(void)
{
    size_t count = 0;
    for (; tsm_option_name(count); count++)
        CHECK((tsm_option_value_name(count)[0] == 0) == is_switch(tsm_option_name(count)) &&
              tsm_option_help(count)[0]);
    CHECK(count >= 4);
    CHECK(!tsm_option_value_name(count) && !tsm_option_help(count) && !tsm_option_name(SIZE_MAX));
}

static void the_figures_describe_the_run(void)
{
    tsm_job *job = job_run_text("< #5 #2  < #2 #3  0 0  6 0  9 0  < #2 #2  6 0  6 10");
    for (size_t i = 0; tsm_figure_name(i); i++)
        CHECK_MSG(tsm_job_figure(job, tsm_figure_name(i)) >= 0, "%s", tsm_figure_name(i));
    CHECK_NEAR(tsm_job_figure(job, "features"), 1, 0);
    CHECK_NEAR(tsm_job_figure(job, "edges"), 3, 0);
    CHECK_NEAR(tsm_job_figure(job, "input_vertices"), 5, 0);
    CHECK_NEAR(tsm_job_figure(job, "output_vertices"), 5, 0);
    CHECK(tsm_job_figure(job, "threads") >= 1);
    CHECK(isnan(tsm_job_figure(job, "colour")));
    tsm_job_free(job);
}

/* No curve fits between neighbouring doubles: the run must refuse, or own up to the corner. */
static void a_dropped_feature_comes_back_empty(void)
{
    static const char *const given[][2] = {{"< #3 #1 #4  0 0  9 0  0 9  0 0", "< #3 #0"},
                                           {"< #1002 #2  1 1 5  2 1 5", "< #1002 #0"},
                                           {"< #4 #1 < #1  1 2", "< #4 #0"},
                                           {"< #2 #2  20 0  21 0", "< #2 #2  20 0  21 0"}};
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_options(job, "min_area=50 drop_features=true") == TSM_OK);
    for (size_t i = 0; i < COUNT_OF(given); i++)
        CHECK(job_add_text(job, given[i][0]) == TSM_OK);
    CHECK(tsm_job_run(job) == TSM_OK && tsm_job_figure(job, "removed_paths") == 3);
    for (size_t i = 0, size, feature; i < COUNT_OF(given); i++) {
        const unsigned char *wkb;
        bytes expected = bytes_from_text(given[i][1]);
        CHECK(tsm_job_result(job, i, &wkb, &size) == TSM_OK && size == expected.size &&
              memcmp(wkb, expected.at, size) == 0);
        CHECK(tsm_job_is_dropped(job, i) == (i < 3));
        CHECK((tsm_job_removed_reason(job, i) != NULL) == (i < 3));
        tsm_status status = tsm_job_removed(job, i, &feature, &wkb, &size);
        CHECK(i < 3 ? status == TSM_OK && feature == i : status == TSM_ERROR_USAGE);
    }
    CHECK(!tsm_job_is_dropped(NULL, 0) && !tsm_job_is_dropped(job, COUNT_OF(given)));
    tsm_job_free(job);
}

static void a_tolerance_below_rounding_is_not_passed_off_as_met(void)
{
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_option(job, "tolerance", "1e-12") == TSM_OK);
    CHECK(job_add_text(job, "< #2 #3  1e7 1e7  2e7 1e7  2e7 2e7") == TSM_OK);
    tsm_status status = tsm_job_run(job);
    CHECK(status == TSM_ERROR_LIMIT ? has_one_line_error(job)
                                    : tsm_job_figure(job, "unsmoothed_share") > 0);
    tsm_job_free(job);
}

static void a_latitude_beyond_the_pole_names_its_feature(void)
{
    size_t feature = 0;
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_ellipsoid(job, 6378137, 0.5, 1) == TSM_ERROR_OPTION);
    CHECK(tsm_job_set_unit(job, NAN) == TSM_ERROR_OPTION);
    CHECK(tsm_job_set_ellipsoid(job, 6378137, 298.257223563, 1) == TSM_OK);
    CHECK(job_add_text(job, CORNER) == TSM_OK);
    CHECK(job_add_text(job, "< #2 #2  0 0  1 95") == TSM_OK);
    CHECK(!tsm_job_failed_feature(job, &feature));
    CHECK(tsm_job_run(job) == TSM_ERROR_GEOMETRY && strstr(tsm_job_error(job), "95"));
    CHECK(tsm_job_failed_feature(job, &feature) && feature == 1);
    tsm_job_free(job);
}

int main(void)
{
    RUN(the_version_is_the_packages);
    RUN(a_feature_may_have_its_own_tolerance);
    RUN(null_arguments_are_usage_errors);
    RUN(there_are_no_results_before_the_run);
    RUN(a_job_that_has_run_takes_nothing_more);
    RUN(indexes_out_of_range_are_usage_errors);
    RUN(a_job_without_features_runs);
    RUN(bad_options_are_refused_by_name);
    RUN(a_list_of_options_is_set_whole_or_not_at_all);
    RUN(the_default_tolerance_is_half_the_mean_segment);
    RUN(a_smaller_angle_takes_more_vertices);
    RUN(every_option_is_described);
    RUN(the_figures_describe_the_run);
    RUN(a_dropped_feature_comes_back_empty);
    RUN(a_tolerance_below_rounding_is_not_passed_off_as_met);
    RUN(a_latitude_beyond_the_pole_names_its_feature);
    return test_finish();
}
