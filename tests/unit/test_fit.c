/* The default method's splines, against the Cox-de Boor recursion. */
#include "scene.h"
#include "shape/form.h"

enum { SEEDS = 60, MOST_POINTS = 80 };

typedef struct {
    scene scene;
    tsm_curve curve;
    tsm_trace trace;
} fitted;

/* A derivative of basis function i, as the polynomial that it is on one knot interval. */
static double basis(const double *knots, size_t i, int degree, int order, size_t interval, double t)
{
    if (degree == 0)
        return order == 0 && i == interval;
    double sum = 0;
    for (size_t k = 0; k < 2; k++) {
        double from = knots[i + k], to = knots[i + k + (size_t)degree];
        double factor = order ? (k ? -degree : degree) : (k ? to - t : t - from);
        if (to > from)
            sum += factor / (to - from) *
                   basis(knots, i + k, degree - 1, order - !!order, interval, t);
    }
    return sum;
}

static tsm_point evaluate(const tsm_spline *spline, size_t span, int order, double t)
{
    tsm_point sum = {0, 0};
    for (size_t i = span; i < span + 4; i++)
        sum = tsm_add_scaled(sum, spline->controls.at[i],
                             basis(spline->knots.at, i, 3, order, span + 3, t));
    return sum;
}

static void fit_line(fitted *f, const tsm_point *points, size_t count, double tolerance)
{
    *f = (fitted){0};
    scene_add(&f->scene, points, count);
    scene_build(&f->scene, (tsm_limits){tolerance, tolerance}, 0);
    const tsm_zone *zone = &f->scene.zone;
    const tsm_method *method = tsm_method_at(0);
    void *fitter =
        method->start(zone, (tsm_stretch){0, zone->segments, zone->is_ring}, &f->scene.progress);
    tsm_numbers stuck = {0};
    CHECK(method->fit(fitter, (tsm_faults){0}, &f->curve, &stuck) == TSM_OK && stuck.count == 0);
    tsm_shaping shaping = {.zone = zone,
                           .max_angle = 12 * M_PI / 180,
                           .trace = &f->trace,
                           .progress = &f->scene.progress};
    CHECK(tsm_walk_curve(&shaping, &f->curve, (tsm_chords){0}, tsm_step_chord) == TSM_OK);
    method->free(fitter);
    free(stuck.at);
}

static void fit_random(fitted *f, uint64_t seed, bool closed)
{
    test_rng rng = {seed};
    tsm_point points[MOST_POINTS];
    size_t count = (size_t)test_rng_int(&rng, 5, MOST_POINTS);
    scene_random_line(&rng, 1000, closed, points, count);
    fit_line(f, points, count, pow(10, test_rng_real(&rng, -1, 2.5)));
}

static void fitted_free(fitted *f)
{
    tsm_trace_free(&f->trace);
    tsm_curve_free(&f->curve);
    scene_free(&f->scene);
}

/* Compares the end of one span with the start of another, in lengths of the shorter. */
static void check_joint(const tsm_spline *spline, size_t before, size_t after)
{
    const double *knots = spline->knots.at + 3;
    double length = tsm_min(knots[before + 1] - knots[before], knots[after + 1] - knots[after]);
    CHECK(length > 0);
    for (int order = 0; order <= 2; order++) {
        double jump = tsm_distance(evaluate(spline, before, order, knots[before + 1]),
                                   evaluate(spline, after, order, knots[after]));
        CHECK_MSG(jump * pow(length, order) < 1e-8, "derivative %d jumps by %g after span %zu",
                  order, jump, before);
    }
    CHECK(tsm_length(evaluate(spline, after, 1, knots[after])) > 1e-3);
}

static void rings_are_c2_at_every_knot_and_at_the_seam(void)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        fitted f;
        fit_random(&f, seed, true);
        size_t spans = tsm_spline_spans(&f.curve.spline);
        CHECK(f.curve.spline.periodic && spans >= 4);
        for (size_t span = 0; span < spans; span++)
            check_joint(&f.curve.spline, span, (span + 1) % spans);
        fitted_free(&f);
    }
}

static void open_lines_are_c2_and_end_on_their_junctions(void)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        fitted f;
        fit_random(&f, seed, false);
        const tsm_spline *spline = &f.curve.spline;
        const tsm_zone *zone = &f.scene.zone;
        size_t last = tsm_spline_spans(spline) - 1;
        for (size_t span = 0; span < last; span++)
            check_joint(spline, span, span + 1);
        tsm_point start = evaluate(spline, 0, 0, spline->knots.at[3]);
        tsm_point end = evaluate(spline, last, 0, spline->knots.at[last + 4]);
        CHECK_NEAR(tsm_distance(tsm_add(spline->origin, start), zone->points[0]), 0, 1e-10);
        CHECK_NEAR(tsm_distance(tsm_add(spline->origin, end), zone->points[zone->segments]), 0,
                   1e-10);
        fitted_free(&f);
    }
}

static void written_vertices_lie_on_the_spline(void)
{
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        fitted f;
        fit_random(&f, seed, seed % 2);
        const tsm_spline *spline = &f.curve.spline;
        for (size_t i = 0, span = 0; i < f.trace.points.count; i++) {
            double t = f.trace.marks.at[i].t;
            while (spline->knots.at[span + 4] < t)
                span++;
            tsm_point expected = tsm_add(spline->origin, evaluate(spline, span, 0, t));
            CHECK_NEAR(tsm_distance(f.trace.points.at[i], expected), 0, 1e-9);
        }
        fitted_free(&f);
    }
}

/* Each corner takes 8 chords at 12 degrees, or a few more where the curvature changes. */
static void a_square_keeps_straight_sides_and_does_not_overshoot(void)
{
    fitted f;
    fit_line(&f, POINTS({0, 0}, {400, 0}, {700, 0}, {1000, 0}, {1000, 1000}, {0, 1000}, {0, 0}),
             10);
    size_t count = f.trace.points.count, long_sides = 0;
    for (size_t i = 0; i < count; i++) {
        tsm_point p = f.trace.points.at[i], step = tsm_sub(f.trace.points.at[(i + 1) % count], p);
        CHECK_MSG(tsm_magnitude(tsm_sub(p, (tsm_point){500, 500})) <= 500, "at %g %g", p.x, p.y);
        long_sides += tsm_length(step) > 900 && step.x * step.y == 0;
    }
    CHECK_MSG(long_sides == 4 && count <= 4 * 13, "%zu sides, %zu vertices", long_sides, count);
    fitted_free(&f);
}

static void a_coarse_circle_comes_out_round_and_keeps_its_size(void)
{
    tsm_point points[17];
    for (int i = 0; i <= 16; i++)
        points[i] = (tsm_point){100 * cos(i % 16 * M_PI / 8), 100 * sin(i % 16 * M_PI / 8)};
    fitted f;
    fit_line(&f, points, COUNT_OF(points), 1000);
    for (size_t i = 0; i < f.trace.points.count; i++)
        CHECK_NEAR(tsm_length(f.trace.points.at[i]), 98.7, 4);
    fitted_free(&f);
}

/* Many copies of one point would take the certifier quadratic time. */
static void a_span_that_stands_still_gets_few_points(void)
{
    scene s = {0};
    scene_add(&s, POINTS({0, 0}, {4, 0}, {4, 4}));
    scene_build(&s, (tsm_limits){1, 1}, 0);
    double knots[] = {0, 0, 0, 0, 1, 2, 3, 3, 3, 3};
    tsm_point controls[] = {{0, 0}, {4, 0}, {4, 0}, {4, 0}, {4, 0}, {4, 4}};
    tsm_match matching[] = {{0, 0}, {3, 2}};
    tsm_span_note notes[] = {{0.1, true}, {0.1, true}, {0.1, true}};
    tsm_curve curve = {.spline = {.knots = {knots, 10, 10}, .controls = {controls, 6, 6}},
                       .matching = {matching, 2, 2},
                       .notes = {notes, 3, 3}};
    tsm_trace trace = {0};
    tsm_shaping shaping = {
        .zone = &s.zone, .max_angle = 12 * M_PI / 180, .trace = &trace, .progress = &s.progress};
    CHECK(tsm_walk_curve(&shaping, &curve, (tsm_chords){0}, tsm_step_chord) == TSM_OK);
    CHECK_MSG(trace.points.count < 200, "%zu points", trace.points.count);
    tsm_trace_free(&trace);
    scene_free(&s);
}

int main(void)
{
    RUN(rings_are_c2_at_every_knot_and_at_the_seam);
    RUN(open_lines_are_c2_and_end_on_their_junctions);
    RUN(written_vertices_lie_on_the_spline);
    RUN(a_square_keeps_straight_sides_and_does_not_overshoot);
    RUN(a_coarse_circle_comes_out_round_and_keeps_its_size);
    RUN(a_span_that_stands_still_gets_few_points);
    return test_finish();
}
