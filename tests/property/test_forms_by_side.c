/* Arcs and lines under a limit on one side, a band, and a clearance, on random layers. */
#include <math.h>
#include <stdio.h>

#include "generators/generate.h"
#include "oracles/forms.h"
#include "oracles/promises.h"
#include "seeds.h"

/* In tolerances. */
#define BAND 0.3
#define CLEARANCE 1.5

enum { DEFAULT_SEEDS = 4 };

/* ---- Oracles ---- */

static double margin_of(const trial *t)
{
    return t->result->stroking_error + 4 * t->rounding;
}

/* Whether no vertex of `feature` in `source` is further than the margin on the wrong side. */
static bool vertices_keep_side(trial *t, const layer *source, size_t feature,
                               const GEOSGeometry *area, bool inside)
{
    GEOSGeometry *boundary = GEOSBoundary(area);
    const GEOSPreparedGeometry *prepared = GEOSPrepare(area);
    bool kept = true;
    for (size_t i = 0; i < source->path_count; i++) {
        const path *line = &source->paths[i];
        for (size_t k = 0; kept && line->feature == feature && k < line->count; k++) {
            point p = line->at[k];
            GEOSGeometry *probe = GEOSGeom_createPointFromXY(p.x, p.y);
            double depth = 0;
            if (GEOSPreparedIntersects(prepared, probe) != inside)
                GEOSDistance(boundary, probe, &depth);
            kept = depth <= margin_of(t) ||
                   complain(t, "%.17g %.17g is %g on the wrong side", p.x, p.y, depth);
            GEOSGeom_destroy(probe);
        }
    }
    GEOSPreparedGeom_destroy(prepared);
    GEOSGeom_destroy(boundary);
    return kept;
}

static bool polygons_cover_their_input(trial *t)
{
    for (size_t i = 0; i < t->input->feature_count; i++) {
        const GEOSGeometry *old = t->input->features[i], *new = t->output->features[i];
        if (GEOSGeom_getDimensions(old) == 2 && GEOSisValid(old) == 1 &&
            !(vertices_keep_side(t, t->input, i, new, true) &&
              vertices_keep_side(t, t->output, i, old, false)))
            return false;
    }
    return true;
}

static double gap_between(const path *a, const path *b)
{
    GEOSGeometry *first = path_to_geos(a), *second = path_to_geos(b);
    double gap = NAN;
    GEOSDistanceIndexed(first, second, &gap);
    GEOSGeom_destroy(first);
    GEOSGeom_destroy(second);
    return gap;
}

static bool band_is_kept_unless_reported(trial *t)
{
    for (size_t i = 0; t->result->off_band_share == 0 && i < t->input->path_count; i++) {
        const path *old = &t->input->paths[i];
        double gap = gap_between(old, &t->output->paths[i]);
        if (GEOSGeom_getDimensions(t->input->features[old->feature]) == 2 &&
            !(gap >= BAND * t->options.tolerance - margin_of(t)))
            return complain(t, "ring %zu is only %g from its input", i, gap);
    }
    return polygons_cover_their_input(t);
}

static bool clearance_is_kept(trial *t)
{
    double clearance = CLEARANCE * t->options.tolerance;
    for (size_t i = 0; i < t->input->path_count; i++) {
        for (size_t j = 0; j < i; j++) {
            double old = gap_between(&t->input->paths[i], &t->input->paths[j]);
            double new = gap_between(&t->output->paths[i], &t->output->paths[j]);
            if (!(new >= (old >= clearance ? clearance : old / 2) - 2 * margin_of(t)))
                return complain(t, "paths %zu and %zu were %g apart and are %g", j, i, old, new);
        }
    }
    return true;
}

/* ---- Runs ---- */

typedef struct {
    const char *name, *option;
    double value; /* in tolerances */
    bool (*holds)(trial *t);
    generator generate;
    double most_unsmoothed; /* the mean share; a shared ring cannot move to one side */
} family;

static void generate_islands(layer *to, test_rng *rng)
{
    for (int island = 0; island < 2; island++) {
        path ring = {0};
        for (int i = 0, count = test_rng_int(rng, 4, 24); i < count; i++) {
            double radius = test_rng_real(rng, 2, 3);
            path_add(&ring, point_polar((point){12.0 * island, 0}, radius, 2 * M_PI * i / count));
        }
        layer_add_polygon(to, &ring);
    }
}

static const family FAMILIES[] = {
    {"islands-cover", "inside", 0, polygons_cover_their_input, generate_islands, 1e-3},
    {"inlets-cover", "inside", 0, polygons_cover_their_input, generate_inlets, 0.02},
    {"nests-cover", "inside", 0, polygons_cover_their_input, generate_nests, 1},
    {"islands-band", "inside", -BAND, band_is_kept_unless_reported, generate_islands, 1e-3},
    {"nests-band", "inside", -BAND, band_is_kept_unless_reported, generate_nests, 1},
    {"nests-clearance", "clearance", CLEARANCE, clearance_is_kept, generate_nests, 0.02},
    {"rivers-clearance", "clearance", CLEARANCE, clearance_is_kept, generate_rivers, 0.02},
};

/* The family in hand, for the oracles, whose signature has no room for it. */
static const family *current;

static bool arcs_hold_with_limits(trial *t)
{
    return AS_ARCS.holds(t) && current->holds(t);
}

static double check_seed(const form *plain, unsigned long long seed)
{
    char name[64], text[96];
    test_rng rng = {seed};
    layer input = {0};
    current->generate(&input, &rng);
    double tolerance = random_magnitude(&rng, -1, 0);
    snprintf(text, sizeof text, "%s %s=%.17g", plain->options, current->option,
             current->value * tolerance);
    snprintf(name, sizeof name, "%s-seed-%llu", current->name, seed);
    form as = {text, plain->read, plain == &AS_ARCS ? arcs_hold_with_limits : current->holds,
               plain->has_corners, false};
    settings options = {tolerance, DEFAULT_MAX_ANGLE, .threads = 1, .as = &as};
    check_result found = check_promises(name, &input, options);
    if (found.broken || found.unsmoothed_share > current->most_unsmoothed)
        test_note("%s: %s: %.3g is unsmoothed", name, text, found.unsmoothed_share);
    layer_free(&input);
    return found.unsmoothed_share;
}

static void check_form(const void *plain)
{
    unsigned long long first = first_seed(), count = seed_count(DEFAULT_SEEDS);
    double unsmoothed = 0;
    for (unsigned long long i = 0; i < count; i++)
        unsmoothed += check_seed(plain, first + i) / (double)count;
    CHECK_MSG(unsmoothed <= current->most_unsmoothed + 1e-9, "on average %.3g is unsmoothed",
              unsmoothed);
}

int main(void)
{
    geos_start();
    for (current = FAMILIES; current < FAMILIES + COUNT_OF(FAMILIES); current++) {
        char name[64];
        snprintf(name, sizeof name, "lines-%s", current->name);
        test_run_with(name, check_form, &AS_LINES);
        snprintf(name, sizeof name, "arcs-%s", current->name);
        test_run_with(name, check_form, &AS_ARCS);
    }
    return test_finish();
}
