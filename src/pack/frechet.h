/* The error measure of Safonova and Rossignac, "Compressed Piecewise-Circular Approximations of 3D
 * Curves": a curve must pass through the balls round the input's vertices in their order, and stay
 * in the hull of two balls between them. They prove that this is the Frechet distance. Here it is
 * decided for the chords that are written, as in Alt and Godau's free-space diagram. */
#ifndef TSM_PACK_FRECHET_H
#define TSM_PACK_FRECHET_H

#include "pack/chords.h"

/* An edge goes on the grid only if its tolerance is at least this share of its coordinates. Then
 * one rounding error is 2^-14 of the tolerance at most, and the margin covers 64 of them. */
#define TSM_PCA_LEAST_RELATIVE_TOLERANCE 0x1p-38
#define TSM_PCA_MARGIN 0x1p-8

/* A piece of the input, and the chords of an arc that is to stand for it. */
typedef struct {
    const tsm_vertex *input;
    size_t segments;
    double m_weight; /* makes a difference in M a length; 0 ignores M */
    size_t chord_count;
    tsm_vertex chords[TSM_PCA_MOST_CHORDS + 1];
} tsm_pca_pair;

/* What a difference in M is multiplied by, so that a distance within the tolerance keeps M within
 * its own. */
static inline double tsm_pca_m_weight(tsm_pca_grid grid, tsm_pca_precision precision)
{
    return precision.axes & TSM_HAS_M ? grid.tolerance / grid.m_tolerance : 0;
}

/* Whether both can be walked from start to end, never backwards, on a leash of this length. */
bool tsm_pca_frechet_within(const tsm_pca_pair *pair, double leash);

#endif
