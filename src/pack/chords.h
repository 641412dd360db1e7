/* From a stored arc to the chords that stand for it in the unpacked geometry.
 *
 * This arithmetic is part of the file format. It uses only the operations that IEEE 754 rounds
 * correctly (+, -, *, / and the square root), so it gives the same bits on every machine. To change
 * their order is to change what old files decode to. */
#ifndef TSM_PACK_CHORDS_H
#define TSM_PACK_CHORDS_H

#include "pack/model.h"

/* Ten halvings leave a millionth of the arc's height. */
enum { TSM_PCA_MOST_CHORDS = 1024 };

/* The height of an arc over half its chord. This much is 346 degrees of a circle. */
#define TSM_PCA_MOST_BULGE 16

/* Unit vectors: along a chord, level and to its left, and square to both. */
typedef struct {
    tsm_vertex along, across, up;
    double length;
} tsm_pca_frame;

/* Sets the frame of a chord. False if that has no length. */
bool tsm_pca_frame_of(tsm_pca_frame *frame, tsm_vertex from, tsm_vertex to);

/* The number of chords for an arc on `grid`, which is at its edge's level: a power of two, or 0 if
 * the arc bulges more than is allowed. */
size_t tsm_pca_chords_count(tsm_pca_grid grid, tsm_vertex from, const tsm_pca_arc *arc);

/* The same, and fills in one more vertex than that, from `from` to the arc's end. */
size_t tsm_pca_chords_make(tsm_pca_grid grid, tsm_vertex from, const tsm_pca_arc *arc,
                           tsm_vertex vertices[TSM_PCA_MOST_CHORDS + 1]);

#endif
