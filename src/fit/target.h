/* A stretch prepared for fitting: a polyline with a parameter, and what is known along it.
 * It is the input itself, or its offset line (fit/offset.h) if the sides have different limits.
 *
 * The parameter is arc length, but for the tip of a sharp cape, which takes only as long as the way
 * straight across its base. A smooth curve at a steady speed then rounds the cape, where in plain
 * arc length it would have to slow to a near-cusp.
 */
#ifndef TSM_TARGET_H
#define TSM_TARGET_H

#include "fit/curve.h"

#define TSM_LEAST_ALLOWANCE 1e-4 /* of the tolerance */

/* A vertex of the target, and the segment from it to the next. */
typedef struct {
    tsm_point at;            /* relative to the target's origin */
    double t, position;      /* the target's parameter, and the position on the edge */
    double clearance, reach; /* see tsm_zone */
    double allowance;        /* an estimate, never zero, of the error that the zone allows here */
    double run_length;       /* of the straight run that the segment is part of */
    float offset;            /* from the input, if the two sides have different limits */
    bool starts_run;         /* the segment is the first of that run */
    bool in_tip;             /* it is on the tip of a sharp cape */
    bool is_strip_crossing;  /* see tsm_zone_is_strip_crossing() */
} tsm_sample;

typedef struct {
    tsm_point origin;
    TSM_ARRAY(tsm_sample) samples;
    bool periodic;
    tsm_point tangents[2]; /* the zone's, for an end on a junction */
    bool is_cut[2];        /* see tsm_zone_is_cut() */
} tsm_target;

/* Fills an empty target from the stretch. The caller frees its samples. */
tsm_status tsm_target_build(tsm_target *target, const tsm_zone *zone, tsm_stretch stretch,
                            tsm_progress *progress);

/* Chooses the first knots, rising from 0 to the target's end, both included. False when memory is
 * short. */
bool tsm_target_first_knots(const tsm_target *target, tsm_numbers *knots);

/* The parameter at the target's last vertex. */
static inline double tsm_target_end(const tsm_target *target)
{
    return target->samples.at[target->samples.count - 1].t;
}

/* Whether the curve is to leave that end along a given tangent. */
static inline bool tsm_target_is_steered(const tsm_target *target, int end)
{
    return tsm_length2(target->tangents[end]) > 0;
}

/* The segment that holds t. The search walks from the segment `near`. */
static inline uint32_t tsm_target_find(const tsm_target *target, uint32_t near, double t)
{
    const tsm_sample *s = target->samples.at;
    while (near > 0 && s[near].t > t)
        near--;
    while (near + 2 < target->samples.count && s[near + 1].t <= t)
        near++;
    return near;
}

/* The point at t on the segment that starts at the sample. */
static inline tsm_point tsm_sample_point(const tsm_sample *s, double t)
{
    return tsm_lerp(s[0].at, s[1].at, (t - s[0].t) / (s[1].t - s[0].t));
}

/* A sample at that share of the segment which starts at `s`. */
static inline tsm_sample tsm_sample_between(const tsm_sample *s, double share)
{
    tsm_sample cut = *s;
    cut.at = tsm_lerp(s->at, s[1].at, share);
    cut.t += share * (s[1].t - s->t);
    cut.position += share * (s[1].position - s->position);
    cut.offset += (float)share * (s[1].offset - s->offset);
    cut.starts_run = s->starts_run && share == 0;
    return cut;
}

/* The point at t. `near` is a segment to look from, and becomes the one that holds t. */
static inline tsm_point tsm_target_point(const tsm_target *target, uint32_t *near, double t)
{
    *near = tsm_target_find(target, *near, t);
    return tsm_sample_point(&target->samples.at[*near], t);
}

#endif
