/* With the option precision, the promises hold on the rounded result, or the run says that they do
 * not. PROPERTY_SEED is the first seed and PROPERTY_SEEDS how many. */
#include <math.h>
#include <stdio.h>

#include "generators/generate.h"
#include "oracles/oracle.h"
#include "seeds.h"

enum { DEFAULT_SEEDS = 40 };

typedef struct {
    const char *name;
    generator generate;
    double most_too_coarse; /* the share of the seeds */
} family;

static const family FAMILIES[] = {
    {"ties", generate_ties, 0.1},           {"walks", generate_walks, 0.3},
    {"raster", generate_raster, 0.1},       {"cells", generate_cells, 0.1},
    {"nests", generate_nests, 0.1},         {"rivers", generate_rivers, 0.1},
    {"spiral", generate_spiral, 0.2},       {"inlets", generate_inlets, 0.1},
    {"far_away", generate_far_away, 0.2},   {"slivers", generate_slivers, 0.5},
    {"hairlines", generate_hairlines, 0.5},
};

/* Those that do not expect points or unsmoothed stretches to stay where they were. */
static const char *const ORACLES[] = {"distance", "validity",  "contacts", "orientation",
                                      "sides",    "relations", "faces",    "sharing"};

/* A decimal step is digits / power; any other has a power of 1. */
typedef struct {
    double digits, power;
} step;

static step random_step(test_rng *rng, double tolerance)
{
    double size = tolerance * random_magnitude(rng, -2.5, -0.7);
    if (test_rng_chance(rng, 0.5))
        return (step){size, 1};
    double power = pow(10, ceil(-log10(size)));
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
static bool check_seed(const family *kind, unsigned long long seed)
{
    test_rng rng = {seed};
    layer input = {0};
    kind->generate(&input, &rng);
    double tolerance = random_magnitude(&rng, -1, 0.5);
    step grid = random_step(&rng, tolerance);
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
        too_coarse += check_seed(kind, first_seed() + i);
    test_note("too coarse for %llu of %llu layers", too_coarse, count);
    CHECK((double)too_coarse <= kind->most_too_coarse * (double)count);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        test_run_with(FAMILIES[i].name, check_family, &FAMILIES[i]);
    return test_finish();
}
