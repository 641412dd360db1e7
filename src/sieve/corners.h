/* How rings lie round the junctions.
 *
 * Each use of an edge is taken in the direction that has its polygon on the left, so it leaves one
 * junction and arrives at another. Anticlockwise round a junction, a polygon fills the angle from a
 * use that leaves to the next that arrives. Polygons that do not overlap there alternate so.
 */
#ifndef TSM_SIEVE_CORNERS_H
#define TSM_SIEVE_CORNERS_H

#include "sieve/survey.h"

/* Uses are sorted into sets by a key. One with this key is in none. */
#define TSM_NO_KEY UINT32_MAX

/* One end of a use. */
typedef struct {
    tsm_point at, next; /* the junction, and the edge's vertex beside it */
    uint32_t key, use;
    bool leaves;
} tsm_arm;

/* Receives the arms of one key at one junction, anticlockwise. Of two along one edge, the one that
 * arrives is first. */
typedef void (*tsm_arms_fn)(void *context, const tsm_arm *arms, size_t count);

/* Visits the junctions of each key. `keys` has one for each use. These functions return false when
 * memory is short or the progress says stop. */
bool tsm_corners_visit(const tsm_survey *survey, const uint32_t *keys, tsm_arms_fn visit,
                       void *context);

/* Sets `at_fault` for each path that crosses, overlaps or retraces one of its own key, or itself.
 */
bool tsm_corners_find_overlaps(const tsm_survey *survey, const uint32_t *keys, bool *at_fault);

#endif
