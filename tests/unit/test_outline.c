/* What the polygons of -zone do not show: trees, spikes, the medial line and the spline on it. */
#include "fit/topdown/topdown.h"
#include "graph/build.h"
#include "harness.h"
#include "zone/outline.h"

#include <stdio.h>
#include <unistd.h>

enum { SKIPPED = 77 };

/* A lone line whose first point is its least, so that the edge runs the same way. */
typedef struct {
    tsm_progress progress;
    tsm_layer layer;
    tsm_graph graph;
    tsm_diagram diagram;
    tsm_zone zone;
    tsm_outline outline;
} scene;

static bool scene_build(scene *s, const tsm_point *points, size_t count, tsm_limits limits)
{
    *s = (scene){0};
    tsm_error error = {0};
    tsm_progress_init(&s->progress, NULL, NULL);
    tsm_wkb_writer wkb = {0};
    tsm_wkb_put_header(&wkb, TSM_WKB_LINESTRING, 0);
    tsm_wkb_put_count(&wkb, count);
    tsm_wkb_put_vertices(&wkb, points, NULL, count, 0);
    bool ok = tsm_layer_read(&s->layer, wkb.bytes.at, wkb.bytes.count, &error) == TSM_OK &&
              tsm_graph_build(&s->graph, &s->layer, 1, 1, &s->progress, &error) == TSM_OK &&
              tsm_diagram_build(&s->diagram, &s->graph, 0, &s->progress, &error) == TSM_OK &&
              tsm_zone_build(&s->zone, &s->graph, 0, limits, 0, &s->progress) == TSM_OK &&
              tsm_outline_draw(&s->outline, &s->zone, &s->diagram, &s->progress) == TSM_OK;
    s->zone.outline = &s->outline;
    free(wkb.bytes.at);
    return CHECK_MSG(ok, "%s", error.text);
}

static void scene_free(scene *s)
{
    tsm_outline_free(&s->outline);
    tsm_zone_free(&s->zone);
    tsm_diagram_free(&s->diagram);
    tsm_graph_free(&s->graph);
    tsm_layer_free(&s->layer);
}

static double border_distance(const scene *s, uint32_t border, tsm_point point)
{
    return tsm_distance(point, tsm_outline_nearest(&s->outline, border, point));
}

/* The offsets inside this corner meet 50 from it. */
static void a_sharp_corner_gets_a_spike_that_ends_at_the_tolerance(void)
{
    const tsm_point corner[] = {{0, -100}, {490, 0}, {0, 100}};
    scene s;
    if (scene_build(&s, corner, 3, (tsm_limits){10, 10})) {
        tsm_point tip = tsm_outline_nearest(&s.outline, TSM_LEFT_BORDER, corner[1]);
        CHECK_NEAR(tip.x, 480, 1e-6);
        CHECK_NEAR(tip.y, 0, 1e-6);
        CHECK_NEAR(border_distance(&s, TSM_RIGHT_BORDER, corner[1]), 10, 0.04);
    }
    scene_free(&s);
}

static void lay_rough_line(tsm_point *points, size_t count, uint64_t seed)
{
    test_rng rng = {seed};
    for (size_t i = 0; i < count; i++)
        points[i] = (tsm_point){3.0 * (double)i, test_rng_real(&rng, -12, 12)};
}

/* Trees left in would reach the vertices, and spikes cut too short would leave them behind. */
static void every_vertex_is_near_both_borders_and_on_neither(void)
{
    tsm_point line[200];
    for (uint64_t seed = 1; seed <= 10; seed++) {
        lay_rough_line(line, COUNT_OF(line), seed);
        scene s;
        bool ok = scene_build(&s, line, COUNT_OF(line), (tsm_limits){8, 8});
        for (size_t i = 0; ok && i < 2 * COUNT_OF(line); i++) {
            double distance = border_distance(&s, i % 2, line[i / 2]);
            ok = CHECK_MSG(distance > 1e-3 && distance <= 8 * 1.005, "vertex %zu: %g", i / 2,
                           distance);
        }
        scene_free(&s);
    }
}

static void the_medial_line_is_midway(void)
{
    const tsm_point line[] = {{0, 0}, {300, 0}, {300, 300}};
    scene s;
    if (scene_build(&s, line, 3, (tsm_limits){12, 4})) {
        tsm_zone_sample centre = tsm_outline_centre(&s.outline, &(tsm_zone_sample){{100, 0}, 0});
        CHECK_NEAR(centre.at.y, 4, 1e-9);
        CHECK_NEAR(centre.width, 8, 1e-9);
        centre = tsm_outline_centre(&s.outline, &(tsm_zone_sample){line[1], 0});
        CHECK_NEAR(border_distance(&s, TSM_LEFT_BORDER, centre.at),
                   border_distance(&s, TSM_RIGHT_BORDER, centre.at), 0.4);
    }
    scene_free(&s);
}

static void check_spline(const scene *s, const tsm_spline *spline)
{
    for (size_t i = 1; i + 1 < spline->controls.count; i++) {
        tsm_point at = tsm_add(spline->origin, spline->controls.at[i]);
        CHECK_NEAR(border_distance(s, TSM_LEFT_BORDER, at),
                   border_distance(s, TSM_RIGHT_BORDER, at), 0.4);
    }
    for (size_t span = 0; span < tsm_spline_spans(spline); span++) {
        CHECK(spline->knots.at[span + 4] - spline->knots.at[span + 3] == 1);
        tsm_bezier bezier = tsm_spline_bezier(spline, span);
        tsm_cubic cubic = tsm_cubic_of(&bezier);
        for (int i = 0; i < 20; i++) {
            tsm_point at = tsm_add(spline->origin, tsm_cubic_at(&cubic, i / 20.0));
            CHECK(fabs(tsm_zone_offset(&s->zone, at)) < s->zone.tolerance);
        }
    }
}

/* Four waves need two control points each, and two more for the ends. */
static void the_spline_is_uniform_with_few_controls_on_the_medial_line(void)
{
    tsm_point wave[161];
    for (size_t i = 0; i < COUNT_OF(wave); i++)
        wave[i] = (tsm_point){5.0 * (double)i, 25 * sin((double)i * M_PI / 20)};
    scene s;
    tsm_curve curve = {0};
    tsm_numbers stuck = {0};
    if (scene_build(&s, wave, COUNT_OF(wave), (tsm_limits){10, 10})) {
        void *fitter =
            tsm_topdown_start(&s.zone, (tsm_stretch){0, s.zone.segments, false}, &s.progress);
        if (CHECK(tsm_topdown_fit(fitter, (tsm_faults){0}, &curve, &stuck) == TSM_OK) &&
            CHECK(stuck.count == 0)) {
            check_spline(&s, &curve.spline);
            CHECK_MSG(curve.spline.controls.count <= 20, "%zu", curve.spline.controls.count);
        }
        tsm_topdown_free(fitter);
    }
    free(stuck.at);
    tsm_curve_free(&curve);
    scene_free(&s);
}

int main(void)
{
    const char *helper = getenv("TOPOSMOOTH_VORONOI");
    if (!helper || access(helper, X_OK) != 0) {
        puts("skipped: there is no toposmooth-voronoi");
        return SKIPPED;
    }
    RUN(a_sharp_corner_gets_a_spike_that_ends_at_the_tolerance);
    RUN(every_vertex_is_near_both_borders_and_on_neither);
    RUN(the_medial_line_is_midway);
    RUN(the_spline_is_uniform_with_few_controls_on_the_medial_line);
    return test_finish();
}
