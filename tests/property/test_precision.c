/* With the option precision, the promises hold on the rounded result, or the run says that they do
 * not. PROPERTY_SEED is the first seed and PROPERTY_SEEDS how many. */
#include <math.h>
#include <stdio.h>

#include "generators/generate.h"
#include "oracles/oracle.h"
#include "seeds.h"

enum { DEFAULT_SEEDS = 80 };

/* The share of the layers for which a grid that is well below the tolerance may be too coarse. */
#define MOST_TOO_COARSE 0.1

typedef struct {
    const char *name;
    generator generate;
} family;

static const family FAMILIES[] = {{"ties", generate_ties},          {"walks", generate_walks},
                                  {"raster", generate_raster},      {"cells", generate_cells},
                                  {"nests", generate_nests},        {"rivers", generate_rivers},
                                  {"spiral", generate_spiral},      {"inlets", generate_inlets},
                                  {"far_away", generate_far_away},  {"slivers", generate_slivers},
                                  {"hairlines", generate_hairlines}};

/* Those that do not expect points or unsmoothed stretches to stay where they were. */
static const char *const ORACLES[] = {"distance", "validity",  "contacts", "orientation",
                                      "sides",    "relations", "faces",    "sharing"};

/* A decimal step is digits / power; any other has a power of 1. */
typedef struct {
    double digits, power;
} step;

static step random_step(test_rng *rng, double tolerance, bool is_coarse)
{
    double size = tolerance * (is_coarse ? random_magnitude(rng, -0.7, 0.7)
                                         : random_magnitude(rng, -2.5, -0.7));
    if (test_rng_chance(rng, 0.5))
        return (step){size, 1};
    double power = pow(10, fmax(ceil(-log10(size)), 0));
    return (step){floor(size * power), power};
}

static bool is_on_grid(trial *t, step grid)
{
    for (const path *line = t->output->paths; line < t->output->paths + t->output->path_count;
         line++)
        for (size_t i = 0; i < 2 * line->count; i++) {
            double value = i % 2 ? line->at[i / 2].y : line->at[i / 2].x;
            if (value != round(value * grid.power / grid.digits) * grid.digits / grid.power)
                return complain(t, "%.17g is not on the grid", value);
        }
    return true;
}

static bool nothing_vanishes(trial *t)
{
    for (size_t i = 0; i < t->input->path_count; i++) {
        const path *old = &t->input->paths[i], *new = &t->output->paths[i];
        if ((path_length(old) > 0) != (path_length(new) > 0) ||
            path_is_closed(old) != path_is_closed(new))
            return complain(t, "path %zu collapsed, or was opened or closed", i);
    }
    return true;
}

static bool is_named(const layer *stretches, size_t feature)
{
    for (size_t i = 0; i < stretches->path_count; i++)
        if (stretches->paths[i].feature == feature)
            return true;
    return false;
}

static bool spoilt_features_are_named(trial *t)
{
    for (size_t i = 0; i < t->input->feature_count; i++)
        if (GEOSisValid(t->input->features[i]) == 1 && GEOSisValid(t->output->features[i]) != 1 &&
            !is_named(&t->result->too_coarse, i))
            return complain(t, "feature %zu is invalid, and the run does not say so", i);
    return true;
}

static bool promises_hold(trial *t)
{
    for (size_t i = 0; i < COUNT_OF(ORACLES); i++) {
        const oracle *o = oracle_named(ORACLES[i]);
        if ((t->faithful || !o->needs_faithful_reference) && !o->holds(t))
            return false;
    }
    return nothing_vanishes(t);
}

static bool result_is_sound(trial *t, step grid)
{
    if (t->result->error[0] || t->output->path_count != t->input->path_count)
        return complain(t, "paths are missing: %s", t->result->error);
    return is_on_grid(t, grid) &&
           (t->result->too_coarse.path_count ? spoilt_features_are_named(t) : promises_hold(t)) &&
           order_and_threads_do_not_matter(t) && direction_and_start_do_not_matter(t);
}

/* Returns whether the grid was too coarse. */
static bool check_seed(const family *kind, unsigned long long seed, bool is_coarse)
{
    test_rng rng = {seed};
    layer input = {0};
    kind->generate(&input, &rng);
    double tolerance = random_magnitude(&rng, -1, 0.5);
    step grid = random_step(&rng, tolerance, is_coarse);
    const char *name = test_rng_chance(&rng, 0.3) ? "lines" : "densified";
    char text[96];
    snprintf(text, sizeof text, "as=%s precision=%.17g", name, grid.digits / grid.power);
    form as = {.options = text,
               .is_on_globe = kind->generate != generate_far_away && seed % 4 == 0};
    settings options = {tolerance, DEFAULT_MAX_ANGLE, 1, false, &as, seed % 3 == 0};
    outcome result = smooth(&input, options);
    trial t = trial_of(&input, options, &result);
    t.rounds = true;
    CHECK_MSG(result_is_sound(&t, grid), "seed %llu, tolerance %g, %s: %s", seed, tolerance, text,
              t.complaint);
    bool is_too_coarse = result.too_coarse.path_count > 0;
    trial_free(&t);
    outcome_free(&result);
    layer_free(&input);
    return is_too_coarse;
}

/* Saying that the grid is too coarse keeps every promise, so it must not be the rule. */
static void check_family(const void *row)
{
    const family *kind = row;
    unsigned long long count = seed_count(DEFAULT_SEEDS), too_coarse = 0;
    for (unsigned long long i = 0; i < count; i++)
        too_coarse += check_seed(kind, first_seed() + i, false);
    CHECK_MSG((double)too_coarse <= MOST_TOO_COARSE * (double)count,
              "too coarse for %llu of %llu layers", too_coarse, count);
}

static void grids_near_the_tolerance_say_what_they_spoil(void)
{
    unsigned long long count = seed_count(DEFAULT_SEEDS) * 4, too_coarse = 0;
    for (unsigned long long i = 0; i < count; i++)
        too_coarse += check_seed(&FAMILIES[i % COUNT_OF(FAMILIES)], first_seed() + i, true);
    CHECK_MSG(too_coarse > 0 && too_coarse < count, "too coarse for %llu of %llu layers",
              too_coarse, count);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        test_run_with(FAMILIES[i].name, check_family, &FAMILIES[i]);
    RUN(grids_near_the_tolerance_say_what_they_spoil);
    return test_finish();
}
