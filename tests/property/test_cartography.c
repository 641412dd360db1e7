/* The promises hold on the globe and under the cartographer's options, on random layers. */
#include <math.h>
#include <stdio.h>

#include "generators/generate.h"
#include "oracles/promises.h"
#include "seeds.h"

enum { MOST_FAILURES_SHOWN = 3, SEEDS = 22 };

typedef struct {
    generator generate;
    bool is_smoothable;
} family;

static const family FAMILIES[] = {
    {generate_ties, true},     {generate_walks, true},     {generate_raster, true},
    {generate_cells, true},    {generate_nests, true},     {generate_rivers, true},
    {generate_spiral, true},   {generate_inlets, true},    {generate_far_away, true},
    {generate_slivers, false}, {generate_hairlines, false}};

static double ring_area(const path *ring)
{
    double area = 0;
    for (size_t i = 2; i < ring->count; i++) {
        point o = ring->at[0], a = ring->at[i - 1], b = ring->at[i];
        area += (a.x - o.x) * (b.y - o.y) - (a.y - o.y) * (b.x - o.x);
    }
    return area;
}

static bool areas_are_kept_or_counted(trial *t)
{
    double missed = 0;
    for (size_t i = 0; i < t->input->path_count; i++) {
        const path *old = &t->input->paths[i];
        double change = fabs(ring_area(&t->output->paths[i]) - ring_area(old));
        missed += path_is_closed(old) &&
                  change > 1e-3 * fabs(ring_area(old)) + t->rounding * path_length(old);
    }
    return missed <= t->result->areas_missed || complain(t, "%g rings miss their area", missed);
}

typedef struct {
    const char *name;
    form as;
    bool moves_junctions;
} series;

/* Angles on the globe are not those of the coordinates; test_degrees.py measures them. */
static const series SERIES[] = {
    {"globe", {"", NULL, NULL, true, true}, false},
    {"globe-lines", {"as=lines keep_area=true", NULL, NULL, true, true}, false},
    {"areas",
     {"keep_area=true through_angle=90", NULL, areas_are_kept_or_counted, false, false},
     false},
    {"corners", {"keep_corners=30", NULL, NULL, true, false}, false},
    {"globe-junctions", {"", NULL, NULL, true, true}, true},
    {"lines-junctions", {"as=lines", NULL, NULL, true, false}, true},
    {"areas-junctions", {"keep_area=true", NULL, areas_are_kept_or_counted, false, false}, true},
    {"corners-junctions", {"keep_corners=30", NULL, NULL, true, false}, true},
};

static void check_series(const void *row)
{
    const series *s = row;
    unsigned long long count = seed_count(SEEDS), failures = 0;
    double unsmoothed = 0;
    for (unsigned long long i = 0; i < count && failures < MOST_FAILURES_SHOWN; i++) {
        unsigned long long seed = first_seed() + i;
        const family *kind = &FAMILIES[seed % COUNT_OF(FAMILIES)];
        char name[64];
        snprintf(name, sizeof name, "%s-seed-%llu", s->name, seed);
        test_rng rng = {seed};
        layer input = {0};
        kind->generate(&input, &rng);
        settings options = {.max_angle = DEFAULT_MAX_ANGLE, .threads = 1, .as = &s->as};
        options.moves_junctions = s->moves_junctions;
        options.tolerance = random_magnitude(&rng, -2, 1);
        check_result found = check_promises(name, &input, options);
        failures += found.broken != NULL;
        unsmoothed += kind->is_smoothable ? found.unsmoothed_share : 0;
        layer_free(&input);
    }
    CHECK_MSG(unsmoothed <= 1e-3 * (double)count, "on average %.3g is unsmoothed",
              unsmoothed / (double)count);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(SERIES); i++)
        test_run_with(SERIES[i].name, check_series, &SERIES[i]);
    return test_finish();
}
