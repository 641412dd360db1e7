/* The certifier, on lines that no fitter would send it. */
#include "certify/certify.h"
#include "certify/checks.h"
#include "scene.h"

#define ANY_TURN INFINITY

/* A point of a line, with its position on the input. */
typedef struct {
    double x, y, position;
    bool is_middle;
} claim;

#define CLAIMS(...) (claim[]){__VA_ARGS__}, COUNT_OF(((claim[]){__VA_ARGS__}))
#define AT(x, y, position)                                                                         \
    {                                                                                              \
        x, y, position, false                                                                      \
    }
#define MIDDLE(x, y, position)                                                                     \
    {                                                                                              \
        x, y, position, true                                                                       \
    }

static bool passes(scene *s, double max_angle, const claim *claims, size_t count)
{
    tsm_trace trace = {0};
    tsm_fault_list faults = {0};
    for (size_t i = 0; i < count; i++) {
        tsm_mark mark = tsm_mark_at(claims[i].position, 0);
        mark.is_middle = claims[i].is_middle;
        CHECK(tsm_trace_add(&trace, (tsm_point){claims[i].x, claims[i].y}, mark));
    }
    CHECK(tsm_certify(&s->zone, &trace, max_angle, &faults, &s->progress) == TSM_OK);
    free(faults.at);
    tsm_trace_free(&trace);
    return faults.count == 0;
}

/* From (0 0) to (1000 0), with a peak of 10 in the middle, and perhaps one other feature. */
static void build_peak(scene *s, tsm_limits limits, double clearance, const tsm_point *other,
                       size_t count)
{
    *s = (scene){0};
    scene_add(s, POINTS({0, 0}, {490, 0}, {500, 10}, {510, 0}, {1000, 0}));
    if (count)
        scene_add(s, other, count);
    scene_build(s, limits, clearance);
}

static bool shortcut_passes(tsm_limits limits, double clearance, const tsm_point *other,
                            size_t count)
{
    scene s;
    build_peak(&s, limits, clearance, other, count);
    bool result = passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(1000, 0, 4)));
    scene_free(&s);
    return result;
}

static void distance_counts_from_the_input_too(void)
{
    CHECK(shortcut_passes((tsm_limits){10.001, 10.001}, 0, NULL, 0));
    CHECK(!shortcut_passes((tsm_limits){9.999, 9.999}, 0, NULL, 0));
}

static void nothing_is_swept_over_or_approached_past_half_way(void)
{
    tsm_limits wide = {20, 20};
    CHECK(!shortcut_passes(wide, 0, POINTS({500, 5})));
    CHECK(!shortcut_passes(wide, 0, POINTS({500, -9.99})));
    CHECK(shortcut_passes(wide, 0, POINTS({500, -10.01})));
    CHECK(!shortcut_passes(wide, 0, POINTS({0, -9.99}, {1000, -9.99})));
    CHECK(shortcut_passes(wide, 0, POINTS({0, -10.01}, {1000, -10.01})));
}

static void clearance_is_kept_on_top_of_the_leash(void)
{
    CHECK(shortcut_passes((tsm_limits){20, 20}, 5, POINTS({0, -15.1}, {1000, -15.1})));
    CHECK(!shortcut_passes((tsm_limits){20, 20}, 5, POINTS({0, -14.9}, {1000, -14.9})));
}

static void each_side_has_its_own_limit(void)
{
    scene s;
    for (int loose_left = 0; loose_left < 2; loose_left++) {
        build_peak(&s, loose_left ? (tsm_limits){20, 0} : (tsm_limits){0, 20}, 0, NULL, 0);
        CHECK(passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(500, 11, 2), AT(1000, 0, 4))) ==
              loose_left);
        CHECK(passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(500, -1, 2), AT(1000, 0, 4))) !=
              loose_left);
        CHECK(!passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(500, 9, 2), AT(1000, 0, 4))));
        scene_free(&s);
    }
    CHECK(!shortcut_passes((tsm_limits){20, 1}, 0, NULL, 0));
}

/* The other line leaves the junction at a slope of -0.02, so this one's half of the wedge is -0.01.
 */
static void a_line_leaves_a_junction_within_its_own_cone(void)
{
    scene s;
    build_peak(&s, (tsm_limits){20, 20}, 0, POINTS({0, 0}, {1, -0.02}));
    CHECK(passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(245, -2.4, 0.5), AT(1000, 0, 4))));
    CHECK(!passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(245, -2.5, 0.5), AT(1000, 0, 4))));
    scene_free(&s);
}

static void a_false_witness_does_not_help(void)
{
    scene s;
    build_peak(&s, (tsm_limits){5, 5}, 0, NULL, 0);
    CHECK(!passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(1000, 0, 1))));
    CHECK(!passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(490, 0, 1))));
    CHECK(!passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(500, 0, NAN), AT(1000, 0, 4))));
    CHECK(
        !passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(500, 10, 2), AT(490, 0, 1), AT(1000, 0, 4))));
    scene_free(&s);
}

static void ends_stay_and_turns_are_limited(void)
{
    scene s;
    build_peak(&s, (tsm_limits){20, 20}, 0, NULL, 0);
    CHECK(!passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(1000, 1e-9, 4))));
    double turn = 2 * atan2(10, 500);
    CHECK(passes(&s, 1.01 * turn, CLAIMS(AT(0, 0, 0), AT(500, 10, 2), AT(1000, 0, 4))));
    CHECK(!passes(&s, 0.99 * turn, CLAIMS(AT(0, 0, 0), AT(500, 10, 2), AT(1000, 0, 4))));
    scene_free(&s);
}

static void a_line_may_not_touch_itself(void)
{
    scene s;
    build_peak(&s, (tsm_limits){40, 40}, 0, NULL, 0);
    CHECK(passes(&s, ANY_TURN,
                 CLAIMS(AT(0, 0, 0), AT(505, 0, 2), AT(500, 8, 2), AT(505, 9, 2), AT(1000, 0, 4))));
    CHECK(
        !passes(&s, ANY_TURN,
                CLAIMS(AT(0, 0, 0), AT(505, 0, 2), AT(500, 8, 2), AT(500, -1, 2), AT(1000, 0, 4))));
    CHECK(!passes(&s, ANY_TURN, CLAIMS(AT(0, 0, 0), AT(505, 0, 2), AT(500, 0, 2), AT(1000, 0, 4))));
    scene_free(&s);
}

/* The ring runs from (0 0) over the top. */
static void a_ring_keeps_its_way_round(void)
{
    scene s = {0};
    scene_add(&s, POINTS({0, 0}, {50, 1}, {100, 0}, {60, -1}, {0, 0}));
    scene_build(&s, (tsm_limits){10, 10}, 0);
    CHECK(passes(&s, ANY_TURN,
                 CLAIMS(AT(0, 0, 0), AT(50, 2, 1), AT(100, 0, 2), AT(60, -2, 3), AT(0, 0, 4))));
    CHECK(!passes(&s, ANY_TURN,
                  CLAIMS(AT(0, 0, 0), AT(50, -2, 1), AT(100, 0, 2), AT(60, 2, 3), AT(0, 0, 4))));
    scene_free(&s);
}

/* Its three points are all on the input, but a quarter of the way along it is 7.5 high. */
static void an_arc_is_judged_between_its_points(void)
{
    for (int i = 0; i < 4; i++) {
        scene s;
        double limit = i == 0 ? 9.9 : 10.1;
        build_peak(&s, (tsm_limits){limit, limit}, 0, &(tsm_point){250, i == 2 ? 14.9 : 15.1},
                   i >= 2);
        bool result = passes(&s, 1e-6, CLAIMS(AT(0, 0, 0), MIDDLE(500, 10, 2), AT(1000, 0, 4)));
        CHECK_MSG(result == (i % 2 == 1), "case %d", i);
        scene_free(&s);
    }
}

static tsm_point random_point(test_rng *rng, double size)
{
    return (tsm_point){test_rng_real(rng, -size, size), test_rng_real(rng, -size, size)};
}

static void the_stride_test_agrees_with_dense_sampling(void)
{
    enum { SAMPLES = 400 };
    test_rng rng = {7};
    int cleared = 0, refused = 0;
    for (int i = 0; i < 5000; i++) {
        tsm_matched_segment s = {.p = {random_point(&rng, 3), random_point(&rng, 3)}, .extent = 10};
        for (int k = 0; k < 2; k++)
            s.q[k] = tsm_add(s.p[k], random_point(&rng, 1));
        tsm_point a = random_point(&rng, 3), other[2] = {a, tsm_add(a, random_point(&rng, i % 4))};
        double least = INFINITY, gap = i % 2 ? 0.3 : 0;
        for (int k = 0; k <= SAMPLES; k++) {
            tsm_point q = tsm_lerp(s.q[0], s.q[1], (double)k / SAMPLES);
            double leash = tsm_distance(q, tsm_lerp(s.p[0], s.p[1], (double)k / SAMPLES));
            least =
                tsm_min(least, sqrt(tsm_segment_distance2(q, other[0], other[1])) - leash - gap);
        }
        bool clears = gap > 0 ? tsm_matched_segment_keeps_gap(&s, other, gap)
                              : tsm_matched_segment_clears(&s, a, other[1]);
        CHECK_MSG(clears ? least > 0 : least < 0.02, "stride %d: margin %g", i, least);
        *(clears ? &cleared : &refused) += 1;
    }
    CHECK_MSG(cleared > 1000 && refused > 1000, "%d and %d", cleared, refused);
}

int main(void)
{
    RUN(distance_counts_from_the_input_too);
    RUN(nothing_is_swept_over_or_approached_past_half_way);
    RUN(clearance_is_kept_on_top_of_the_leash);
    RUN(each_side_has_its_own_limit);
    RUN(a_line_leaves_a_junction_within_its_own_cone);
    RUN(a_false_witness_does_not_help);
    RUN(ends_stay_and_turns_are_limited);
    RUN(a_line_may_not_touch_itself);
    RUN(a_ring_keeps_its_way_round);
    RUN(an_arc_is_judged_between_its_points);
    RUN(the_stride_test_agrees_with_dense_sampling);
    return test_finish();
}
