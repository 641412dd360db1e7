/* The local method: the paper's table, no new inflections, and the shapes that it keeps.
 *
 * PROPERTY_SEED is the first seed and PROPERTY_SEEDS how many.
 */
#include <stdio.h>

#include "inflections.h"
#include "scene.h"
#include "seeds.h"

enum { DEFAULT_SEEDS = 200, MOST_POINTS = 5001 };

typedef struct {
    tsm_point at[MOST_POINTS];
    size_t count;
} line;

static void add_line(tsm_job *job, const tsm_point *points, size_t count)
{
    tsm_wkb_writer wkb = {0};
    scene_write(&wkb, points, count);
    CHECK(tsm_job_add(job, wkb.bytes.at, wkb.bytes.count) == TSM_OK);
    free(wkb.bytes.at);
}

static tsm_job *job_for(const line *input, double tolerance, const char *options)
{
    char text[128];
    snprintf(text, sizeof text, "threads=1 tolerance=%.17g %s", tolerance, options);
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_options(job, text) == TSM_OK && tsm_job_keep_splines(job) == TSM_OK);
    add_line(job, input->at, input->count);
    return job;
}

static tsm_job *finished(tsm_job *job)
{
    CHECK_MSG(tsm_job_run(job) == TSM_OK, "%s", tsm_job_error(job));
    return job;
}

static tsm_point tangent(double angle)
{
    return (tsm_point){cos(angle), sin(angle)};
}

/* ---- The paper's table 1 ---- */

static void sample_function(line *to, size_t segments, double angle)
{
    for (to->count = 0; to->count <= segments; to->count++) {
        double t = (double)to->count / (double)segments;
        to->at[to->count] =
            tsm_rotate((tsm_point){t, t * (2 - t) + 0.2 * sin(12 * t)}, tangent(angle));
    }
}

static void meets_the_papers_table(void)
{
    static const struct {
        double tolerance, control_points;
    } table[] = {{1e-2, 12}, {5e-3, 13}, {2e-3, 17}, {1e-3, 15}};
    static const size_t densities[] = {200, 300, 400, 500, 700, 1000, 2000, 5000};
    static line input;
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        double least = INFINITY, most = 0;
        for (size_t k = 0; k < 2 * COUNT_OF(densities); k++) {
            sample_function(&input, densities[k / 2], k % 2 ? 3 : 0);
            tsm_job *job = finished(job_for(&input, table[i].tolerance, "method=local"));
            least = tsm_min(least, tsm_job_figure(job, "control_points"));
            most = tsm_max(most, tsm_job_figure(job, "control_points"));
            CHECK(job_inflections(job) == 3 && tsm_job_figure(job, "inflections") == 3);
            CHECK(tsm_job_figure(job, "unsmoothed_share") == 0);
            tsm_job_free(job);
        }
        test_note("tolerance %g: %g to %g control points", table[i].tolerance, least, most);
        CHECK(most <= table[i].control_points);
    }
}

/* ---- Random lines, with steps of about 1 and few inflections ---- */

typedef void (*generator)(line *to, test_rng *rng);

static void walk(line *to, test_rng *rng, double most_turn, double unevenness)
{
    double angle = test_rng_real(rng, 0, 7), way = 1;
    to->count = (size_t)test_rng_int(rng, 3, 50);
    to->at[0] = (tsm_point){0, 0};
    for (size_t i = 1; i < to->count; i++) {
        double length = pow(unevenness, test_rng_real(rng, -1, 1));
        to->at[i] = tsm_add_scaled(to->at[i - 1], tangent(angle), length);
        way = test_rng_chance(rng, 0.1) ? -way : way;
        angle += way * most_turn * pow(test_rng_real(rng, 0.1, 1), 3);
    }
}

static void gentle_walk(line *to, test_rng *rng)
{
    walk(to, rng, 0.4, 2);
}

/* It has capes, and crosses itself. */
static void sharp_walk(line *to, test_rng *rng)
{
    walk(to, rng, 3, 8);
}

/* The vertices along its straight runs are exactly in line. */
static void grid_walk(line *to, test_rng *rng)
{
    tsm_point step = {1, 0};
    to->count = (size_t)test_rng_int(rng, 3, 80);
    to->at[0] = (tsm_point){0, 0};
    for (size_t i = 1; i < to->count; i++) {
        to->at[i] = tsm_add(to->at[i - 1], step);
        if (test_rng_chance(rng, 0.15))
            step = (tsm_point){step.y, step.x};
    }
}

static void ring(line *to, test_rng *rng, int segments, double waves)
{
    double squeeze = test_rng_real(rng, 0.05, 1), lobes = test_rng_int(rng, 2, 5);
    for (int i = 0; i < segments; i++) {
        double angle = 2 * M_PI * (i + test_rng_real(rng, 0, 0.9)) / segments;
        double radius = segments / 6.0 * (1 + waves * sin(lobes * angle));
        to->at[i] = (tsm_point){radius * cos(angle), squeeze * radius * sin(angle)};
    }
    to->at[segments] = to->at[0];
    to->count = (size_t)segments + 1;
}

static void convex_ring(line *to, test_rng *rng)
{
    ring(to, rng, test_rng_int(rng, 3, 30), 0);
}

static void lobed_ring(line *to, test_rng *rng)
{
    double waves = test_rng_real(rng, 0, 0.6);
    ring(to, rng, test_rng_int(rng, 20, 100), waves);
}

static void far_ring(line *to, test_rng *rng)
{
    lobed_ring(to, rng);
    for (size_t i = 0; i < to->count; i++)
        to->at[i] = tsm_add(to->at[i], (tsm_point){5e5, 6e6});
}

/* Points beside the line narrow its zone. */
static void crowd(tsm_job *job, const line *input, test_rng *rng)
{
    for (int i = test_rng_int(rng, -4, 8); i > 0; i--) {
        const tsm_point *side = input->at + test_rng_int(rng, 0, (int)input->count - 2);
        tsm_point point = tsm_lerp(side[0], side[1], test_rng_real(rng, 0, 1));
        tsm_point along = tsm_sub(side[1], side[0]), left = {-along.y, along.x};
        double way = test_rng_chance(rng, 0.5) ? 1 : -1, gap = pow(10, test_rng_real(rng, -3, 0));
        point = tsm_add_scaled(point, left, way * gap / tsm_length(along));
        add_line(job, &point, 1);
    }
}

/* How many more inflections the result has than the input. */
static int inflections_added(generator generate, unsigned long long seed, const char *options)
{
    static line input;
    test_rng rng = {seed};
    generate(&input, &rng);
    tsm_job *job = job_for(&input, pow(10, test_rng_real(&rng, -3, 1)), options);
    crowd(job, &input, &rng);
    int counted = job_inflections(finished(job));
    double reported = tsm_job_figure(job, "inflections");
    /* The figure also sees bends too slight or too short for the samples. */
    CHECK_MSG(reported >= counted, "seed %llu: %g reported, %d counted", seed, reported, counted);
    CHECK_MSG(tsm_job_figure(job, "unsmoothed_share") == 0, "seed %llu: %s", seed,
              tsm_job_unsmoothed_reason(job, 0));
    tsm_job_free(job);
    return (int)reported - line_inflections(input.at, input.count);
}

static void adds_no_inflection(const void *row)
{
    const generator *generate = row;
    for (unsigned long long i = 0, seed = first_seed(); i < seed_count(DEFAULT_SEEDS);
         i++, seed++) {
        int added = inflections_added(*generate, seed, "method=local through_angle=0");
        CHECK_MSG(added <= 0, "seed %llu: %d more", seed, added);
    }
}

/* So the property above is the method's doing. */
static void least_squares_does_add_some(void)
{
    int seeds_with_more = 0;
    for (unsigned long long seed = 1; seed <= 30; seed++)
        seeds_with_more += inflections_added(convex_ring, seed, "method=lsq") > 0;
    CHECK(seeds_with_more > 0);
}

/* ---- Shapes ---- */

static void circle(line *to, size_t segments)
{
    for (to->count = 0; to->count <= segments; to->count++)
        to->at[to->count] =
            tsm_scale(tangent(2 * M_PI * (double)(to->count % segments) / (double)segments), 100);
}

static void the_figure_counts_for_every_method_and_form(void)
{
    static const char *const options[] = {"method=lsq", "method=sdm", "method=local",
                                          "method=local as=arcs"};
    static line input;
    circle(&input, 300);
    for (size_t i = 0; i < input.count; i++)
        input.at[i] = tsm_scale(input.at[i], 1 + 0.3 * sin(M_PI * (double)(i % 300) / 30));
    CHECK(line_inflections(input.at, input.count) == 10);
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        tsm_job *job = finished(job_for(&input, 1, options[i]));
        CHECK(job_inflections(job) >= 10);
        CHECK_NEAR(tsm_job_figure(job, "inflections"), job_inflections(job), 0);
        tsm_job_free(job);
    }
    tsm_job *job = finished(job_for(&input, 1, "as=lines"));
    CHECK_NEAR(tsm_job_figure(job, "inflections"), 10, 0);
    tsm_job_free(job);
}

/* Spokes cut the ring into edges, which share their tangents. */
static void a_convex_line_stays_convex_through_junctions(void)
{
    static line input;
    circle(&input, 24);
    for (int tolerance = 1; tolerance <= 16; tolerance *= 2) {
        tsm_job *job = job_for(&input, tolerance, "method=local");
        for (size_t i = 0; i < 24; i += 3)
            add_line(job, POINTS(input.at[i], tsm_scale(input.at[i], 2)));
        CHECK_MSG(job_inflections(finished(job)) == 0, "tolerance %d", tolerance);
        tsm_job_free(job);
    }
}

static void noise_within_the_tolerance_leaves_no_wiggles(void)
{
    static line input;
    test_rng rng = {1};
    circle(&input, 1000);
    for (size_t i = 1; i < 1000; i++)
        input.at[i] = tsm_scale(input.at[i], test_rng_real(&rng, 0.995, 1.005));
    tsm_job *job = finished(job_for(&input, 2, "method=local"));
    CHECK(line_inflections(input.at, input.count) > 500);
    CHECK(job_inflections(job) == 0 && tsm_job_figure(job, "control_points") <= 20);
    tsm_job_free(job);
}

static void a_wide_tolerance_does_not_distort_a_circle(void)
{
    static line input;
    circle(&input, 400);
    tsm_job *job = finished(job_for(&input, 15, "method=local max_angle=2"));
    CHECK_MSG(tsm_job_figure(job, "max_deviation") < 7.5, "%g",
              tsm_job_figure(job, "max_deviation"));
    tsm_job_free(job);
}

/* Whether every other number of the eight is that of a side of the square, but for rounding. */
static bool is_on_side(const double *v)
{
    double side = v[0] < 50 ? 0 : 100, farthest = 0;
    for (int i = 0; i < 8; i += 2)
        farthest = tsm_max(farthest, fabs(v[i] - side));
    return farthest <= 2 * DBL_EPSILON * 100;
}

/* A span is on a side if its four control points are. */
static void long_sides_stay_straight(void)
{
    static const line square = {{{0, 0}, {100, 0}, {100, 100}, {0, 100}, {0, 0}}, 5};
    tsm_job *job = finished(job_for(&square, 1, "method=local"));
    unsigned degree;
    size_t count = 0, straight_spans = 0;
    const double *knots, *xy;
    CHECK(tsm_job_spline(job, 0, 0, &degree, &count, &knots, &xy) == TSM_OK);
    for (size_t i = 0; i + 3 < count; i++)
        for (const double *v = xy + 2 * i; v < xy + 2 * i + 2; v++)
            straight_spans += is_on_side(v);
    CHECK_MSG(straight_spans == 4, "%zu", straight_spans);
    tsm_job_free(job);
}

int main(void)
{
    static const struct {
        const char *name;
        generator generate;
    } families[] = {{"gentle_walks", gentle_walk}, {"sharp_walks", sharp_walk},
                    {"grid_walks", grid_walk},     {"convex_rings", convex_ring},
                    {"lobed_rings", lobed_ring},   {"far_rings", far_ring}};
    RUN(meets_the_papers_table);
    for (size_t i = 0; i < COUNT_OF(families); i++)
        test_run_with(families[i].name, adds_no_inflection, &families[i].generate);
    RUN(least_squares_does_add_some);
    RUN(the_figure_counts_for_every_method_and_form);
    RUN(a_convex_line_stays_convex_through_junctions);
    RUN(noise_within_the_tolerance_leaves_no_wiggles);
    RUN(a_wide_tolerance_does_not_distort_a_circle);
    RUN(long_sides_stay_straight);
    return test_finish();
}
