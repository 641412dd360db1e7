/* An oracle that never objects proves nothing: each is shown a fault that it has to see. */
#include "geometry/noding.h"
#include "harness.h"
#include "oracles/oracle.h"

typedef struct {
    const char *name, *oracle, *input, *output;
} fault;

#define SQUARE "POLYGON((0 0,4 0,4 4,0 4,0 0))"
#define CUT_SQUARE "POLYGON((0 0,4 0,4 3,3 4,0 4,0 0))"
#define LEVEL "LINESTRING(0 0,4 0,8 0)"

/* Each is judged with a tolerance, and a claimed deviation, of 1. */
static const fault FAULTS[] = {
    {"sees_a_lost_hole", "structure", "POLYGON((0 0,9 0,0 9,0 0),(1 1,1 2,2 1,1 1))",
     "POLYGON((0 0,9 0,0 9,0 0))"},
    {"sees_a_moved_end", "structure", LEVEL, "LINESTRING(0 0,8 0.1)"},
    {"sees_a_bulge", "distance", LEVEL, "LINESTRING(0 0,4 1.001,8 0)"},
    {"sees_a_shortcut_between_good_vertices", "distance", "LINESTRING(0 0,9 0,9 9,0 9,0 5)",
     "LINESTRING(0 0,9 0,9 9,0 9,0 5,0 0,0 5)"},
    {"sees_a_cape_cut_off", "distance", "LINESTRING(0 0,4 0,4 3,4.1 0,8 0)", LEVEL},
    {"sees_a_bow_tie", "validity", SQUARE, "POLYGON((0 0,4 0,0 4,4 4,0 0))"},
    {"sees_a_loop", "validity", LEVEL, "LINESTRING(0 0,5 0,4 1,4 -1,8 0)"},
    {"sees_a_new_contact", "contacts", LEVEL "\tPOINT(4 1)", "LINESTRING(0 0,4 1,8 0)\tPOINT(4 1)"},
    {"sees_a_lost_contact", "contacts", SQUARE "\tPOINT(4 4)", CUT_SQUARE "\tPOINT(4 4)"},
    {"sees_a_ring_turned_over", "orientation", SQUARE, "POLYGON((0 0,0 4,4 4,4 0,0 0))"},
    {"sees_a_point_change_sides", "sides", LEVEL "\tPOINT(4 0.5)",
     "LINESTRING(0 0,4 1,8 0)\tPOINT(4 0.5)"},
    {"sees_a_ring_leave_its_nest", "sides", SQUARE "\tLINESTRING(3.8 3.8,3.9 3.8,3.8 3.9,3.8 3.8)",
     CUT_SQUARE "\tLINESTRING(3.8 3.8,3.9 3.8,3.8 3.9,3.8 3.8)"},
    {"sees_a_touch_become_an_overlap", "relations", SQUARE "\tPOLYGON((4 0,8 2,4 4,4 0))",
     SQUARE "\tPOLYGON((4 0,8 2,4 4,3.9 2,4 0))"},
    {"sees_a_sliver_face", "faces", LEVEL "\t" LEVEL, LEVEL "\tLINESTRING(0 0,4 1e-9,8 0)"},
    {"sees_a_vertex_on_one_side_only", "sharing", LEVEL "\t" LEVEL, LEVEL "\tLINESTRING(0 0,8 0)"},
    {"sees_a_corner", "turning", LEVEL, "LINESTRING(0 0,4 0.43,8 0)"},
    {"sees_a_seam", "turning", "LINESTRING(0 0,4 0,2 3,0 0)\tMULTIPOINT(4 0,2 3)",
     "LINESTRING(0 0,4 0,2 3,0 0)\tMULTIPOINT(4 0,2 3)"},
    {"sees_another_result_when_shuffled", "order", SQUARE, CUT_SQUARE},
    {"sees_another_result_when_reversed", "direction", SQUARE, CUT_SQUARE},
};

static bool oracle_holds(const char *name, const char *input_wkt, const outcome *result)
{
    layer input = {0};
    CHECK(layer_add_wkt(&input, input_wkt));
    trial t =
        trial_of(&input, (settings){1, DEFAULT_MAX_ANGLE, .threads = 1, .strict = true}, result);
    bool holds = oracle_named(name)->holds(&t);
    trial_free(&t);
    layer_free(&input);
    return holds;
}

static outcome forged(const char *output_wkt)
{
    outcome result = {.tolerance = 1, .max_deviation = 1};
    CHECK(layer_add_wkt(&result.output, output_wkt));
    return result;
}

static void check_fault_is_seen(const void *row)
{
    const fault *given = row;
    outcome result = forged(given->output);
    CHECK(!oracle_holds(given->oracle, given->input, &result));
    outcome_free(&result);
}

static void a_corner_is_excused_only_by_a_true_report(void)
{
    const char *corner = "LINESTRING(0 0,3 0,3 1)";
    outcome result = forged(corner);
    CHECK(!oracle_holds("turning", corner, &result));
    CHECK(layer_add_wkt(&result.unsmoothed, "LINESTRING(0 0,3 0)"));
    CHECK(oracle_holds("turning", corner, &result));
    CHECK(!oracle_holds("completeness", corner, &result));
    result.unsmoothed_share = 0.5;
    CHECK(!oracle_holds("honesty", corner, &result));
    result.unsmoothed_share = 0.75;
    CHECK(oracle_holds("honesty", corner, &result));
    CHECK(!oracle_holds("honesty", "LINESTRING(0 0,0 1,3 1)", &result));
    outcome_free(&result);
}

/* The degree of the busiest vertex after noding, or 0 if the noding is not faithful. */
static size_t highest_degree(const char *wkt)
{
    layer input = {0};
    bool faithful;
    CHECK(layer_add_wkt(&input, wkt));
    layer noded = layer_noded(&input, &faithful);
    network graph = network_of(&noded);
    size_t highest = 0;
    for (size_t i = 0; faithful && i < graph.count; i++)
        if (network_degree(&graph, i) > highest)
            highest = network_degree(&graph, i);
    network_free(&graph);
    layer_free(&noded);
    layer_free(&input);
    return highest;
}

static void concurrent_lines_get_one_node(void)
{
    /* They meet at (1/3, 1/3), which no double holds. */
    CHECK(highest_degree("LINESTRING(0 0,1 1)\tLINESTRING(0 1,1 -1)\tLINESTRING(1 0,-1 1)") == 6);
}

static void an_overlap_survives_being_crossed(void)
{
    CHECK(highest_degree("LINESTRING(0 0,9 3)\tLINESTRING(3 1,6 2)\tLINESTRING(4 -3,5 4)") == 4);
}

static void a_crossing_lost_to_rounding_is_admitted(void)
{
    CHECK(highest_degree("LINESTRING(0 0,3 1)\tLINESTRING(1 0.3333333333333333,1 2)") == 0);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(FAULTS); i++)
        test_run_with(FAULTS[i].name, check_fault_is_seen, &FAULTS[i]);
    RUN(a_corner_is_excused_only_by_a_true_report);
    RUN(concurrent_lines_get_one_node);
    RUN(an_overlap_survives_being_crossed);
    RUN(a_crossing_lost_to_rounding_is_admitted);
    return test_finish();
}
