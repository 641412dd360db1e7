/* Which options imply keep_zone, and which contradict it. */
#include "harness.h"
#include "pipeline/options.h"

#include <locale.h>
#include <string.h>

static tsm_status resolve(const char *text, tsm_options *options, tsm_error *error)
{
    *options = tsm_options_default();
    options->unit = 1;
    tsm_status status = tsm_options_parse(options, text, error);
    return status == TSM_OK ? tsm_options_resolve(options, error) : status;
}

static const struct {
    const char *text, *name;
} IMPLY_KEEP_ZONE[] = {
    {"keep_zone=on", "keep_zone"},
    {"method=topdown", "method topdown"},
    {"method=sdm", "method sdm"},
    {"method=local", "method local"},
    {"left=1 right=2", "left and right"},
    {"left=0", "left and right"},
    {"tolerance=2 right=1", "left and right"},
    {"outside=3 inside=0", "inside and outside"},
    {"clearance=1", "clearance"},
};

static void lines_move_together_by_default(void)
{
    static const char *const texts[] = {"",
                                        "keep_zone=off clearance=0 method=lsq",
                                        "as=arcs keep_area=on keep_corners=60 snap=1",
                                        "left=1km right=1000",
                                        "scale=1:5000 inside=1",
                                        "move_junctions=on",
                                        "as=lines move_junctions=on",
                                        "as=lines from_raster=on"};
    tsm_options options;
    tsm_error error;
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        CHECK_MSG(resolve(texts[i], &options, &error) == TSM_OK && tsm_options_relaxes(&options),
                  "%s", texts[i]);
}

static void options_that_the_zone_defines_imply_keep_zone(void)
{
    tsm_options options;
    tsm_error error;
    for (size_t i = 0; i < COUNT_OF(IMPLY_KEEP_ZONE); i++)
        CHECK_MSG(resolve(IMPLY_KEEP_ZONE[i].text, &options, &error) == TSM_OK &&
                      !tsm_options_relaxes(&options),
                  "%s", IMPLY_KEEP_ZONE[i].text);
    CHECK(resolve("as=lines", &options, &error) == TSM_OK && !tsm_options_relaxes(&options));
}

static void from_raster_implies_move_junctions(void)
{
    tsm_options options;
    tsm_error error;
    CHECK(resolve("", &options, &error) == TSM_OK && !options.move_junctions);
    CHECK(resolve("from_raster=on", &options, &error) == TSM_OK && options.move_junctions);
}

static void a_contradiction_names_both_options(void)
{
    static const char *const movers[] = {"move_junctions", "from_raster"};
    for (size_t m = 0; m < COUNT_OF(movers); m++)
        for (size_t i = 0; i < COUNT_OF(IMPLY_KEEP_ZONE); i++) {
            tsm_options options = tsm_options_default();
            tsm_error error = {0};
            CHECK(tsm_options_set(&options, movers[m], "on", &error) == TSM_OK);
            CHECK(tsm_options_parse(&options, IMPLY_KEEP_ZONE[i].text, &error) == TSM_OK);
            CHECK_MSG(tsm_options_resolve(&options, &error) == TSM_ERROR_OPTION &&
                          strstr(error.text, movers[m]) &&
                          strstr(error.text, IMPLY_KEEP_ZONE[i].name),
                      "%s: %s", IMPLY_KEEP_ZONE[i].text, error.text);
        }
}

static void zones_cannot_be_kept_while_junctions_move(void)
{
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_keep_zones(job) == TSM_OK);
    CHECK(tsm_job_set_option(job, "move_junctions", "true") == TSM_OK);
    CHECK(tsm_job_run(job) == TSM_ERROR_OPTION && strstr(tsm_job_error(job), "writing the zones"));
    tsm_job_free(job);
}

static void the_table_tells_what_each_option_takes(void)
{
    static const char *const expected[][3] = {{"tolerance", "quantity"},
                                              {"keep_area", "switch"},
                                              {"max_angle", "number"},
                                              {"threads", "integer"},
                                              {"as", "choice", "densified"}};
    size_t index = 0, found = 0;
    for (; tsm_option_name(index); index++)
        for (size_t i = 0; i < COUNT_OF(expected); i++) {
            if (strcmp(tsm_option_name(index), expected[i][0]) != 0)
                continue;
            const char *word = tsm_option_choice(index, 0);
            CHECK(strcmp(tsm_option_kind(index), expected[i][1]) == 0);
            CHECK(expected[i][2] ? word && strcmp(word, expected[i][2]) == 0 : !word);
            found++;
        }
    CHECK(found == COUNT_OF(expected));
    CHECK(!tsm_option_kind(index) && !tsm_option_choice(index, 0));
}

static void numbers_take_a_point_in_every_locale(void)
{
    if (!setlocale(LC_NUMERIC, "de_DE.UTF-8") && !setlocale(LC_NUMERIC, "German_Germany"))
        test_note("no locale with a decimal comma is installed");
    tsm_options options;
    tsm_error error;
    CHECK(resolve("max_angle=2.5 tolerance=.1e1km", &options, &error) == TSM_OK);
    CHECK(options.max_angle == 2.5 && options.tolerance.value == 1000);
    CHECK(resolve("tolerance=2,5", &options, &error) == TSM_ERROR_OPTION);
    CHECK(resolve("tolerance=2.5.1", &options, &error) == TSM_ERROR_OPTION);
    setlocale(LC_NUMERIC, "C");
}

int main(void)
{
    RUN(lines_move_together_by_default);
    RUN(options_that_the_zone_defines_imply_keep_zone);
    RUN(from_raster_implies_move_junctions);
    RUN(a_contradiction_names_both_options);
    RUN(numbers_take_a_point_in_every_locale);
    RUN(zones_cannot_be_kept_while_junctions_move);
    RUN(the_table_tells_what_each_option_takes);
    return test_finish();
}
