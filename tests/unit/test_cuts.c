/* A giant edge is cut into stretches that are fitted apart, and is still one smooth line. */
#include "harness.h"
#include "pipeline/pipeline.h"
#include "pipeline/smooth_edge.h"

enum { VERTICES = 12000 };

/* A ragged ring of steps about as long as the tolerance, 1. */
static tsm_point ring_vertex(int i)
{
    test_rng rng = {(uint64_t)(i %= VERTICES)};
    double angle = 2 * M_PI * i / VERTICES;
    double radius = 1500 + 20 * sin(97 * angle) + 3 * sin(701 * angle) + test_rng_real(&rng, 0, 1);
    return (tsm_point){radius * cos(angle), radius * sin(angle)};
}

static void add_line(tsm_layer *layer, const tsm_point *points, size_t count)
{
    tsm_wkb_writer wkb = {0};
    tsm_error error;
    tsm_wkb_put_header(&wkb, TSM_WKB_LINESTRING, 0);
    tsm_wkb_put_count(&wkb, count);
    tsm_wkb_put_vertices(&wkb, points, NULL, count, 0);
    CHECK(tsm_layer_read(layer, wkb.bytes.at, wkb.bytes.count, &error) == TSM_OK);
    free(wkb.bytes.at);
}

static tsm_layer ring_layer(int start, int step)
{
    static tsm_point points[VERTICES + 1];
    for (int i = 0; i <= VERTICES; i++)
        points[i] = ring_vertex(VERTICES + start + step * i);
    tsm_layer layer = {.cut_tolerance = 1};
    add_line(&layer, points, VERTICES + 1);
    return layer;
}

typedef struct {
    tsm_layer layer;
    tsm_progress progress;
    tsm_run run;
    tsm_edge_settings settings;
} trial;

static bool run_trial(trial *t, const char *text)
{
    tsm_error error;
    tsm_options options = tsm_options_default();
    tsm_progress_init(&t->progress, NULL, NULL);
    if (!CHECK(tsm_options_parse(&options, text, &error) == TSM_OK &&
               tsm_pipeline_start(&t->layer, options, &t->progress, &t->run, &error) == TSM_OK))
        return false;
    t->settings = t->run.queue.settings;
    for (size_t feature = 0; feature < t->layer.features.count; feature++)
        CHECK(tsm_pipeline_wait_for(&t->run, feature) == TSM_OK);
    return true;
}

static void free_trial(trial *t)
{
    tsm_run_free(&t->run);
    tsm_layer_free(&t->layer);
}

static void cuts_ignore_direction_and_start(void)
{
    tsm_layer a = ring_layer(0, 1), b = ring_layer(777, -1);
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    CHECK(tsm_cuts_choose(&a, (tsm_cut_rule){0}, &progress) == TSM_OK);
    CHECK(tsm_cuts_choose(&b, (tsm_cut_rule){0}, &progress) == TSM_OK);
    size_t shared = 0;
    for (size_t i = 0; i < a.cuts.count * b.cuts.count; i++)
        shared += tsm_same(a.cuts.at[i / b.cuts.count], b.cuts.at[i % b.cuts.count]);
    CHECK(a.cuts.count >= 3 && a.cuts.count <= VERTICES / 1024);
    CHECK(shared == a.cuts.count && shared == b.cuts.count);
    tsm_layer_free(&a);
    tsm_layer_free(&b);
}

/* A spline's point, and its derivatives on the way in from one end. */
typedef struct {
    tsm_point at, velocity, acceleration;
} spline_end;

static spline_end end_of(const tsm_spline *spline, int end)
{
    size_t span = end ? tsm_spline_spans(spline) - 1 : 0;
    tsm_bezier bezier = tsm_spline_bezier(spline, span);
    tsm_cubic cubic = tsm_cubic_of(&bezier);
    double h = spline->knots.at[span + 4] - spline->knots.at[span + 3];
    return (spline_end){tsm_cubic_at(&cubic, end),
                        tsm_scale(tsm_cubic_velocity(&cubic, end), (end ? -1 : 1) / h),
                        tsm_scale(tsm_cubic_acceleration(&cubic, end), 1 / (h * h))};
}

static void stretches_form_one_c2_spline(const void *options)
{
    trial t = {.layer = ring_layer(0, 1)};
    spline_end ends[2 * VERTICES / 1024] = {0};
    size_t count = run_trial(&t, options) ? 2 * t.run.prepared.graph.edge_count : 0, joined = 0;
    t.settings.keeps_splines = true;
    for (uint32_t i = 0; i < count; i += 2) {
        tsm_line line = {0};
        tsm_stats stats = {0};
        if (CHECK(tsm_edge_smooth(&t.settings, i / 2, &line, &stats) == TSM_OK) &&
            CHECK(line.spline_count == 1 && !line.has_flagged)) {
            ends[i] = end_of(line.splines, 0);
            ends[i + 1] = end_of(line.splines, 1);
        }
        tsm_line_free(&line);
        tsm_stats_free(&stats);
    }
    for (const spline_end *a = ends; a < ends + count; a++)
        for (const spline_end *b = a + 1; b < ends + count; b++)
            joined += tsm_distance(a->at, b->at) < 1e-9 &&
                      tsm_length(tsm_add(a->velocity, b->velocity)) < 1e-9 &&
                      tsm_distance(a->acceleration, b->acceleration) < 1e-9;
    CHECK_MSG(count >= 6 && 2 * joined == count, "%zu of %zu cuts are C2", joined, count / 2);
    free_trial(&t);
}

static bool are_same_lines(const tsm_line *a, const tsm_line *b)
{
    return a->count == b->count && memcmp(a->points, b->points, a->count * sizeof *a->points) == 0;
}

static void an_edit_leaves_far_stretches_alone(void)
{
    trial before = {.layer = ring_layer(0, 1)}, after = {.layer = ring_layer(0, 1)};
    after.layer.vertices.points.at[5].x += 0.7;
    size_t same = 0;
    if (run_trial(&before, "tolerance=1") && run_trial(&after, "tolerance=1"))
        for (size_t i = 0; i < before.run.prepared.graph.edge_count; i++)
            for (size_t j = 0; j < after.run.prepared.graph.edge_count; j++)
                same += are_same_lines(before.run.lines + i, after.run.lines + j);
    size_t edges = before.run.prepared.graph.edge_count;
    CHECK_MSG(same > 0 && same < edges && same + 2 >= edges, "%zu of %zu", same, edges);
    free_trial(&before);
    free_trial(&after);
}

static void no_cut_is_made_beside_a_junction(void)
{
    trial plain = {.layer = ring_layer(0, 1)}, joined = {.layer = ring_layer(0, 1)};
    if (run_trial(&plain, "tolerance=1")) {
        int i = 0;
        while (!tsm_same(ring_vertex(i), plain.layer.cuts.at[0]))
            i++;
        add_line(&joined.layer, (tsm_point[]){ring_vertex(i + 3), {0, 0}}, 2);
    }
    size_t cut_ends = 0;
    if (run_trial(&joined, "tolerance=1"))
        for (size_t e = 0; e < joined.run.prepared.graph.edge_count; e++)
            for (int end = 0; end < 2; end++)
                cut_ends += joined.run.prepared.graph.edges[e].is_cut[end];
    CHECK(cut_ends == 2 * (plain.layer.cuts.count - 1));
    free_trial(&plain);
    free_trial(&joined);
}

int main(void)
{
    static const char *const OPTIONS[] = {"tolerance=1", "tolerance=3 through_angle=0",
                                          "tolerance=0.3 as=arcs move_junctions=on"};
    RUN(cuts_ignore_direction_and_start);
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        test_run_with(OPTIONS[i], stretches_form_one_c2_spline, OPTIONS[i]);
    RUN(an_edit_leaves_far_stretches_alone);
    RUN(no_cut_is_made_beside_a_junction);
    return test_finish();
}
