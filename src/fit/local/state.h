/* What the steps of the local method share. Points are relative to the target's origin, and places
 * (`t`, `from`, `to`) are arc lengths on the target; see fit/local/track.h. */
#ifndef TSM_LOCAL_STATE_H
#define TSM_LOCAL_STATE_H

#include "fit/local/track.h"
#include "geom/bends.h"

/* How much of the zone each step may use. What the last leaves is for the written line. */
#define TSM_SHARE_FAIRED 0.78
#define TSM_SHARE_SAMPLED 0.86
#define TSM_SHARE_PIECE 0.88
#define TSM_SHARE_HALF_MERGED 0.94
#define TSM_SHARE_MERGED 0.96

/* A vertex of the faired polygon. */
typedef struct {
    tsm_point at;
    double t;
    bool is_settled; /* the side that follows it cannot be collapsed */
} tsm_corner;

/* A point of the smooth curve, and the step from it to the next: a cubic that is straight or
 * convex.
 */
typedef struct {
    tsm_point at, tangent;
    double t;
    double handles[2]; /* the first and last leg of the step's control polygon */
    int bend;          /* of the step */
    bool is_joint;     /* no piece goes past it */
    bool starts_run;   /* the step is long and straight, and is to stay so */
} tsm_local_sample;

/* A cubic, its part of the target, and the length of its interval in the spline's parameter. */
typedef struct {
    tsm_bezier bezier;
    double from, to, interval;
    double error; /* its largest distance from the target, before merging */
    bool is_run;
} tsm_local_piece;

typedef TSM_ARRAY(tsm_local_piece) tsm_local_pieces;

typedef struct {
    tsm_stretch stretch;
    tsm_track track;
    TSM_ARRAY(tsm_corner) corners;       /* a ring's first is not repeated */
    TSM_ARRAY(tsm_local_sample) samples; /* a ring's first is repeated, a lap on */
    tsm_numbers joints;                  /* of the last fit, away from its faults */
    tsm_local_pieces pieces;             /* C1 */
    tsm_local_pieces spans;              /* C2 */
} tsm_local;

/* The steps, in order. This one fills `corners` from the track. */
tsm_status tsm_local_fair(tsm_local *fit);

/* Fills `samples` by rounding the corners. */
tsm_status tsm_local_sample_corners(tsm_local *fit);

/* Fills `pieces` with cubics from sample to sample. */
tsm_status tsm_local_fit_pieces(tsm_local *fit);

/* Fills `spans` by making the pieces C2. */
tsm_status tsm_local_merge(tsm_local *fit);

/* Fills the curve from the spans. */
tsm_status tsm_local_export(tsm_local *fit, tsm_curve *curve);

/* Whether the cubic has no loop, and no bend that would look like a spike at this allowance. */
bool tsm_bezier_is_fair(const tsm_bezier *bezier, double allowance);

/* The cubic from one sample to another, along their tangents, with handles of these lengths. */
static inline tsm_bezier tsm_bezier_between(const tsm_local_sample *a, const tsm_local_sample *b,
                                            const double handles[2])
{
    return (tsm_bezier){{a->at, tsm_add_scaled(a->at, a->tangent, handles[0]),
                         tsm_add_scaled(b->at, b->tangent, -handles[1]), b->at}};
}

#endif
