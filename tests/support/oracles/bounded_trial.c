#include "bounded_trial.h"

#include <math.h>
#include <stdio.h>

#include "harness.h"

bool path_bounds_polygon(const layer *source, const path *line)
{
    return GEOSGeom_getDimensions(source->features[line->feature]) == 2;
}

double segment_gap(const point a[2], const point b[2])
{
    return fmin(
        fmin(point_segment_distance(a[0], b[0], b[1]), point_segment_distance(a[1], b[0], b[1])),
        fmin(point_segment_distance(b[0], a[0], a[1]), point_segment_distance(b[1], a[0], a[1])));
}

static void reverse(const layer *source, size_t index, path *result, void *unused)
{
    (void)unused;
    const path *line = &source->paths[index];
    for (size_t i = line->count; i-- > 0;)
        path_add(result, line->at[i]);
}

/* Reversing a line swaps its left and right, while a polygon's inside stays what it was. */
static bool presentation_does_not_matter(bounded_trial *bounded)
{
    layer backwards = {0};
    for (size_t i = bounded->common.input->feature_count; i-- > 0;)
        layer_add(&backwards, GEOSGeom_clone(bounded->common.input->features[i]));
    layer turned = layer_edited(&backwards, reverse, NULL);
    bounds limits = bounded->limits;
    limits.left = bounded->limits.right;
    limits.right = bounded->limits.left;
    bounded_outcome again = smooth_within(&turned, limits, 2);
    layer restored = {0};
    for (size_t i = again.common.output.feature_count; i-- > 0;)
        layer_add(&restored, GEOSGeom_clone(again.common.output.features[i]));
    network after = network_of(&restored);
    bool same = network_equal(&bounded->common.after, &after) &&
                again.off_band_share == bounded->result->off_band_share;
    network_free(&after);
    layer_free(&restored);
    bounded_outcome_free(&again);
    layer_free(&turned);
    layer_free(&backwards);
    return same ||
           complain(&bounded->common, "with features and paths reversed, the result differs");
}

/* The oracles of oracle.h, less those that smooth again: they would do so without the limits.
 * The oracle "presentation" replaces them. */
static const char *const COMMON_ORACLES[] = {"structure",   "distance", "validity",  "contacts",
                                             "orientation", "sides",    "relations", "faces",
                                             "sharing",     "turning",  "honesty"};

static const struct {
    const char *name;
    bool (*holds)(bounded_trial *bounded);
} OWN_ORACLES[] = {
    {"cover", one_sided_polygons_cover},
    {"offsets", offsets_are_within_limits},
    {"band", band_is_kept_or_reported},
    {"off-band", off_band_is_reported_truly},
    {"clearance", clearance_is_kept},
    {"local-gaps", local_gaps_are_kept},
    {"presentation", presentation_does_not_matter},
};

bounded_trial bounded_trial_of(const layer *input, bounds limits, const bounded_outcome *result)
{
    settings options = {.max_angle = DEFAULT_MAX_ANGLE};
    return (bounded_trial){trial_of(input, options, &result->common), limits, result};
}

const char *first_failed_bounded_oracle(bounded_trial *bounded)
{
    for (size_t i = 0; i < COUNT_OF(COMMON_ORACLES); i++) {
        const oracle *o = oracle_named(COMMON_ORACLES[i]);
        if ((bounded->common.faithful || !o->needs_faithful_reference) &&
            !o->holds(&bounded->common))
            return o->name;
    }
    for (size_t i = 0; i < COUNT_OF(OWN_ORACLES); i++)
        if (!OWN_ORACLES[i].holds(bounded))
            return OWN_ORACLES[i].name;
    return NULL;
}

bounds_result check_bounds(const char *name, const layer *input, bounds limits)
{
    bounded_outcome result = smooth_within(input, limits, 1);
    bounded_trial bounded = bounded_trial_of(input, limits, &result);
    const char *broken = first_failed_bounded_oracle(&bounded);
    bounds_result found = {!broken, result.common.unsmoothed_share, result.off_band_share};
    if (!CHECK_MSG(!broken, "%s: %s: %s", name, broken, bounded.common.complaint)) {
        printf("# -left %.17g -right %.17g -outside %.17g -inside %.17g -clearance %.17g",
               limits.left, limits.right, limits.outside, limits.inside, limits.clearance);
        layer_print(input);
        putchar('\n');
    }
    trial_free(&bounded.common);
    bounded_outcome_free(&result);
    return found;
}
