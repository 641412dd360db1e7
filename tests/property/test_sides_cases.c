/* What happens on shared edges, at junctions and without room; and that the oracles can object. */

#include "harness.h"
#include "oracles/bounded_trial.h"

#define SQUARE "POLYGON((0 0,600 0,600 600,0 600,0 0))"
#define HOLED "POLYGON((0 0,600 0,600 600,0 600,0 0),(150 150,450 150,450 450,150 450,150 150))"
#define NOTCHED(depth) "POLYGON((0 0,600 0,600 600,310 600,300 " #depth ",290 600,0 600,0 0))"
#define NEIGHBOURS                                                                                 \
    "POLYGON((0 0,300 0,340 400,300 800,0 800,0 0))\tPOLYGON((300 0,600 0,600 800,300 800,340 "    \
    "400,300 0))"
#define SQUARE_AT(x, y) "POLYGON((" #x " 0," #y " 0," #y " 600," #x " 600," #x " 0))"

#define FACING_CAPES                                                                               \
    "POLYGON((0 0,600 0,600 280,630 300,600 320,600 600,0 600,0 0))\tPOLYGON((720 0,1320 0,1320 "  \
    "600,720 600,720 320,690 300,720 280,720 0))"

typedef struct {
    double least, most;
} range;

typedef struct {
    const char *name, *wkt;
    bounds limits;
    range unsmoothed, off_band;
} example;

#define RINGS(outside, inside, clearance)                                                          \
    {                                                                                              \
        1, 1, outside, inside, clearance                                                           \
    }
#define LINES(left, right)                                                                         \
    {                                                                                              \
        left, right, 1, 1, 0                                                                       \
    }

static const example EXAMPLES[] = {
    {"a_hole_shrinks_as_the_shell_grows", HOLED, RINGS(50, -10, 0), {0, 0}, {0, 0}},
    {"a_narrow_band_round_a_square", SQUARE, RINGS(50, -49.5, 0), {0, 0}, {0, 0}},
    {"a_band_too_narrow_to_follow", SQUARE, RINGS(50, -49.9999, 0), {0, 0}, {0.99, 1}},
    {"a_speck_gets_its_band", "POLYGON((0 0,1 0,0 1,0 0))", RINGS(50, -45, 0), {0, 0}, {0, 0}},
    {"a_speck_does_not_vanish", "POLYGON((0 0,1 0,0 1,0 0))", RINGS(-45, 50, 0), {0, 0}, {0.99, 1}},
    {"a_star_with_room_only_at_its_tips",
     "POLYGON((9 0,2 2,0 9,-2 2,-9 0,-2 -2,0 -9,2 -2,9 0))",
     RINGS(200, -40, 0),
     {0, 0},
     {0, 0}},
    {"a_notch_within_reach_is_bridged", NOTCHED(480), RINGS(200, -40, 0), {0, 0}, {0, 0}},
    {"a_deeper_notch_is_entered", NOTCHED(300), RINGS(200, -40, 0), {0, 0}, {0.15, 0.33}},
    {"a_blunt_hollow_in_a_narrow_band",
     "POLYGON((0 0,900 0,900 600,800 570,0 600,0 0))",
     RINGS(50, -45, 0),
     {0, 0},
     {0, 0}},
    {"a_square_corner_is_too_deep_for_it", SQUARE, RINGS(-45, 50, 0), {0, 0}, {0.15, 0.5}},
    {"neighbours_with_just_enough_room",
     SQUARE "\t" SQUARE_AT(690, 900),
     RINGS(200, -40, 0),
     {0, 0},
     {0, 0}},
    {"neighbours_without_room",
     SQUARE "\t" SQUARE_AT(660, 1260),
     RINGS(200, -40, 0),
     {0, 0},
     {0.24, 0.33}},
    {"a_shared_edge_cannot_move", NEIGHBOURS, RINGS(50, 0, 0), {0.22, 0.23}, {0, 0}},
    {"a_shared_edge_is_off_band", NEIGHBOURS, RINGS(50, -10, 0), {0.22, 0.23}, {0.22, 0.3}},
    {"a_shared_edge_takes_the_tighter_limit", NEIGHBOURS, RINGS(50, 20, 0), {0, 0}, {0, 0}},
    {"a_line_comes_down_to_its_ends",
     "LINESTRING(0 0,1000 0)",
     LINES(50, -10),
     {0, 0},
     {0.02, 0.1}},
    {"lines_that_run_opposite_ways",
     "LINESTRING(0 0,50 9,99 0)\tLINESTRING(99 0,50 9,0 0)",
     LINES(5, 0),
     {1, 1},
     {0, 0}},
    {"a_ring_without_an_inside",
     "POLYGON((0 0,5 3,9 9,9 0,5 6,0 9,0 0))",
     RINGS(2, 0, 0),
     {0, 1},
     {0, 0}},
    {"a_gap_of_just_the_clearance", FACING_CAPES, RINGS(50, 50, 60), {0.02, 0.04}, {0, 0}},
    {"a_gap_just_under_the_clearance", FACING_CAPES, RINGS(50, 50, 60.001), {0, 0}, {0, 0}},
    {"a_gap_just_over_the_clearance", FACING_CAPES, RINGS(50, 50, 59.9), {0, 0}, {0, 0}},
    {"limits_far_beyond_the_layer", HOLED, RINGS(1e300, 0, 1e30), {0, 0}, {0, 0}},
};

static bool is_in(range r, double value)
{
    return value >= r.least && value <= r.most;
}

static void check_example(const void *row)
{
    const example *e = row;
    layer input = {0};
    if (CHECK(layer_add_wkt(&input, e->wkt))) {
        bounds_result found = check_bounds(e->name, &input, e->limits);
        CHECK_MSG(is_in(e->unsmoothed, found.unsmoothed_share), "%g is unsmoothed",
                  found.unsmoothed_share);
        CHECK_MSG(is_in(e->off_band, found.off_band_share), "%g is off band", found.off_band_share);
    }
    layer_free(&input);
}

/* A result made under some limits, and judged by others. */
typedef struct {
    const char *name, *wkt;
    bounds used, claimed;
    bool (*oracle)(bounded_trial *bounded);
} forgery;

#define FORK "LINESTRING(0 0,300 -200,600 -30,900 -200)\tLINESTRING(900 200,600 30,300 200,0 0)"

static const forgery FORGERIES[] = {
    {"cover_objects", HOLED, RINGS(50, 40, 0), RINGS(50, 0, 0), one_sided_polygons_cover},
    {"offsets_object_to_a_ring", SQUARE, RINGS(50, 0, 0), RINGS(5, 50, 0),
     offsets_are_within_limits},
    {"offsets_object_to_a_line", FORK, LINES(50, 0), LINES(0, 50), offsets_are_within_limits},
    {"band_objects", SQUARE, RINGS(50, 0, 0), RINGS(50, -30, 0), band_is_kept_or_reported},
    {"off_band_objects", FORK, LINES(50, -20), LINES(50, -1), off_band_is_reported_truly},
    {"clearance_objects", SQUARE "\t" SQUARE_AT(660, 1260), RINGS(50, 0, 0), RINGS(50, 0, 55),
     clearance_is_kept},
    {"local_gaps_object", FORK, LINES(100, -20), {100, -20, 1, 1, 80}, local_gaps_are_kept},
};

static void check_forgery(const void *row)
{
    const forgery *f = row;
    layer input = {0};
    CHECK(layer_add_wkt(&input, f->wkt));
    bounded_outcome result = smooth_within(&input, f->used, 1);
    bounded_trial bounded = bounded_trial_of(&input, f->used, &result);
    if (CHECK_MSG(!first_failed_bounded_oracle(&bounded), "%s", bounded.common.complaint)) {
        bounded.limits = f->claimed;
        CHECK(!f->oracle(&bounded));
    }
    trial_free(&bounded.common);
    bounded_outcome_free(&result);
    layer_free(&input);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(EXAMPLES); i++)
        test_run_with(EXAMPLES[i].name, check_example, &EXAMPLES[i]);
    for (size_t i = 0; i < COUNT_OF(FORGERIES); i++)
        test_run_with(FORGERIES[i].name, check_forgery, &FORGERIES[i]);
    return test_finish();
}
