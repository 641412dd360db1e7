/* Which vertices of a drawing go into the page.
 *
 * Thinned lines would say nothing true about smoothing. So a drawing that is too large keeps every
 * vertex in a square at its middle, and around that only enough for an overview. */
#ifndef IO_PREVIEW_DETAIL_H
#define IO_PREVIEW_DETAIL_H

#include "io/preview/drawing.h"

typedef struct detail {
    tsm_point middle;
    double reach;   /* half the side of the square; infinite if nothing is left out */
    double spacing; /* of the vertices outside it */
    size_t kept;
} detail;

/* Chooses the square and the spacing that keep at most `most` vertices. `extent` is that of the
 * part of the drawing that matters. */
detail detail_choose(const drawing *d, OGREnvelope extent, size_t most);

/* Counts the vertices of a path that are kept, and gives each to `take` unless that is NULL.
 * Outside the square, a path that is smaller than the spacing has none. */
size_t detail_walk(const detail *chosen, const drawing *d, const drawn_path *path,
                   void (*take)(void *data, tsm_point vertex), void *data);

#endif
