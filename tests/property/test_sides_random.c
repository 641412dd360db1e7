/* Limits by side and the clearance hold on random layers, and so do the other promises.
 *
 * PROPERTY_SEED is the first seed and PROPERTY_SEEDS how many.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "generators/generate.h"
#include "oracles/bounded_trial.h"
#include "seeds.h"

enum { DEFAULT_SEEDS = 40, MOST_FAILURES_SHOWN = 3 };

/* ---- Limits ---- */

static bounds either_way(test_rng *rng, double loose, double tight)
{
    return test_rng_chance(rng, 0.5) ? bounds_by_side(loose, tight) : bounds_by_side(tight, loose);
}

static double random_reach(test_rng *rng)
{
    return test_rng_chance(rng, 0.7) ? random_magnitude(rng, -1.5, 0.3)
                                     : random_magnitude(rng, -4, 2);
}

static bounds one_side(test_rng *rng)
{
    return either_way(rng, random_reach(rng), 0);
}

static bounds unequal_sides(test_rng *rng)
{
    double loose = random_reach(rng);
    return either_way(rng, loose, loose * test_rng_real(rng, 0, 1));
}

static bounds any_band(test_rng *rng)
{
    double far = random_reach(rng);
    return either_way(rng, far, -far * test_rng_real(rng, 0.02, 0.95));
}

static bounds fine_band(test_rng *rng)
{
    double far = random_magnitude(rng, -3, -2);
    return either_way(rng, far, -far * test_rng_real(rng, 0.1, 0.5));
}

/* From wide to a twentieth of the far limit, which may be many times the size of an island. */
static bounds outer_band(test_rng *rng)
{
    double far = random_magnitude(rng, -2, 2);
    return bounds_by_side(far, -far * test_rng_real(rng, 0.05, 0.95));
}

static bounds inner_band(test_rng *rng)
{
    double far = random_magnitude(rng, -2, 0);
    return bounds_by_side(-far * test_rng_real(rng, 0.05, 0.9), far);
}

static bounds clearance_alone(test_rng *rng)
{
    double tolerance = random_reach(rng);
    bounds limits = bounds_by_side(tolerance, tolerance);
    limits.clearance = random_magnitude(rng, -2, 0.5);
    return limits;
}

/* Lines and polygons get different limits, and a round clearance equals some gaps of a grid. */
static bounds anything(test_rng *rng)
{
    bounds (*const kinds[])(test_rng *) = {one_side, unequal_sides, any_band, clearance_alone};
    bounds limits = kinds[test_rng_next(rng) % COUNT_OF(kinds)](rng);
    bounds rings = kinds[test_rng_next(rng) % COUNT_OF(kinds)](rng);
    limits.outside = rings.outside;
    limits.inside = rings.inside;
    if (test_rng_chance(rng, 0.3))
        limits.clearance = test_rng_int(rng, 1, 4) / 2.0;
    return limits;
}

/* ---- Layers with room ---- */

/* An uneven polygon on an ellipse or a gently waved circle, 6 to 10 across, in either direction. It
 * has `least_count` vertices or more. */
static void add_island(layer *to, test_rng *rng, int least_count)
{
    int count = (int)(least_count * random_magnitude(rng, 0, log10(300.0 / least_count)));
    double wave = count >= 40 ? test_rng_real(rng, 0, 0.08) : 0;
    double stretch = test_rng_real(rng, 1, 1.5), phase = test_rng_real(rng, 0, 7);
    path ring = {0};
    for (int i = 0; i < count; i++) {
        double angle = phase + 2 * M_PI * (i + test_rng_real(rng, 0, 0.4)) / count;
        point p = point_polar((point){0, 0}, 3 * (1 + wave * cos(4 * angle)), angle);
        path_add(&ring, (point){stretch * p.x, p.y});
    }
    if (test_rng_chance(rng, 0.5))
        path_reverse(&ring);
    layer_add_polygon(to, &ring);
}

static void generate_island(layer *to, test_rng *rng)
{
    add_island(to, rng, 3);
}

static void generate_round_island(layer *to, test_rng *rng)
{
    add_island(to, rng, 16);
}

/* Nests less the features that share a ring with the one before. */
static void generate_free_nests(layer *to, test_rng *rng)
{
    layer all = {0};
    generate_nests(&all, rng);
    for (size_t i = 0; i < all.feature_count; i++)
        if (!to->feature_count ||
            GEOSTouches(all.features[i], to->features[to->feature_count - 1]) != 1)
            layer_add(to, GEOSGeom_clone(all.features[i]));
    layer_free(&all);
}

/* ---- Families ---- */

typedef struct {
    const char *name;
    generator generate;
    bounds (*choose)(test_rng *rng);
    double most_unsmoothed, most_off_band; /* the mean shares over the seeds */
} family;

/* Shared edges cannot move to one side, so coverages may stay unsmoothed; and a crowded layer has
 * no room for a wide band. The other rows keep giving up from passing. */
static const family FAMILIES[] = {
    {"island_outer_band", generate_island, outer_band, 0, 0},
    {"island_inner_band", generate_round_island, inner_band, 0, 0},
    {"island_one_side", generate_island, one_side, 0, 0},
    {"nests_one_side", generate_free_nests, one_side, 1e-3, 0},
    {"nests_fine_band", generate_free_nests, fine_band, 1e-3, 0.02},
    {"nests_band", generate_free_nests, any_band, 1e-3, 1},
    {"nests_clearance", generate_nests, clearance_alone, 1e-3, 0},
    {"rivers_one_side", generate_rivers, one_side, 1e-3, 0},
    {"rivers_fine_band", generate_rivers, fine_band, 1e-3, 0.05},
    {"rivers_band", generate_rivers, any_band, 1e-3, 1},
    {"rivers_clearance", generate_rivers, clearance_alone, 1e-3, 0},
    {"inlets_one_side", generate_inlets, one_side, 1e-3, 0},
    {"inlets_band", generate_inlets, any_band, 1e-3, 1},
    {"inlets_unequal", generate_inlets, unequal_sides, 1e-3, 0},
    {"spiral_anything", generate_spiral, anything, 1e-3, 1},
    {"cells_unequal", generate_cells, unequal_sides, 1e-3, 0},
    {"cells_clearance", generate_cells, clearance_alone, 1e-3, 0},
    {"cells_anything", generate_cells, anything, 1, 1},
    {"raster_anything", generate_raster, anything, 1, 1},
    {"ties_anything", generate_ties, anything, 1, 1},
    {"walks_anything", generate_walks, anything, 1, 1},
    {"slivers_anything", generate_slivers, anything, 1, 1},
    {"hairlines_anything", generate_hairlines, anything, 1, 1},
    {"far_away_anything", generate_far_away, anything, 1, 1},
};

static bounds_result check_seed(const family *kind, unsigned long long seed)
{
    char name[64];
    snprintf(name, sizeof name, "%s-seed-%llu", kind->name, seed);
    test_rng rng = {seed};
    layer input = {0};
    kind->generate(&input, &rng);
    bounds limits = kind->choose(&rng);
    bounds_result found = check_bounds(name, &input, limits);
    if (found.unsmoothed_share > kind->most_unsmoothed ||
        found.off_band_share > kind->most_off_band)
        test_note("%s: %.3g is unsmoothed and %.3g off band", name, found.unsmoothed_share,
                  found.off_band_share);
    layer_free(&input);
    return found;
}

static void check_family(const void *row)
{
    const family *kind = row;
    unsigned long long first = first_seed();
    unsigned long long count = seed_count(DEFAULT_SEEDS);
    double runs = 0, failures = 0, unsmoothed = 0, off_band = 0;
    for (unsigned long long i = 0; i < count && failures < MOST_FAILURES_SHOWN; i++) {
        bounds_result found = check_seed(kind, first + i);
        runs++;
        failures += !found.held;
        unsmoothed += found.unsmoothed_share;
        off_band += found.off_band_share;
    }
    CHECK_MSG(unsmoothed <= kind->most_unsmoothed * runs, "on average %.3g is unsmoothed",
              unsmoothed / runs);
    CHECK_MSG(off_band <= kind->most_off_band * runs, "on average %.3g is off band",
              off_band / runs);
}

int main(void)
{
    geos_start();
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++)
        test_run_with(FAMILIES[i].name, check_family, &FAMILIES[i]);
    return test_finish();
}
