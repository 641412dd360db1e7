#include "scene.h"

#include "graph/build.h"

void scene_write(tsm_wkb_writer *wkb, const tsm_point *points, size_t count)
{
    tsm_wkb_restart(wkb);
    tsm_wkb_put_header(wkb, count == 1 ? TSM_WKB_POINT : TSM_WKB_LINESTRING, 0);
    if (count > 1)
        tsm_wkb_put_count(wkb, count);
    tsm_wkb_put_vertices(wkb, points, NULL, count, 0);
}

void scene_add(scene *s, const tsm_point *points, size_t count)
{
    tsm_wkb_writer wkb = {0};
    tsm_error error;
    scene_write(&wkb, points, count);
    CHECK(tsm_layer_read(&s->layer, wkb.bytes.at, wkb.bytes.count, &error) == TSM_OK);
    free(wkb.bytes.at);
}

void scene_build(scene *s, tsm_limits limits, double min_clearance)
{
    tsm_error error;
    tsm_progress_init(&s->progress, NULL, NULL);
    if (CHECK(tsm_graph_build(&s->graph, &s->layer, limits.left + limits.right, 1, &s->progress,
                              &error) == TSM_OK))
        CHECK(tsm_zone_build(&s->zone, &s->graph, s->graph.uses[0].edge, limits, min_clearance,
                             &s->progress) == TSM_OK);
}

void scene_free(scene *s)
{
    tsm_zone_free(&s->zone);
    tsm_graph_free(&s->graph);
    tsm_layer_free(&s->layer);
}

void scene_random_line(test_rng *rng, double size, bool closed, tsm_point *points, size_t count)
{
    double step = (closed ? 2 : 1.5) * M_PI / (double)(count - 1);
    for (size_t i = 0; i < count; i++) {
        double angle = step * ((double)i + test_rng_real(rng, -0.3, 0.3));
        points[i] =
            tsm_scale((tsm_point){cos(angle), sin(angle)}, size * test_rng_real(rng, 0.3, 0.5));
    }
    if (closed)
        points[count - 1] = points[0];
}
