/* The track is the target with plain arc length as its parameter, and the means to measure cubics
 * against it. A place is such an arc length; on a ring it goes on round any number of laps. Nothing
 * here allocates after tsm_track_build(). */
#ifndef TSM_LOCAL_TRACK_H
#define TSM_LOCAL_TRACK_H

#include "fit/target.h"

/* A segment of the target, in some lap. */
typedef struct {
    tsm_sample *sample;
    int lap;
} tsm_track_segment;

/* A point of the target, and the parameter of its foot on a cubic. */
typedef struct {
    tsm_track_segment segment;
    double share; /* of the segment */
    tsm_point at;
    double t, u;
} tsm_probe;

/* What the certifier's faults have done to a segment. */
typedef struct {
    float share;    /* of its allowance and its slack, that is left */
    int fit_number; /* of the fit in which that share last fell */
} tsm_tightening;

typedef struct {
    const tsm_zone *zone;
    tsm_progress *progress;
    tsm_target target;
    double length;
    tsm_tightening *tightening; /* for each sample */
    int fit_number;             /* counts the fits, from 1 */
    TSM_ARRAY(tsm_probe) probes;
    size_t work; /* since the progress was polled */
} tsm_track;

/* Builds the track of a stretch. Its zone and its progress must be set. */
tsm_status tsm_track_build(tsm_track *track, tsm_stretch stretch);

/* Frees what tsm_track_build() allocated, whatever its outcome. */
void tsm_track_free(tsm_track *track);

/* Polls the progress if enough work has been done. */
tsm_status tsm_track_poll(tsm_track *track);

/* The sample that starts the segment at t. */
const tsm_sample *tsm_track_sample(const tsm_track *track, double t);

/* The allowance at t. */
static inline double tsm_track_allowance(const tsm_track *track, double t)
{
    return tsm_track_sample(track, t)->allowance;
}

/* The position on the edge that goes with a share of the segment. */
double tsm_track_position(const tsm_track *track, tsm_track_segment segment, double share);

/* The place between `from` and `to` that is nearest to the point. The guess decides between the two
 * sides of an inlet. */
double tsm_track_foot(const tsm_track *track, tsm_point point, double guess, double from,
                      double to);

/* Puts probes at both places, at the vertices between, and along the longer segments. */
void tsm_track_place_probes(tsm_track *track, double from, double to);

/* Finds the probes' feet, in order; the first and the last go with the cubic's ends. */
void tsm_track_match(tsm_track *track, const tsm_cubic *cubic);

/* The largest distance of the matched cubic from a probe. */
double tsm_track_error(const tsm_track *track, const tsm_cubic *cubic);

/* Whether the matched cubic uses no more than this share of the zone at any probe. */
bool tsm_track_admits(const tsm_track *track, const tsm_cubic *cubic, double share);

/* Places probes between the two places, matches the cubic with them, and says whether it is
 * admitted. */
bool tsm_track_holds(tsm_track *track, const tsm_bezier *bezier, double from, double to,
                     double share);

/* How far the written line may stray from a point of the curve that is matched with the probe. */
double tsm_track_slack(const tsm_track *track, const tsm_probe *probe, tsm_point at);

/* Lessens the allowance between the places, once in each fit. Returns the least share that is
 * left. */
double tsm_track_tighten(tsm_track *track, double from, double to);

/* The share of the allowance that faults have left at t. */
double tsm_track_share_left(const tsm_track *track, double t);

/* Whether any segment between the places has been tightened in this fit. */
bool tsm_track_is_tightened(const tsm_track *track, double from, double to);

#endif
