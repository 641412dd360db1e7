/* Snapping on random layers: it never does harm, it closes slivers, and it leaves a clean coverage
 * alone. PROPERTY_SEED and PROPERTY_SEEDS choose the seeds, as in test_random.c. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "generators/generate.h"
#include "oracles/oracle.h"
#include "seeds.h"

enum { DEFAULT_SEEDS = 25 };

/* Each feature as if it had been digitized by itself. */
typedef struct {
    test_rng rng;
    uint64_t seed;
    double jitter;
    int most_extra; /* vertices of its own on each segment */
} hand;

/* A place moves alike throughout a feature, so that its rings still touch where they did. */
static point shaken(const hand *h, size_t feature, point p)
{
    test_rng rng = {h->seed + 7919 * feature + 104729 * (uint64_t)llround(1e6 * fmod(p.x, 1e3)) +
                    (uint64_t)llround(1e6 * fmod(p.y, 1e3))};
    return random_point_near(&rng, p, h->jitter);
}

static void redraw(const layer *source, size_t index, path *result, void *data)
{
    hand *h = data;
    const path *line = &source->paths[index];
    for (size_t i = 0; i < line->count; i++) {
        int extra = i > 0 ? test_rng_int(&h->rng, 0, h->most_extra) : 0;
        for (int k = 1; k <= extra; k++) {
            double share = (k + test_rng_real(&h->rng, -0.4, 0.4)) / (extra + 1);
            path_add(result,
                     shaken(h, line->feature, point_between(line->at[i - 1], line->at[i], share)));
        }
        path_add(result, shaken(h, line->feature, line->at[i]));
    }
}

static layer redrawn(const layer *source, test_rng *rng, double jitter)
{
    hand h = {.jitter = jitter, .seed = test_rng_next(rng)};
    h.rng.state = test_rng_next(rng);
    h.most_extra = test_rng_int(rng, 0, 3);
    return layer_edited(source, redraw, &h);
}

static bool nothing_is_lost(trial *t)
{
    if (t->result->error[0] || t->output->path_count != t->input->path_count)
        return complain(t, "paths are missing: %s", t->result->error);
    for (size_t i = 0; i < t->input->path_count; i++) {
        const path *old = &t->input->paths[i], *new = &t->output->paths[i];
        double bound = t->result->max_deviation + t->rounding;
        point stray;
        if (path_is_closed(old) != path_is_closed(new) ||
            (path_length(old) > 0) != (path_length(new) > 0))
            return complain(t, "path %zu collapsed, or was opened or closed", i);
        if (!path_is_within(new, old, bound, &stray) || !path_is_within(old, new, bound, &stray))
            return complain(t, "path %zu strays at %.17g %.17g", i, stray.x, stray.y);
    }
    return true;
}

static bool deviation_is_bounded(trial *t, double distance)
{
    double tolerance = t->options.tolerance;
    double most = fmax(tolerance, distance + tolerance / 2) * (1 + 1e-12);
    return t->result->max_deviation <= most ||
           complain(t, "max_deviation is %.17g", t->result->max_deviation);
}

/* As many faces as the clean layer has, and no border in it twice. */
static bool is_like_clean(trial *t, const layer *clean)
{
    outcome expected =
        smooth(clean, (settings){t->options.tolerance, DEFAULT_MAX_ANGLE, .threads = 1});
    trial against = trial_of(&expected.output, t->options, t->result);
    double excess = network_length(&against.after) / network_length(&against.before) - 1;
    bool holds = (faces_are_kept(&against) || complain(t, "%s", against.complaint)) &&
                 (fabs(excess) < 0.02 || complain(t, "the linework is longer by %g", excess));
    trial_free(&against);
    outcome_free(&expected);
    return holds;
}

/* `clean` may be NULL. */
static void check_snapping(const layer *input, double distance, double tolerance,
                           const layer *clean, unsigned long long seed)
{
    char options[64];
    snprintf(options, sizeof options, "snap=%.17g", distance);
    form snapping = {.options = options};
    settings how = {tolerance, DEFAULT_MAX_ANGLE, .threads = 1, .as = &snapping};
    outcome result = smooth(input, how);
    trial t = trial_of(input, how, &result);
    if (!CHECK_MSG(nothing_is_lost(&t) && deviation_is_bounded(&t, distance) &&
                       validity_is_kept(&t) && (!clean || is_like_clean(&t, clean)) &&
                       order_and_threads_do_not_matter(&t) && direction_and_start_do_not_matter(&t),
                   "seed %llu: %s", seed, t.complaint)) {
        printf("# %s tolerance=%.17g", options, tolerance);
        layer_print(input);
        putchar('\n');
    }
    trial_free(&t);
    outcome_free(&result);
}

/* The distance goes up to far more than the whole layer. */
static void does_no_harm(const layer *source, test_rng *rng, unsigned long long seed)
{
    layer input = redrawn(source, rng, random_magnitude(rng, -6, -0.5));
    double distance = random_magnitude(rng, -2, 1.3), tolerance = random_magnitude(rng, -1.5, 0.5);
    check_snapping(test_rng_chance(rng, 0.6) ? &input : source, distance, tolerance, NULL, seed);
    layer_free(&input);
}

/* The distance goes up to that between vertices. */
static void closes_slivers(const layer *clean, test_rng *rng, unsigned long long seed)
{
    double jitter = random_magnitude(rng, -11, -2.5);
    layer input = redrawn(clean, rng, jitter);
    double distance = test_rng_chance(rng, 0.5) ? 6 * jitter : random_magnitude(rng, -1.7, -0.8);
    check_snapping(&input, distance, 0.02, clean, seed);
    layer_free(&input);
}

static void changes_nothing(const layer *clean, test_rng *rng, unsigned long long seed)
{
    char options[64];
    snprintf(options, sizeof options, "snap=%.17g", random_magnitude(rng, -1, 1));
    settings how = {0.3, DEFAULT_MAX_ANGLE, .threads = 1};
    outcome plain = smooth(clean, how);
    how.as = &(form){.options = options};
    outcome snapped = smooth(clean, how);
    network expected = network_of(&plain.output), found = network_of(&snapped.output);
    CHECK_MSG(found.count > 0 && network_equal(&expected, &found), "seed %llu, %s", seed, options);
    network_free(&expected);
    network_free(&found);
    outcome_free(&plain);
    outcome_free(&snapped);
}

typedef struct {
    const char *name;
    generator generate;
    void (*check)(const layer *source, test_rng *rng, unsigned long long seed);
} family;

static const family FAMILIES[] = {
    {"no harm to ties", generate_ties, does_no_harm},
    {"no harm to walks", generate_walks, does_no_harm},
    {"no harm to slivers", generate_slivers, does_no_harm},
    {"no harm to hairlines", generate_hairlines, does_no_harm},
    {"no harm to raster", generate_raster, does_no_harm},
    {"no harm to cells", generate_cells, does_no_harm},
    {"no harm to nests", generate_nests, does_no_harm},
    {"no harm to rivers", generate_rivers, does_no_harm},
    {"no harm to inlets", generate_inlets, does_no_harm},
    {"no harm to far_away", generate_far_away, does_no_harm},
    {"slivers close in cells", generate_cells, closes_slivers},
    {"slivers close in raster", generate_raster, closes_slivers},
    {"a clean raster is left alone", generate_raster, changes_nothing},
};

static void check_family(const void *row)
{
    const family *kind = row;
    unsigned long long first = first_seed();
    unsigned long long count = seed_count(DEFAULT_SEEDS);
    for (unsigned long long seed = first; seed < first + count; seed++) {
        test_rng rng = {seed};
        layer source = {0};
        kind->generate(&source, &rng);
        kind->check(&source, &rng, seed);
        layer_free(&source);
    }
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        test_run_with(FAMILIES[i].name, check_family, &FAMILIES[i]);
    return test_finish();
}
