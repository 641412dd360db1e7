/* The certifier checks what is written. It knows the input, the zone and the finished line, and
 * nothing of how the line was found. The line's matching is only a witness: a poor one can make a
 * good line fail, but none can make a bad line pass.
 *
 * It proves, for every point of the line and not for samples, that
 *   - the line is in its zone (see zone/zone.h),
 *   - it is simple (but for unnoded crossings that it has kept), and if closed it runs the same
 *     way round as the input,
 *   - it turns by no more than the given angle, but at the ends of kept segments; and by half
 *     of it from the tangent at a cut.
 *
 * It also faults a neck of land or water that the line has all but closed. The near
 * limit of a band cannot always be kept, so a chord that breaks it is marked, not faulted.
 */
#ifndef TSM_CERTIFY_H
#define TSM_CERTIFY_H

#include "shape/trace.h"
#include "zone/zone.h"

typedef struct {
    uint32_t chord;
    double share; /* of the way along it */
} tsm_fault;

/* A place on a trace that failed. */
typedef TSM_ARRAY(tsm_fault) tsm_fault_list;

/* Checks the chords marked TSM_UNCERTIFIED, against the zone and against all other chords. A chord
 * that passes gets its leash; one that fails is marked TSM_UNCERTIFIED and is listed, in order, in
 * `faults`. The line is certified when there are none. `max_angle` is in radians; from pi on, any
 * turn will do. */
tsm_status tsm_certify(const tsm_zone *zone, tsm_trace *trace, double max_angle,
                       tsm_fault_list *faults, tsm_progress *progress);

/* For a form that wants the longest step that will pass: whether the chords of a part of a line are
 * in the zone, with a leash of that share of the tolerance at most, and in the band if both ends
 * are. It is a forecast, and the finished line is certified all the same. */
bool tsm_certify_trial(const tsm_zone *zone, const tsm_trace *trial, double share);

#endif
