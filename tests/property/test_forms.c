/* The promises hold for arcs and lines on the random layers of test_random.c.
 *
 * With PROPERTY_STRICT set, any unsmoothed stretch is a failure, and so gets shrunk and printed.
 */
#include <stdio.h>
#include <stdlib.h>

#include "generators/generate.h"
#include "oracles/forms.h"
#include "oracles/promises.h"
#include "seeds.h"

enum { MOST_FAILURES_SHOWN = 3 };

/* Below this, some arcs that a curve needs are too small to be written as arcs. */
#define ROOMY_TOLERANCE 0.03

typedef struct {
    const char *name;
    generator generate;
    double most_unsmoothed; /* the mean share, over the seeds with a roomy tolerance */
} family;

/* A walk may double back into a needle, whose tip is too small for an arc at any tolerance. */
static const family FAMILIES[] = {
    {"ties", generate_ties, 1e-3},         {"walks", generate_walks, 5e-3},
    {"raster", generate_raster, 1e-3},     {"cells", generate_cells, 1e-3},
    {"nests", generate_nests, 1e-3},       {"rivers", generate_rivers, 1e-3},
    {"spiral", generate_spiral, 1e-3},     {"inlets", generate_inlets, 1e-3},
    {"far_away", generate_far_away, 1e-3}, {"slivers", generate_slivers, 1},
    {"hairlines", generate_hairlines, 1},
};

typedef struct {
    char name[64];
    const family *kind;
    const form *as;
    unsigned long long seeds;
} series;

static settings random_settings(test_rng *rng, const form *as)
{
    settings options = {.max_angle = DEFAULT_MAX_ANGLE, .threads = 1, .as = as};
    options.strict = getenv("PROPERTY_STRICT") != NULL;
    int kind = test_rng_int(rng, 0, 9);
    if (kind > 0)
        options.tolerance =
            kind > 4 ? random_magnitude(rng, -1, 0.5) : random_magnitude(rng, -4, 4);
    return options;
}

/* Returns whether the promises held, and adds to `unsmoothed` if the tolerance was roomy. */
static bool check_seed(const series *s, unsigned long long seed, double *unsmoothed)
{
    char name[96];
    snprintf(name, sizeof name, "%s-seed-%llu", s->name, seed);
    test_rng rng = {seed};
    layer input = {0};
    s->kind->generate(&input, &rng);
    settings options = random_settings(&rng, s->as);
    check_result found = check_promises(name, &input, options);
    if (found.unsmoothed_share > s->kind->most_unsmoothed)
        test_note("%s: %.3g is unsmoothed at %g", name, found.unsmoothed_share, options.tolerance);
    if (options.tolerance == 0 || options.tolerance >= ROOMY_TOLERANCE)
        *unsmoothed += found.unsmoothed_share;
    layer_free(&input);
    return !found.broken;
}

static void check_series(const void *row)
{
    const series *s = row;
    unsigned long long first = first_seed();
    unsigned long long count = seed_count(s->seeds);
    double runs = 0, failures = 0, unsmoothed = 0;
    for (unsigned long long i = 0; i < count && failures < MOST_FAILURES_SHOWN; i++) {
        failures += !check_seed(s, first + i, &unsmoothed);
        runs++;
    }
    /* Giving up keeps every promise, so it must not be the rule. */
    CHECK_MSG(unsmoothed <= s->kind->most_unsmoothed * runs, "on average %.3g is unsmoothed",
              unsmoothed / runs);
}

static void run_form(const char *name, const form *as, unsigned long long seeds)
{
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++) {
        series s = {"", &FAMILIES[i], as, seeds};
        snprintf(s.name, sizeof s.name, "%s-%s", name, FAMILIES[i].name);
        test_run_with(s.name, check_series, &s);
    }
}

/* These have edges too short for any arc, with a hairpin. Moved, they would take ever so many
 * chords. */
static void tiny_edges_keep_the_promises(void)
{
    double unsmoothed = 0;
    check_seed(&(series){"arcs-walks", &FAMILIES[1], &AS_ARCS, 1}, 250, &unsmoothed);
    check_seed(&(series){"arcs-slivers", &FAMILIES[9], &AS_ARCS, 1}, 287, &unsmoothed);
}

int main(void)
{
    geos_start();
    run_form("lines", &AS_LINES, 80);
    run_form("arcs", &AS_ARCS, 16);
    RUN(tiny_edges_keep_the_promises);
    return test_finish();
}
