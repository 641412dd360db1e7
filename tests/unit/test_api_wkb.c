/* What the library takes, refuses and gives back as WKB. */
#include <stdlib.h>
#include <string.h>

#include "bytes.h"
#include "harness.h"

#define CORNER "#3  0 0  9 0  9 9"
#define CORNER_3 "#3  0 0 10  9 0 20  9 9 30"
#define CORNER_4 "#3  0 0 10 1  9 0 20 2  9 9 30 3"
#define TRIANGLE "#4  20 0  29 0  29 9  20 0"
#define EVERYTHING "< #7 #3  < #1 4 4  < #5 #1 < #2 " CORNER "  < #6 #1 < #3 #1 " TRIANGLE

enum { LINE_HEADER_SIZE = 9 };

typedef struct {
    const char *name, *wkb, *same_as;
} sample;

static const sample REFUSED[] = {
    {"refuses_an_unknown_type", "< #99 " CORNER, NULL},
    {"refuses_type_zero", "< #0 " CORNER, NULL},
    {"refuses_an_unknown_dimension_code", "< #4002 " CORNER_4, NULL},
    {"refuses_a_triangle", "< #17 #1 " TRIANGLE, NULL},
    {"refuses_an_unknown_byte_order", "#0x0202 #0 #0", NULL},
    {"refuses_more_vertices_than_bytes", "< #2 #0xffffffff  0 0", NULL},
    {"refuses_a_count_that_overflows", "< #2 #0x10000001  0 0", NULL},
    {"refuses_more_rings_than_bytes", "< #3 #0x7fffffff " TRIANGLE, NULL},
    {"refuses_more_parts_than_bytes", "< #7 #0xffffffff < #1 0 0", NULL},
    {"refuses_a_point_in_a_multipolygon", "< #6 #1 < #1 0 0", NULL},
    {"refuses_nan", "< #2 #3  0 0  nan 0  9 9", NULL},
    {"refuses_infinity", "< #2 #3  0 0  9 0  9 -inf", NULL},
    {"refuses_an_infinite_point", "< #1 inf 0", NULL},
    {"refuses_a_half_empty_point", "< #1 3 nan", NULL},
};

static const sample UNCHANGED[] = {
    {"passes_null_through", "", NULL},
    {"passes_a_point_through", "< #1 0.1 -7", NULL},
    {"passes_a_point_zm_through", "< #3001 1 2 3 4", NULL},
    {"passes_a_multipoint_through", "< #4 #2 < #1 1 2 < #1 1 2", NULL},
    {"passes_an_empty_point_through", "< #1 nan nan", NULL},
    {"passes_an_empty_line_through", "< #2 #0", NULL},
    {"passes_an_empty_polygon_z_through", "< #1003 #0", NULL},
    {"passes_an_empty_multipolygon_through", "< #6 #0", NULL},
    {"passes_nested_empties_through", "< #7 #3 < #7 #1 < #3 #0  < #1 1 2  < #5 #0", NULL},
    {"passes_a_straight_line_through", "< #2 #2  1 2  30 40", NULL},
};

static const sample EQUIVALENT[] = {
    {"reads_big_endian", "> #2 " CORNER, "< #2 " CORNER},
    {"reads_mixed_byte_orders", "> #5 #2 < #2 " CORNER " > #2 " TRIANGLE,
     "< #5 #2 < #2 " CORNER " < #2 " TRIANGLE},
    {"reads_ewkb_srid", "< #0x20000002 #25832 " CORNER, "< #2 " CORNER},
    {"reads_ewkb_z", "< #0x80000002 " CORNER_3, "< #1002 " CORNER_3},
    {"reads_ewkb_m", "< #0x40000002 " CORNER_3, "< #2002 " CORNER_3},
    {"reads_big_endian_ewkb_zm_srid", "> #0xe0000005 #3035 #1 > #0xc0000002 " CORNER_4,
     "< #3005 #1 < #3002 " CORNER_4},
};

static void check_refused(const void *row)
{
    tsm_job *job = tsm_job_new();
    CHECK(job_add_text(job, ((const sample *)row)->wkb) == TSM_ERROR_GEOMETRY);
    CHECK(tsm_job_error(job)[0] != '\0');
    CHECK(job_add_text(job, "< #2 " CORNER) == TSM_OK);
    CHECK(tsm_job_run(job) == TSM_OK);
    CHECK_NEAR(tsm_job_figure(job, "features"), 1, 0);
    CHECK_NEAR(tsm_job_figure(job, "input_vertices"), 3, 0);
    tsm_job_free(job);
}

static void check_unchanged(const void *row)
{
    const sample *given = row;
    bytes input = bytes_from_text(given->wkb);
    tsm_job *job = job_run_text(given->wkb);
    const unsigned char *wkb = input.at;
    size_t size = 1;
    if (CHECK(tsm_job_result(job, 0, &wkb, &size) == TSM_OK) && CHECK(size == input.size))
        CHECK(size ? memcmp(wkb, input.at, size) == 0 : wkb == NULL);
    tsm_job_free(job);
}

static void check_equivalent(const void *row)
{
    const sample *given = row;
    tsm_job *job = job_run_text(given->wkb), *plain = job_run_text(given->same_as);
    CHECK(job_digest(job) == job_digest(plain));
    tsm_job_free(job);
    tsm_job_free(plain);
}

static void refuses_every_truncation(void)
{
    bytes whole = bytes_from_text(EVERYTHING);
    tsm_job *job = tsm_job_new();
    for (size_t size = 1; size < whole.size; size++)
        CHECK_MSG(job_add_exactly(job, whole.at, size) == TSM_ERROR_GEOMETRY, "%zu bytes", size);
    CHECK(job_add_exactly(job, whole.at, whole.size) == TSM_OK);
    tsm_job_free(job);
}

static void refuses_endless_nesting(void)
{
    bytes level = bytes_from_text("< #7 #1");
    size_t size = 500000 * level.size;
    unsigned char *wkb = malloc(size);
    for (size_t i = 0; wkb && i < size; i++)
        wkb[i] = level.at[i % level.size];
    tsm_job *job = tsm_job_new();
    tsm_status status = tsm_job_add(job, wkb, size);
    CHECK(status == TSM_ERROR_GEOMETRY || status == TSM_ERROR_LIMIT);
    tsm_job_free(job);
    free(wkb);
}

/* A damaged byte gives broken WKB or a wild coordinate. Either gets a result or a reason. */
static void survives_damaged_bytes(void)
{
    test_rng rng = {1};
    for (int i = 0; i < 400; i++) {
        bytes wkb = bytes_from_text(EVERYTHING);
        size_t place = test_rng_next(&rng) % wkb.size;
        wkb.at[place] ^= test_rng_int(&rng, 1, 255);
        tsm_job *job = tsm_job_new();
        tsm_status status = job_add_exactly(job, wkb.at, wkb.size);
        if (status == TSM_OK)
            status = tsm_job_run(job);
        bool has_reason = status == TSM_ERROR_GEOMETRY || status == TSM_ERROR_LIMIT;
        CHECK_MSG(status == TSM_OK || (has_reason && tsm_job_error(job)[0]),
                  "status %d with byte %zu set to %d", status, place, wkb.at[place]);
        tsm_job_free(job);
    }
}

static double ordinate(const unsigned char *line, size_t width, size_t vertex, size_t axis)
{
    return double_at(line, LINE_HEADER_SIZE + 8 * (width * vertex + axis));
}

/* The number of vertices of a result that is a line of this type and width, or 0. */
static size_t read_line(tsm_job *job, uint32_t type, size_t width, const unsigned char **wkb)
{
    size_t size;
    if (!CHECK(tsm_job_result(job, 0, wkb, &size) == TSM_OK && size > LINE_HEADER_SIZE))
        return 0;
    size_t count = integer_at(*wkb, 5);
    bool as_expected = CHECK((*wkb)[0] == 1 && integer_at(*wkb, 1) == type) &&
                       CHECK(size == LINE_HEADER_SIZE + 8 * width * count);
    return as_expected ? count : 0;
}

static void check_rises(const char *input, uint32_t type, size_t width, size_t axis, double first)
{
    tsm_job *job = job_run_text(input);
    const unsigned char *wkb;
    size_t count = read_line(job, type, width, &wkb);
    if (CHECK(count > 3)) {
        CHECK_NEAR(ordinate(wkb, width, 0, axis), first, 0);
        CHECK_NEAR(ordinate(wkb, width, count - 1, axis), 3 * first, 0);
        for (size_t i = 1; i < count; i++)
            CHECK(ordinate(wkb, width, i, axis) >= ordinate(wkb, width, i - 1, axis));
    }
    tsm_job_free(job);
}

static void rising_z_and_m_keep_their_ends_and_still_rise(void)
{
    check_rises("< #1002 " CORNER_3, 1002, 3, 2, 10);
    check_rises("< #2002 " CORNER_3, 2002, 3, 2, 10);
    check_rises("< #3002 " CORNER_4, 3002, 4, 2, 10);
    check_rises("< #3002 " CORNER_4, 3002, 4, 3, 1);
    check_rises("< #1002 #3  9 9 10  9 0 20  0 0 30", 1002, 3, 2, 10);
}

static void a_contour_keeps_its_height_exactly(void)
{
    tsm_job *job = job_run_text("< #1002 #4  0 0 0.1  9 0 0.1  5 7 0.1  0 0 0.1");
    const unsigned char *wkb;
    size_t count = read_line(job, 1002, 3, &wkb);
    for (size_t i = 0; i < count; i++)
        CHECK_NEAR(ordinate(wkb, 3, i, 2), 0.1, 0);
    tsm_job_free(job);
}

static void z_and_m_do_not_change_the_plan(void)
{
    tsm_job *flat = job_run_text("< #2 " CORNER), *full = job_run_text("< #3002 " CORNER_4);
    const unsigned char *xy, *xyzm;
    size_t count = read_line(flat, 2, 2, &xy);
    if (CHECK(read_line(full, 3002, 4, &xyzm) == count))
        for (size_t i = 0; i < 2 * count; i++)
            CHECK_NEAR(ordinate(xyzm, 4, i / 2, i % 2), ordinate(xy, 2, i / 2, i % 2), 0);
    tsm_job_free(flat);
    tsm_job_free(full);
}

static void a_straight_run_gets_no_needless_vertices(void)
{
    tsm_job *job = job_run_text("< #2 #5  0 0  30 40  60 80  90 120  300 400");
    const unsigned char *wkb;
    CHECK(read_line(job, 2, 2, &wkb) == 2);
    tsm_job_free(job);
}

static void run_samples(const sample *samples, size_t count, void (*check)(const void *))
{
    for (size_t i = 0; i < count; i++)
        test_run_with(samples[i].name, check, &samples[i]);
}

int main(void)
{
    run_samples(REFUSED, COUNT_OF(REFUSED), check_refused);
    run_samples(UNCHANGED, COUNT_OF(UNCHANGED), check_unchanged);
    run_samples(EQUIVALENT, COUNT_OF(EQUIVALENT), check_equivalent);
    RUN(refuses_every_truncation);
    RUN(refuses_endless_nesting);
    RUN(survives_damaged_bytes);
    RUN(rising_z_and_m_keep_their_ends_and_still_rise);
    RUN(a_contour_keeps_its_height_exactly);
    RUN(z_and_m_do_not_change_the_plan);
    RUN(a_straight_run_gets_no_needless_vertices);
    return test_finish();
}
