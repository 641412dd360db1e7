/* The proofs for lines that are put on a grid, one vertex at a time.
 *
 * Each change sweeps a segment over a triangle. If no other vertex is in the triangle and nothing
 * crosses the way of the vertex that moves, the linework has not touched itself at any time, and so
 * its topology is what it was. The tests are exact. What is new must also miss all else by some
 * rounding errors: three points that are in line on the grid need not be so as doubles.
 */
#ifndef TSM_CERTIFY_ROUNDING_H
#define TSM_CERTIFY_ROUNDING_H

#include "lonlat/globe.h"

typedef enum {
    TSM_MOVE,  /* the segment from a to b becomes that from a to c; a point has a = b */
    TSM_DROP,  /* the segments from a to b to c become that from a to c */
    TSM_SPLIT, /* the segment from a to b becomes those from a to c to b */
} tsm_change_kind;

typedef struct {
    tsm_change_kind kind;
    tsm_point a, b, c;
} tsm_change;

/* The distance by which a change must miss other linework. */
double tsm_change_margin(const tsm_change *change);

/* Whether the change keeps clear of a segment of the linework as it was, which may be a point, or
 * one of those that change. Vertices are told apart by their coordinates. */
bool tsm_change_clears(const tsm_change *change, double margin, tsm_point from, tsm_point to);

/* Whether the new segments are `gap` or more from a segment, unless the old ones were not. The gap
 * is in the unit of the options. */
bool tsm_change_keeps_gap(const tsm_change *change, const tsm_globe *globe, double gap,
                          tsm_point from, tsm_point to);

/* The most that such a gap can be in the coordinates, near the change. */
double tsm_change_reach(const tsm_change *change, const tsm_globe *globe, double gap);

/* What has been proved of a segment of a finished line, in the unit of the options. */
typedef struct {
    float deviation; /* a bound on its distance from the input */
    float spare;     /* how much farther it may go */
} tsm_leeway;

/* The finished lines, end to end. A position is the number of a point plus a share of a segment. */
typedef struct {
    tsm_point *points;
    tsm_leeway *leeways; /* for the segment from each point */
    tsm_globe globe;
} tsm_curves;

/* How a chord stands to the stretch of the curves that it replaces. */
typedef struct {
    double longest;   /* leash, in the unit of the coordinates */
    double squares;   /* the integral of its square along the stretch, likewise */
    double deviation; /* a bound on the distance from the input, in the unit of the options */
    double excess;    /* the most by which the leash passes what is spare; 0 if it never does */
} tsm_chord_offset;

/* Measures the chord from a to b against the curves between two positions. */
tsm_chord_offset tsm_certify_rounded_chord(const tsm_curves *curves, tsm_point a, tsm_point b,
                                           double from, double to);

/* The point at a position. */
static inline tsm_point tsm_curves_point(const tsm_curves *curves, double position)
{
    const tsm_point *p = curves->points + (size_t)position;
    double share = position - floor(position);
    return share > 0 ? tsm_lerp(p[0], p[1], share) : p[0];
}

#endif
