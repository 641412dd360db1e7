/* The last resort for a stretch that has been moved, and so cannot be written as it came: its own
 * segments, with each corner rounded by itself. A fault shrinks one corner and changes no other, so
 * this ends wherever the segments have any room at all. */
#ifndef TSM_FIT_FILLETS_H
#define TSM_FIT_FILLETS_H

#include "fit/curve.h"

/* Fills an empty curve, or shrinks the corners of its own earlier one at the faults. Adds to
 * `stuck` the middle of a segment beside each corner that can shrink no more. False when memory is
 * short. */
bool tsm_fillets_fit(const tsm_zone *zone, tsm_stretch stretch, tsm_faults faults, tsm_curve *curve,
                     tsm_numbers *stuck);

#endif
