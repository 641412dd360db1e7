/* The promises hold on random layers.
 *
 * PROPERTY_SEED is the first seed and PROPERTY_SEEDS how many. With PROPERTY_STRICT set, any
 * unsmoothed stretch is a failure, and so gets shrunk and printed.
 */
#include <stdio.h>
#include <stdlib.h>

#include "generators/generate.h"
#include "oracles/promises.h"
#include "seeds.h"

enum { DEFAULT_SEEDS = 400, MOVING_SEEDS = 100, MOST_FAILURES_SHOWN = 3 };

typedef struct {
    const char *name;
    generator generate;
    double most_unsmoothed; /* the mean share over the seeds */
    double least_faithful;  /* the share of seeds that every oracle must have been able to judge */
} family;

static const family FAMILIES[] = {
    {"ties", generate_ties, 1e-3, 1},           {"walks", generate_walks, 1e-3, 0.99},
    {"raster", generate_raster, 0, 1},          {"cells", generate_cells, 1e-3, 1},
    {"nests", generate_nests, 1e-3, 1},         {"rivers", generate_rivers, 1e-3, 0.99},
    {"spiral", generate_spiral, 1e-3, 1},       {"inlets", generate_inlets, 1e-3, 1},
    {"far_away", generate_far_away, 1e-3, 0.9}, {"slivers", generate_slivers, 1, 0.9},
    {"hairlines", generate_hairlines, 1, 0},
};

static settings random_settings(test_rng *rng)
{
    settings options = {.max_angle = DEFAULT_MAX_ANGLE, .threads = 1};
    options.strict = getenv("PROPERTY_STRICT") != NULL;
    int kind = test_rng_int(rng, 0, 9);
    if (kind > 0)
        options.tolerance =
            kind > 4 ? random_magnitude(rng, -1, 0.5) : random_magnitude(rng, -4, 4);
    if (test_rng_chance(rng, 0.25))
        options.max_angle = test_rng_int(rng, 3, 45);
    return options;
}

static check_result check_seed(const family *kind, unsigned long long seed, bool moves_junctions)
{
    char name[64];
    snprintf(name, sizeof name, "%s-seed-%llu", kind->name, seed);
    test_rng rng = {seed};
    layer input = {0};
    kind->generate(&input, &rng);
    settings options = random_settings(&rng);
    options.moves_junctions = moves_junctions;
    check_result found = check_promises(name, &input, options);
    if (found.unsmoothed_share > kind->most_unsmoothed)
        test_note("%s: %.3g of the length is unsmoothed", name, found.unsmoothed_share);
    layer_free(&input);
    return found;
}

static void check_seeds(const family *kind, unsigned long long count, bool moves_junctions)
{
    unsigned long long first = first_seed();
    double runs = 0, failures = 0, faithful = 0, unsmoothed = 0;
    for (unsigned long long i = 0; i < count && failures < MOST_FAILURES_SHOWN; i++) {
        check_result found = check_seed(kind, first + i, moves_junctions);
        runs++;
        failures += found.broken != NULL;
        faithful += found.faithful;
        unsmoothed += found.unsmoothed_share;
    }
    /* Giving up keeps every promise, and so does escaping the oracles: neither may be the rule. */
    CHECK_MSG(unsmoothed <= kind->most_unsmoothed * runs, "on average %.3g is unsmoothed",
              unsmoothed / runs);
    CHECK_MSG(faithful >= kind->least_faithful * runs, "only %g of %g layers met every oracle",
              faithful, runs);
}

static void check_family(const void *row)
{
    check_seeds(row, seed_count(DEFAULT_SEEDS), false);
}

static void check_family_with_moving_junctions(const void *row)
{
    check_seeds(row, seed_count(MOVING_SEEDS), true);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        test_run_with(FAMILIES[i].name, check_family, &FAMILIES[i]);
    /* Some methods keep their zones, and so cannot move junctions. */
    for (size_t i = 0; !getenv("PROPERTY_METHOD") && i < COUNT_OF(FAMILIES); i++) {
        char name[64];
        snprintf(name, sizeof name, "%s with move_junctions", FAMILIES[i].name);
        test_run_with(name, check_family_with_moving_junctions, &FAMILIES[i]);
    }
    return test_finish();
}
