/* The arcs between two points that pass through a row of balls: sections 5 and 6.a of Safonova and
 * Rossignac. This only proposes arcs; the order of the balls and the way between them are left to
 * the Frechet test. */
#ifndef TSM_PACK_PENCIL_H
#define TSM_PACK_PENCIL_H

#include "pack/chords.h"

/* Arcs in one plane through the chord, by the angle between the chord and their first tangent. */
typedef struct {
    double across, up; /* the unit vector in that plane to which positive angles bulge */
    double low, high;
} tsm_pca_pencil;

/* Finds the middle one of the planes through the chord that cut all balls, and the arcs in it that
 * meet them all. The chord starts at `from`. False if there are none. */
bool tsm_pca_find_pencil(tsm_pca_pencil *pencil, const tsm_pca_frame *chord, tsm_vertex from,
                         const tsm_vertex *centres, size_t count, double radius);

#endif
