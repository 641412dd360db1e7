/* The grid that coordinates are rounded to: whole multiples of a step, from 0. */
#ifndef TSM_LATTICE_H
#define TSM_LATTICE_H

#include "geom/point.h"

/* A step must be at least this share of the coordinates: some hundreds of their rounding errors. */
#define TSM_FINEST_STEP 1e-13

/* Coordinate number i is i * multiple / divisor. For a decimal step both are whole numbers, so the
 * coordinate is the double nearest to its decimal. */
typedef struct {
    double step, multiple, divisor;
} tsm_lattice;

/* The grid of a step. One that is a few rounding errors from a short decimal is taken for that. */
tsm_lattice tsm_lattice_of(double step);

/* The largest power of ten that is not above the length. */
double tsm_power_of_ten_below(double length);

/* The largest of 1, 2 and 5 times a power of ten that is not above the length. */
double tsm_round_step_below(double length);

/* A point in cells from the origin. */
static inline tsm_point tsm_lattice_cells(const tsm_lattice *lattice, tsm_point point)
{
    return (tsm_point){point.x * lattice->divisor / lattice->multiple,
                       point.y * lattice->divisor / lattice->multiple};
}

/* The grid point that is nearest to a point in cells. It has no negative zero. */
static inline tsm_point tsm_lattice_point(const tsm_lattice *lattice, tsm_point cells)
{
    return (tsm_point){round(cells.x) * lattice->multiple / lattice->divisor + 0.0,
                       round(cells.y) * lattice->multiple / lattice->divisor + 0.0};
}

#endif
