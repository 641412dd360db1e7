/* A trace with curved chords, cut into pieces that are nearly straight, for the tests of a line
 * against itself. */
#ifndef TSM_PIECES_H
#define TSM_PIECES_H

#include "certify/primitive.h"

/* The part of a chord between two shares of it. */
typedef struct {
    uint32_t chord;
    double from, to;
} tsm_chord_part;

typedef struct {
    tsm_trace polyline;                /* the straight lines between the pieces' ends */
    TSM_ARRAY(tsm_chord_part) sources; /* one for each piece */
    double sagitta;                    /* the largest of any piece */
} tsm_pieces;

/* Cuts the trace into zeroed `pieces`, and flags the chords that cannot be cut so, because they
 * have a cusp. False when memory is short. */
bool tsm_pieces_cut(tsm_pieces *pieces, const tsm_trace *trace, bool *flags);

/* Whether two pieces are proved to have no point in common; if they are `adjacent`, none but the
 * end of a, where b starts. */
bool tsm_pieces_are_apart(const tsm_trace *trace, tsm_chord_part a, tsm_chord_part b,
                          bool adjacent);

/* Frees the pieces, and zeroes them. */
void tsm_pieces_free(tsm_pieces *pieces);

#endif
