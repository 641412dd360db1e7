/* The certifier's separate tests. */
#ifndef TSM_CERTIFY_TESTS_H
#define TSM_CERTIFY_TESTS_H

#include "certify/certify.h"

/* A part of the matching in which the input P and the output Q both move at a steady pace. */
typedef struct {
    tsm_point origin;
    tsm_point p[2], q[2];      /* relative to the origin */
    double extent;             /* the size of the numbers that they were worked out from */
    const tsm_point *junction; /* if not NULL, both p[0] and q[0] are this point */
} tsm_stride;

/* Whether every point of the segment is, all through the stride, farther from Q than P is; a
 * shared junction aside. Rounding errors count against a yes. */
bool tsm_stride_clears(const tsm_stride *stride, tsm_point a, tsm_point b);

/* Whether the chord is the input segment that it is matched with. Two such chords meet as they did
 * before, and every line that does move stays clear of the input, so nothing can go wrong there. */
bool tsm_certify_is_unmoved(const tsm_zone *zone, const tsm_trace *trace, size_t chord);

/* An upper bound on the leash of a chord that is in the zone. For one that is not, a negative
 * number, and the position of the fault. */
double tsm_certify_leash(const tsm_zone *zone, const tsm_trace *trace, size_t chord, double *fault);

/* Flags the chords that touch or pinch each other, where one of the two is new. */
tsm_status tsm_certify_self(const tsm_zone *zone, const tsm_trace *trace, const bool *is_new,
                            bool *flags, tsm_watch *watch);

#endif
