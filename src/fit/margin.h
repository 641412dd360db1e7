/* How far a point of a curve is from the limits of its zone, as the fitting methods estimate it.
 *
 * The error is the point's distance from its match on the target, and the leash its distance from
 * its match on the input. They differ only if the target is an offset line. Points are relative to
 * the target's origin. */
#ifndef TSM_FIT_MARGIN_H
#define TSM_FIT_MARGIN_H

#include "fit/headroom.h"
#include "fit/target.h"

/* The written line may use what the curve leaves of the tolerance, up to this share. */
#define TSM_MOST_SLACK 0.06

/* The same on an edge that has been moved, where only a small part of the tolerance is left. */
#define TSM_MOST_SLACK_IF_MOVED 0.15

/* The least slack, as a share of the span's length, which then takes some tens of chords, and as a
 * share of the allowance. */
#define TSM_LEAST_SLACK_IN_SPANS 1e-4
#define TSM_LEAST_SLACK_IN_ALLOWANCES 0.01

/* What is left of the allowance and the slack at a place where the certifier found a fault. */
#define TSM_TIGHTENING 0.6

/* Everything else must be farther from the curve than the leash, by this share of the error. Two
 * curves that move straight towards each other then keep a ninth of their gap. */
#define TSM_MARGIN_PER_ERROR (TSM_ZONE_HORIZON - 2)

/* The distance from the point to a position on the input. */
static inline double tsm_leash_to(const tsm_zone *zone, const tsm_target *target, tsm_point at,
                                  double position)
{
    return tsm_distance(tsm_add(at, target->origin), tsm_zone_point(zone, position));
}

/* Whether a disc round the point, which is matched with the sample's segment, holds nothing of any
 * other edge or obstacle. */
static inline bool tsm_disc_is_clear(const tsm_zone *zone, const tsm_target *target,
                                     const tsm_sample *s, tsm_point at, double radius)
{
    at = tsm_add(at, target->origin);
    return tsm_zone_clears_others(zone, (uint32_t)s->position, at, at, radius);
}

/* The least offset that the curve may have along the sample's segment of an offset line. */
static inline double tsm_sample_floor(const tsm_zone *zone, const tsm_sample *s)
{
    return tsm_zone_tight_limit(zone) > 0 ? 0
                                          : tsm_offset_floor(zone, tsm_min(s->offset, s[1].offset));
}

/* How far a point with that error is above the floor at least, at a share of the sample's segment.
 * It needs no search. */
static inline double tsm_least_headroom(const tsm_zone *zone, const tsm_sample *s, double share,
                                        double error)
{
    return s->offset + share * (s[1].offset - s->offset) - tsm_sample_floor(zone, s) - error;
}

/* How far the point is above the floor, measured from the nearest point of the input. */
static inline double tsm_measured_headroom(const tsm_zone *zone, const tsm_target *target,
                                           const tsm_sample *s, tsm_point at)
{
    return tsm_zone_loose_side(zone) * tsm_zone_offset(zone, tsm_add(at, target->origin)) -
           tsm_sample_floor(zone, s);
}

/* How far a point with that headroom and leash is from the limit on the tight side. If that limit
 * is positive, a shorter leash is allowed in any direction. */
static inline double tsm_margin_to_tight_side(const tsm_zone *zone, double headroom, double leash)
{
    double tight = tsm_zone_tight_limit(zone);
    return tight > 0 ? tsm_max(headroom, tight - leash) : headroom;
}

/* The largest slack beside an offset line. */
static inline double tsm_most_slack_at_offset(const tsm_zone *zone, const tsm_sample *s)
{
    return TSM_MOST_SLACK * tsm_max(zone->width / 2, s->allowance);
}

/* The slack that the neighbours leave, where they are `margin` farther away than the leash is long.
 * It is half, because straying both lengthens the leash and shortens the distance to them. */
static inline double tsm_slack_from_others(const tsm_sample *s, double leash, double margin)
{
    return tsm_max(s->clearance / 2 - leash, margin / 2);
}

#endif
