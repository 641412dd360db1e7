/* The certifier's separate checks. */
#ifndef TSM_CERTIFY_CHECKS_H
#define TSM_CERTIFY_CHECKS_H

#include "certify/pieces.h"
#include "zone/zone.h"

/* A part of the matching in which the input P and the output Q both move at a steady pace. */
typedef struct {
    tsm_point origin;
    tsm_point p[2], q[2]; /* relative to the origin */
    double extent;        /* the size of the numbers that they were worked out from */
    double sagitta;       /* how far a curved Q may be from the straight one; see primitive.h */
    uint32_t segment;     /* of the input */
    const tsm_point *junction; /* if not NULL, both p[0] and q[0] are this point */
} tsm_matched_segment;

/* Whether every point of the segment from a to b is, all through the matching, farther from Q than
 * P is; a shared junction aside. Rounding errors count against a yes. */
bool tsm_matched_segment_clears(const tsm_matched_segment *matched, tsm_point a, tsm_point b);

/* Whether the segment is farther from Q than P is by more than `gap`, all through the matching. */
bool tsm_matched_segment_keeps_gap(const tsm_matched_segment *matched, const tsm_point segment[2],
                                   double gap);

/* Whether the line is on the zone's loose side, touching the edge at most with an end on a vertex.
 */
bool tsm_certify_is_on_loose_side(const tsm_zone *zone, const tsm_point line[2]);

/* Whether Q is on the loose side wherever its leash exceeds the tight limit. */
bool tsm_matched_segment_keeps_sides(const tsm_zone *zone, const tsm_matched_segment *matched);

/* False for a ring that should go round its input, and does not. */
bool tsm_certify_encloses(const tsm_zone *zone, const tsm_trace *trace);

/* Whether the chord is the input segment that it is matched with. Two such chords meet as they did
 * before, and every line that does move stays clear of the input, so nothing can go wrong there. */
bool tsm_certify_is_unmoved(const tsm_zone *zone, const tsm_trace *trace, size_t chord);

/* An upper bound on the leash, as a share of the reach, of a chord that is in the zone. For one
 * that is not, a negative number, and the share of the chord at which it fails. */
double tsm_certify_leash(const tsm_zone *zone, const tsm_trace *trace, size_t chord, double *fault);

/* Whether the chord is proved to be more than `distance` from its own edge. */
bool tsm_certify_keeps_away(const tsm_zone *zone, const tsm_trace *trace, size_t chord,
                            double distance);

/* Flags the chords that touch or pinch each other, where one of the two is new. `pieces` is NULL
 * for a trace whose chords are all straight. */
tsm_status tsm_certify_self(const tsm_zone *zone, const tsm_trace *trace, const tsm_pieces *pieces,
                            const bool *is_new, bool *flags, tsm_progress *progress);

#endif
