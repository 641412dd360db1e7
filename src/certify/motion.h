/* The proofs for linework that is moved as a whole: that it keeps its topology, and how far it is
 * from its input.
 *
 * All vertices go in straight lines, at once. Two lines that were apart can only come to meet by a
 * vertex of one touching a segment of the other, so it is enough that this never happens. Then no
 * line has swept over anything, and the lines leave each junction in the same order as before. A
 * line may pass through itself on the way, if it passes neither of its ends, arrives without a
 * crossing and, if it is closed, still runs the same way round.
 *
 * Every test has a margin of some rounding errors. So what is proved also holds once a vertex that
 * was put on a straight stretch is taken out.
 */
#ifndef TSM_MOTION_H
#define TSM_MOTION_H

#include "geom/index.h"
#include "lonlat/globe.h"

/* What is known of one line. */
typedef struct {
    bool is_changed; /* false only if none of its points is new */
    bool is_rigid;   /* a fault anywhere on it is to count for all of it */
    bool is_star;    /* set by the proof: it is closed, and stays in full view of its middle */
} tsm_moving_line;

typedef struct {
    const tsm_index *from;  /* the lines before the motion; they meet only at their ends */
    const uint32_t *starts; /* as given to that index */
    const tsm_point *to;    /* where each point goes; ends that meet go to the same place */
    const bool *is_new;     /* for each point: false if it goes as in the last proof, or nowhere */
    tsm_moving_line *lines; /* kept from one proof to the next */

    /* No segment that moves may end up nearer to a vertex than this share of its length, or than
     * `widest_pinch` if that is less. A curve has no room there, and what cannot be smoothed must
     * still be the input. */
    double pinch_per_length, widest_pinch;

    struct tsm_sweep
        *sweeps; /* NULL at first; kept from one proof to the next, and freed by the caller */
} tsm_motion;

/* Sets `is_faulty` for the vertices of every place that cannot be proved, and leaves it as it is
 * for the others. False when memory is short or the progress says stop. */
bool tsm_certify_motion(tsm_motion *motion, bool *is_faulty, tsm_progress *progress);

/* An upper bound on the Fréchet distance between the chord and a stretch of input with so many
 * segments. On longitude and latitude it is in metres. */
double tsm_certify_chord(const tsm_globe *globe, tsm_point from, tsm_point to,
                         const tsm_point *input, size_t segments);

#endif
