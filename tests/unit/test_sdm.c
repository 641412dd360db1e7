/* The sdm method: how few control points it needs, and what it does not give up for that. Every
 * result is measured against its input by brute force. */
#include <stdio.h>

#include "scene.h"

enum { MOST_POINTS = 4000, WKB_HEAD = 9 };

typedef struct {
    tsm_point at[MOST_POINTS];
    size_t count;
} line;

static line input, output;

static double farthest(const line *from, const line *to)
{
    double worst2 = 0;
    for (size_t i = 0; i + 1 < from->count; i++) {
        for (int half = 0; half < 2; half++) {
            tsm_point p = tsm_lerp(from->at[i], from->at[i + 1], half / 2.0);
            double least2 = INFINITY;
            for (size_t j = 0; j + 1 < to->count; j++)
                least2 = tsm_min(least2, tsm_segment_distance2(p, to->at[j], to->at[j + 1]));
            worst2 = tsm_max(worst2, least2);
        }
    }
    return sqrt(worst2);
}

static double turning(const line *l)
{
    double sum = 0;
    for (const tsm_point *p = l->at + 1; p + 1 < l->at + l->count; p++) {
        tsm_point in = tsm_sub(*p, p[-1]), out = tsm_sub(p[1], *p);
        sum += fabs(atan2(tsm_cross(in, out), tsm_dot(in, out)));
    }
    return sum;
}

static bool straddles(const tsm_point *a, const tsm_point *b)
{
    tsm_point along = tsm_sub(a[1], a[0]);
    return tsm_cross(along, tsm_sub(b[0], a[0])) * tsm_cross(along, tsm_sub(b[1], a[0])) < 0;
}

static bool crosses_itself(const line *l)
{
    for (size_t i = 0; i + 1 < l->count; i++)
        for (size_t j = i + 2; j + 1 < l->count; j++)
            if (straddles(l->at + i, l->at + j) && straddles(l->at + j, l->at + i))
                return true;
    return false;
}

/* Smooths `input` into `output`, with a spur from its middle vertex if that is given. Returns the
 * number of control points. */
static double smooth_with(const char *method, double tolerance, const tsm_point *spur)
{
    char options[128];
    snprintf(options, sizeof options, "threads=1 keep_zone=yes method=%s tolerance=%.17g", method,
             tolerance);
    tsm_wkb_writer wkb = {0};
    tsm_job *job = tsm_job_new();
    CHECK(tsm_job_set_options(job, options) == TSM_OK);
    scene_write(&wkb, input.at, input.count);
    CHECK(tsm_job_add(job, wkb.bytes.at, wkb.bytes.count) == TSM_OK);
    if (spur) {
        scene_write(&wkb, POINTS(input.at[input.count / 2], *spur));
        CHECK(tsm_job_add(job, wkb.bytes.at, wkb.bytes.count) == TSM_OK);
    }
    const unsigned char *result = NULL;
    size_t size = 0;
    output.count = 0;
    if (CHECK(tsm_job_run(job) == TSM_OK && tsm_job_result(job, 0, &result, &size) == TSM_OK) &&
        CHECK(size - WKB_HEAD <= sizeof output.at)) {
        output.count = (size - WKB_HEAD) / sizeof *output.at;
        memcpy(output.at, result + WKB_HEAD, size - WKB_HEAD);
    }
    CHECK(farthest(&input, &output) <= tolerance && farthest(&output, &input) <= tolerance);
    CHECK(!crosses_itself(&output) && tsm_job_figure(job, "unsmoothed_share") == 0);
    double count = tsm_job_figure(job, "control_points");
    tsm_job_free(job);
    free(wkb.bytes.at);
    return count;
}

static double smooth(const char *method, double tolerance)
{
    return smooth_with(method, tolerance, NULL);
}

static tsm_point polar(double radius, double angle)
{
    return (tsm_point){radius * cos(angle), radius * sin(angle)};
}

static void sample_wave(size_t segments)
{
    for (input.count = 0; input.count <= segments; input.count++) {
        double t = (double)input.count / (double)segments;
        input.at[input.count] = (tsm_point){t, t * (2 - t) + 0.2 * sin(12 * t)};
    }
}

/* x^power + y^power = 1, turned by the angle. */
static void sample_superellipse(double power, size_t segments, double angle)
{
    for (input.count = 0; input.count < segments; input.count++) {
        double a = 2 * M_PI * (double)input.count / (double)segments;
        double radius = (double)powl(powl(cos(a), power) + powl(sin(a), power), -1 / power);
        input.at[input.count] = polar(radius, a + angle);
    }
    input.at[input.count++] = input.at[0];
}

/* Table 1 of Deng and Yang, "A local fitting algorithm for converting planar curves to B-splines".
 */
static void needs_fewer_than_the_local_methods_paper(void)
{
    static const double table[][2] = {{1e-2, 12}, {5e-3, 13}, {2e-3, 17}, {1e-3, 15}};
    for (size_t segments = 200; segments <= 2000; segments += 900) {
        sample_wave(segments);
        for (size_t i = 0; i < COUNT_OF(table); i++) {
            double count = smooth("sdm", table[i][0]);
            CHECK_MSG(count < table[i][1], "%g control points at %g", count, table[i][0]);
            test_note("%zu segments, %g: %g control points", segments, table[i][0], count);
        }
    }
}

/* The paper's figure 3. */
static void turning_a_shape_changes_its_count_by_one_at_most(void)
{
    static const double tolerances[] = {1e-2, 5e-3, 2e-3, 1e-3};
    for (size_t i = 0; i < COUNT_OF(tolerances); i++) {
        double least = INFINITY, most = 0;
        for (int degrees = 0; degrees < 90; degrees += 7) {
            sample_superellipse(20, 1000, degrees * M_PI / 180);
            double count = smooth("sdm", tolerances[i]);
            least = tsm_min(least, count);
            most = tsm_max(most, count);
        }
        CHECK(most - least <= 1 && most <= 12);
        test_note("%g: %g to %g control points", tolerances[i], least, most);
    }
}

/* As in the paper's figure 16: a wave that comes back a fifth of the tolerance from itself. */
static void keeps_close_branches_apart(void)
{
    sample_wave(300);
    for (size_t i = input.count; i-- > 0;)
        input.at[input.count++] = tsm_add(input.at[i], (tsm_point){0, 0.002});
    double count = smooth("sdm", 0.01);
    CHECK_MSG(count <= smooth("lsq", 0.01), "%g control points", count);
}

static void saves_a_fifth_on_ragged_lines_without_ripples(void)
{
    double counts[2] = {0, 0}, turns[2] = {0, 0};
    for (uint64_t seed = 1; seed <= 12; seed++) {
        test_rng rng = {seed};
        input.count = 150;
        scene_random_line(&rng, 1000, seed % 2, input.at, input.count);
        for (int i = 0; i < 2; i++) {
            counts[i] += smooth(i ? "sdm" : "lsq", 25);
            turns[i] += turning(&output);
        }
    }
    CHECK_MSG(counts[1] <= 0.8 * counts[0], "%g against %g", counts[1], counts[0]);
    CHECK_MSG(turns[1] <= 1.05 * turns[0], "%g against %g", turns[1], turns[0]);
}

static void a_small_round_island_stays_round(void)
{
    sample_superellipse(2, 60, 0);
    CHECK(smooth("sdm", 10) == 4);
    CHECK_MSG(farthest(&output, &input) < 0.03, "off by %g", farthest(&output, &input));
}

static void a_long_straight_side_does_not_bow(void)
{
    static const tsm_point corners[] = {{0, 300}, {0, 0}, {500, 0}, {700, 200}};
    memcpy(input.at, corners, sizeof corners);
    input.count = COUNT_OF(corners);
    smooth("sdm", 2);
    for (const tsm_point *p = output.at; p < output.at + output.count; p++)
        if (p->x > 50 && p->x < 450)
            CHECK_MSG(fabs(p->y) < 0.6, "%g off at %g", p->y, p->x);
}

/* The spur cuts the wave into two edges that share a tangent, and has four control points. */
static void a_shared_tangent_takes_no_knots(void)
{
    sample_wave(40);
    double whole = smooth("sdm", 0.02), cut = smooth_with("sdm", 0.02, &(tsm_point){0.9, 0.3}) - 4;
    CHECK_MSG(cut <= whole + 4, "%g against %g", cut, whole);
}

int main(void)
{
    RUN(needs_fewer_than_the_local_methods_paper);
    RUN(turning_a_shape_changes_its_count_by_one_at_most);
    RUN(keeps_close_branches_apart);
    RUN(saves_a_fifth_on_ragged_lines_without_ripples);
    RUN(a_small_round_island_stays_round);
    RUN(a_long_straight_side_does_not_bow);
    RUN(a_shared_tangent_takes_no_knots);
    return test_finish();
}
