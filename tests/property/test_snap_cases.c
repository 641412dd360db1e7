/* Snapping on layers small enough to see. With as=lines and a tolerance that leaves nothing to
 * simplify with, the result is the snapped layer itself. */
#include <math.h>
#include <string.h>

#include "geometry/layer.h"
#include "harness.h"
#include "toposmooth.h"

#define AS_SNAPPED "as=lines tolerance=1e-7 "
#define WEST "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))"

enum { PLAIN, FIRST_IS_LOCKED, ON_GLOBE };

/* The caller frees the job. */
static tsm_job *run(const char *wkt, const char *options, int kind)
{
    layer input = {0};
    tsm_job *job = tsm_job_new();
    GEOSWKBWriter *writer = GEOSWKBWriter_create();
    GEOSWKBWriter_setOutputDimension(writer, 3);
    bool ok = layer_add_wkt(&input, wkt) && tsm_job_set_options(job, options) == TSM_OK &&
              (kind != ON_GLOBE || tsm_job_set_ellipsoid(job, 6378137, 298.257223563, 1) == TSM_OK);
    for (size_t i = 0; ok && i < input.feature_count; i++) {
        size_t size;
        unsigned char *wkb = GEOSWKBWriter_write(writer, input.features[i], &size);
        ok = (kind == FIRST_IS_LOCKED && i == 0 ? tsm_job_add_locked : tsm_job_add)(job, wkb,
                                                                                    size) == TSM_OK;
        GEOSFree(wkb);
    }
    CHECK_MSG(ok && tsm_job_run(job) == TSM_OK, "%s", tsm_job_error(job));
    GEOSWKBWriter_destroy(writer);
    layer_free(&input);
    return job;
}

static layer results_of(tsm_job *job)
{
    layer output = {0};
    const unsigned char *wkb;
    size_t size;
    for (size_t i = 0; tsm_job_result(job, i, &wkb, &size) == TSM_OK; i++)
        layer_add(&output, GEOSGeomFromWKB_buf(wkb, size));
    return output;
}

typedef struct {
    const char *name, *options, *input;
    const char *expected; /* NULL: the input */
    int kind;
} example;

static const example EXAMPLES[] = {
    {"a gap and an overlap close", AS_SNAPPED "snap=0.5",
     WEST "\tPOLYGON ((10.13 0, 14 0, 14 10, 9.91 10.07, 10.23 7, 9.83 3, 10.13 0))",
     WEST "\tPOLYGON ((10 0, 14 0, 14 10, 10 10, 10 0))", PLAIN},
    {"a wider gap stays", AS_SNAPPED "snap=0.5",
     WEST "\tPOLYGON ((11 0, 14 0, 14 10, 11 10, 11 0))", NULL, PLAIN},
    {"a line takes the course of a border", AS_SNAPPED "snap=0.5",
     "POLYGON ((0 0, 10 0, 10 4, 10.25 5, 10 6, 10 10, 0 10, 0 0))\t"
     "LINESTRING (40 1, 10.1 2, 10.1 8, 40 9)",
     "POLYGON ((0 0, 10 0, 10 4, 10.25 5, 10 6, 10 10, 0 10, 0 0))\t"
     "LINESTRING (40 1, 10 2, 10 4, 10.25 5, 10 6, 10 8, 40 9)",
     PLAIN},
    {"ends that fall short or overshoot reach a line", AS_SNAPPED "snap=0.5",
     "LINESTRING (0 0, 8 0)\tLINESTRING (2 3, 2 0.2)\tLINESTRING (5 30, 5 0.25, 5 -0.1, 5 -0.3)",
     "LINESTRING (0 0, 8 0)\tLINESTRING (2 3, 2 0)\tLINESTRING (5 30, 5 0)", PLAIN},
    {"two ends join", AS_SNAPPED "snap=0.5", "LINESTRING (0 0, 8 0)\tLINESTRING (7.7 0.01, 9 3)",
     "LINESTRING (0 0, 8 0)\tLINESTRING (8 0, 9 3)", PLAIN},
    {"a locked line attracts a longer border", AS_SNAPPED "snap=0.5",
     "LINESTRING (10.25 0, 10.25 10)\t" WEST,
     "LINESTRING (10.25 0, 10.25 10)\tPOLYGON ((0 0, 10.25 0, 10.25 10, 0 10, 0 0))",
     FIRST_IS_LOCKED},
    {"a point stays on its line", AS_SNAPPED "snap=0.5",
     "LINESTRING (0 0, 8 0)\tLINESTRING (4 3, 4 0.25)\tPOINT (4 0.25)",
     "LINESTRING (0 0, 4 0.25, 8 0)\tLINESTRING (4 3, 4 0.25)\tPOINT (4 0.25)", PLAIN},
    {"an island smaller than the distance stays", AS_SNAPPED "snap=2",
     WEST "\tPOLYGON ((11 5, 11.3 5, 11.3 5.3, 11 5.3, 11 5))", NULL, PLAIN},
    {"parts of one feature stay apart", AS_SNAPPED "snap=0.5",
     "MULTIPOLYGON (((0 0, 10 0, 10 10, 0 10, 0 0)), ((10.1 0, 14 0, 14 10, 10.1 10, 10.1 0)))",
     NULL, PLAIN},
    {"a shell does not pass over its hole", AS_SNAPPED "snap=0.5",
     "LINESTRING (9.6 -5, 9.6 15)\t"
     "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (9.8 5, 9.9 5, 9.9 5.1, 9.8 5))",
     NULL, FIRST_IS_LOCKED},
    {"empty parts are no obstacle", AS_SNAPPED "snap=0.5",
     "LINESTRING EMPTY\tLINESTRING (0 0, 8 0)\tLINESTRING (2 3, 2 0.2)",
     "LINESTRING EMPTY\tLINESTRING (0 0, 8 0)\tLINESTRING (2 3, 2 0)", PLAIN},
    /* A thousandth of a degree of longitude is 111 m at the equator, and 19 m at 80 degrees. */
    {"the distance is in metres on the globe", "as=lines tolerance=0.01 snap=50",
     "LINESTRING (5 -1, 5 81)\tLINESTRING (6 0, 5.001 0)\tLINESTRING (6 80, 5.001 80)",
     "LINESTRING (5 -1, 5 81)\tLINESTRING (6 0, 5.001 0)\tLINESTRING (6 80, 5 80)", ON_GLOBE},
    {"the edge of the world stays", "as=lines tolerance=0.01 snap=500",
     "POLYGON ((179 0, 180 0, 180 1, 179 1, 179 0))\t"
     "POLYGON ((170 -9, 179.999 -9, 179.999 9, 170 9, 170 -9))",
     "POLYGON ((179 0, 180 0, 180 1, 179 1, 179 0))\t"
     "POLYGON ((170 -9, 179.999 -9, 180 0, 180 1, 179.999 9, 170 9, 170 -9))",
     ON_GLOBE},
};

static void check_example(const void *row)
{
    const example *e = row;
    tsm_job *job = run(e->input, e->options, e->kind);
    layer output = results_of(job), expected = {0};
    CHECK(layer_add_wkt(&expected, e->expected ? e->expected : e->input));
    bool is_same = output.path_count == expected.path_count;
    for (size_t i = 0; is_same && i < output.path_count; i++)
        is_same = path_is_within(&output.paths[i], &expected.paths[i], 1e-6, &(point){0, 0}) &&
                  path_is_within(&expected.paths[i], &output.paths[i], 1e-6, &(point){0, 0});
    if (!CHECK(is_same))
        layer_print(&output);
    CHECK((tsm_job_figure(job, "snapped_vertices") > 0) == (e->expected != NULL));
    layer_free(&output);
    layer_free(&expected);
    tsm_job_free(job);
}

/* The numbers of a result that is a LineString with Z. */
static size_t read_line(tsm_job *job, size_t feature, double xyz[][3], size_t most)
{
    const unsigned char *wkb;
    size_t size, head = 9;
    if (!CHECK(tsm_job_result(job, feature, &wkb, &size) == TSM_OK && size - head <= most * 24))
        return 0;
    memcpy(xyz, wkb + head, size - head);
    return (size - head) / 24;
}

static void each_feature_keeps_its_own_z(void)
{
    tsm_job *job = run("LINESTRING Z (-5 0 7, 5 0.25 7, 15 0 7)\t"
                       "LINESTRING Z (10 0.1 200, 0 0.1 100)",
                       AS_SNAPPED "snap=0.5", PLAIN);
    double xyz[8][3] = {{0}};
    size_t count = read_line(job, 0, xyz, 8);
    for (size_t i = 0; i < count; i++)
        CHECK(xyz[i][2] == 7);
    if (CHECK(read_line(job, 1, xyz, 8) == 3)) {
        CHECK(xyz[0][2] == 200 && xyz[2][2] == 100 && xyz[1][0] == 5 && xyz[1][1] == 0.25);
        CHECK_NEAR(xyz[1][2], 150, 1e-9);
    }
    tsm_job_free(job);
}

#define SLIVER                                                                                     \
    "LINESTRING (0 0, 10 6, 20 0, 30 6, 40 0)\t"                                                   \
    "LINESTRING (0 0.02, 5 2.99, 10 6.03, 20 0.01, 30 5.98, 40 0.02)"

static void the_move_comes_out_of_the_tolerance(void)
{
    tsm_job *job = run(SLIVER, "tolerance=0.08 snap=5", PLAIN);
    CHECK(tsm_job_figure(job, "edges") == 1);
    CHECK(tsm_job_figure(job, "max_deviation") <= 0.08);
    tsm_job_free(job);
    job = run(SLIVER, "tolerance=0.01 snap=5", PLAIN);
    CHECK_NEAR(tsm_job_figure(job, "max_deviation"), 0.0325, 0.0025);
    tsm_job_free(job);
}

static void the_width_of_slivers_closes_them(void)
{
    tsm_job *job = run(SLIVER, "tolerance=1", PLAIN);
    CHECK(tsm_job_figure(job, "sliver_share") > 0.9);
    CHECK_NEAR(tsm_job_figure(job, "sliver_width"), 0.1, 1e-12);
    tsm_job_free(job);
    job = run(SLIVER, "tolerance=1 snap=0.1", PLAIN);
    CHECK(tsm_job_figure(job, "edges") == 1 && tsm_job_figure(job, "sliver_share") == 0);
    tsm_job_free(job);
}

static void what_snapping_would_not_join_is_no_sliver(void)
{
    tsm_job *job = run("MULTILINESTRING ((0 0, 9 0), (0 0.01, 9 0.01))\tLINESTRING (4 -5, 4 5)\t"
                       "LINESTRING (0 9, 9 9)\tLINESTRING (0 9.2, 9 9.2)",
                       "tolerance=1", PLAIN);
    CHECK(tsm_job_figure(job, "sliver_share") == 0 && tsm_job_figure(job, "sliver_width") == 0);
    tsm_job_free(job);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(EXAMPLES); i++)
        test_run_with(EXAMPLES[i].name, check_example, &EXAMPLES[i]);
    RUN(each_feature_keeps_its_own_z);
    RUN(the_move_comes_out_of_the_tolerance);
    RUN(the_width_of_slivers_closes_them);
    RUN(what_snapping_would_not_join_is_no_sliver);
    return test_finish();
}
