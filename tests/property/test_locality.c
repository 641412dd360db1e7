/* A feature that is added more than 1,000 tolerances away changes no bit of a random layer. */
#include <math.h>
#include <string.h>

#include "generators/generate.h"
#include "oracles/forms.h"
#include "seeds.h"

enum { SEEDS = 20, LOOP_VERTICES = 700, SHARED_VERTICES = 12, BUNDLED_LINES = 200 };

#define REACH 1000 /* tolerances */

static const generator KINDS[] = {
    generate_ties,   generate_walks,  generate_raster, generate_cells,   generate_nests,
    generate_rivers, generate_spiral, generate_inlets, generate_slivers, generate_hairlines};

static const char *const OPTIONS[] = {
    "",
    "move_junctions=on",
    "keep_area=on keep_corners=60",
    "keep_zone=on",
    "keep_zone=on keep_area=on",
    "keep_zone=on keep_corners=60",
    "keep_zone=on as=arcs",
    "as=lines",
    "method=sdm",
    "method=local",
    "clearance=0.05",
    "left=0 outside=0",
    "precision=0.02",
};

typedef struct {
    point centre;
    double radius;
} disc;

static disc disc_around(const layer *source)
{
    disc d = {source->paths[0].at[0], 0};
    for (const path *p = source->paths; p < source->paths + source->path_count; p++)
        for (size_t i = 0; i < p->count; i++)
            d.radius = fmax(d.radius, point_distance(d.centre, p->at[i]));
    return d;
}

/* Adds a polygon that passes through `start` and has its far side at `far`, and a small one that
 * shares a stretch of it at the start. Returns the small one's number. */
static size_t add_loop(layer *to, test_rng *rng, point start, point far, double tolerance)
{
    point along = {far.x - start.x, far.y - start.y};
    path loop = {0}, small = {0};
    for (int i = 0; i < LOOP_VERTICES; i++) {
        double angle = 2 * M_PI * i / LOOP_VERTICES;
        point p = point_between(start, far, (1 - cos(angle)) / 2);
        double aside = 0.1 * sin(angle);
        p = random_point_near(rng, (point){p.x - aside * along.y, p.y + aside * along.x},
                              tolerance / 4);
        path_add(&loop, p);
        if (i < SHARED_VERTICES)
            path_add(&small, p);
    }
    path_add(&small, point_between(start, far, -0.003));
    layer_add_polygon(to, &small);
    layer_add_polygon(to, &loop);
    return to->feature_count - 2;
}

static void add_segment(layer *to, point a, point b)
{
    path line = {0};
    path_add(&line, a);
    path_add(&line, b);
    layer_add_line(to, &line);
}

/* Adds lines that cross each other and whatever passes the place, within `size` of it. There may be
 * so many beside them that the index gets a bundle. */
static void add_far_lines(layer *to, test_rng *rng, point place, double size)
{
    for (int i = test_rng_int(rng, 1, 4); i > 0; i--) {
        double angle = test_rng_real(rng, 0, M_PI);
        point middle = random_point_near(rng, place, size / 10);
        add_segment(to, point_polar(middle, size / 2, angle),
                    point_polar(middle, -size / 2, angle));
    }
    for (int i = test_rng_chance(rng, 0.3) ? BUNDLED_LINES : 0; i > 0; i--) {
        point from = {place.x + size * (0.2 + 0.1 * i / BUNDLED_LINES), place.y};
        add_segment(to, from, (point){from.x + size / 3, from.y + size / 3});
    }
}

static void check_seed(const char *options, unsigned long long seed)
{
    test_rng rng = {seed};
    layer input = {0};
    KINDS[seed % COUNT_OF(KINDS)](&input, &rng);
    double tolerance = test_rng_chance(&rng, 0.3) ? 1 : random_magnitude(&rng, -0.7, 0.5);
    form as = {.options = options, .read = strstr(options, "as=arcs") ? AS_ARCS.read : NULL};
    settings how = {
        .tolerance = tolerance, .max_angle = DEFAULT_MAX_ANGLE, .threads = 1, .as = &as};

    disc near = disc_around(&input);
    double size = 40 * tolerance, direction = test_rng_real(&rng, 0, 2 * M_PI);
    point far = point_polar(near.centre, near.radius + REACH * tolerance + 2 * size, direction);
    point start = random_point_near(&rng, near.centre, tolerance);
    size_t last = add_loop(&input, &rng, start, far, tolerance);

    outcome before = smooth(&input, how);
    add_far_lines(&input, &rng, far, size);
    outcome after = smooth(&input, how);
    if (CHECK_MSG(!before.error[0] && !after.error[0], "seed %llu: %s%s", seed, before.error,
                  after.error)) {
        size_t changed = 0;
        for (size_t i = 0; i <= last; i++)
            changed += GEOSEqualsExact(before.output.features[i], after.output.features[i], 0) != 1;
        CHECK_MSG(changed == 0, "seed %llu: %zu of %zu features changed", seed, changed, last + 1);
    }
    outcome_free(&before);
    outcome_free(&after);
    layer_free(&input);
}

static void check_options(const void *options)
{
    for (unsigned long long i = 0; i < seed_count(SEEDS); i++)
        check_seed(options, first_seed() + i);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(OPTIONS); i++)
        test_run_with(OPTIONS[i][0] ? OPTIONS[i] : "default", check_options, OPTIONS[i]);
    return test_finish();
}
