/* The target by arc length, and how cubics are measured against it. On a ring the arc length goes
 * on round any number of laps. Nothing here allocates after tsm_track_build(). */
#ifndef TSM_LOCAL_TRACK_H
#define TSM_LOCAL_TRACK_H

#include "fit/target.h"

/* A piece of the target, in some lap. */
typedef struct {
    tsm_sample *sample;
    int lap;
} tsm_leg;

/* A point of the target, and the parameter of its foot on a cubic. */
typedef struct {
    tsm_leg leg;
    double share; /* of the leg */
    tsm_point at;
    double t, u;
} tsm_probe;

/* What the certifier's faults have done to a leg. */
typedef struct {
    float share; /* of its allowance and its slack, that is left */
    int round;   /* in which that last fell */
} tsm_caution;

typedef struct {
    const tsm_zone *zone;
    tsm_progress *progress;
    tsm_target target;
    double length;
    tsm_caution *caution; /* for each sample */
    int round;            /* of fitting, from 1 */
    TSM_ARRAY(tsm_probe) probes;
    size_t work; /* since the progress was polled */
} tsm_track;

/* The zone and the progress must be set. */
tsm_status tsm_track_build(tsm_track *track, tsm_stretch stretch);
void tsm_track_free(tsm_track *track);

/* Polls the progress if enough work has been done. */
tsm_status tsm_track_poll(tsm_track *track);

/* The sample that starts the leg at t. */
const tsm_sample *tsm_track_sample(const tsm_track *track, double t);

static inline double tsm_track_allowance(const tsm_track *track, double t)
{
    return tsm_track_sample(track, t)->allowance;
}

/* The position on the edge that goes with a share of the leg. */
double tsm_track_position(const tsm_track *track, tsm_leg leg, double share);

/* The place between `from` and `to` that is nearest to the point. The guess decides between the
 * banks of an inlet. */
double tsm_track_foot(const tsm_track *track, tsm_point point, double guess, double from,
                      double to);

/* Lays the probes: at both places, at the vertices between, and along the longer legs. */
void tsm_track_lay(tsm_track *track, double from, double to);

/* Finds the probes' feet, in order; the first and the last go with the cubic's ends. */
void tsm_track_match(tsm_track *track, const tsm_cubic *cubic);

/* The largest distance of the matched cubic from a probe. */
double tsm_track_error(const tsm_track *track, const tsm_cubic *cubic);

/* Whether the matched cubic uses no more than this share of the zone at any probe. */
bool tsm_track_admits(const tsm_track *track, const tsm_cubic *cubic, double share);

/* Lays, matches and admits. */
bool tsm_track_holds(tsm_track *track, const tsm_bezier *bezier, double from, double to,
                     double share);

/* How far the written line may stray from a point of the curve that is matched with the probe. */
double tsm_track_slack(const tsm_track *track, const tsm_probe *probe, tsm_point at);

/* Leaves less allowance between the places, once in a round. Returns the least share that is left.
 */
double tsm_track_tighten(tsm_track *track, double from, double to);

/* The share that is left at t. */
double tsm_track_caution(const tsm_track *track, double t);

/* Whether any leg between the places has been tightened in this round. */
bool tsm_track_is_tightened(const tsm_track *track, double from, double to);

#endif
