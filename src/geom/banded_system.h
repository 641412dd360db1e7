/* Symmetric positive definite banded systems of equations, with a point on the right-hand side. */
#ifndef TSM_BANDED_SYSTEM_H
#define TSM_BANDED_SYSTEM_H

#include "geom/point.h"

enum { TSM_BANDED_MOST_WIDTH = 6 };

/* Zero it before the first use; it keeps its memory from one system to the next. */
typedef struct {
    size_t width;       /* diagonals below the main one */
    tsm_numbers matrix; /* row i holds columns i, i - 1, ... i - width */
    tsm_points right;
} tsm_banded_system;

/* Makes it a system of zeros. False when memory is short. */
bool tsm_banded_reset(tsm_banded_system *banded, size_t rows, size_t width);

/* An entry of the matrix's lower half. Needs column <= row <= column + width. */
static inline double *tsm_banded_entry(tsm_banded_system *banded, size_t row, size_t column)
{
    return &banded->matrix.at[row * (banded->width + 1) + row - column];
}

/* Replaces the right-hand side by the solution. An unknown that the system does not determine,
 * such as one whose row is all zeros, comes out as zero. */
void tsm_banded_solve(tsm_banded_system *banded);

/* Frees the system, and zeroes it. */
void tsm_banded_free(tsm_banded_system *banded);

#endif
