/* A sparse least-squares problem whose unknowns are the moves of vertices. */
#ifndef TSM_SYSTEM_H
#define TSM_SYSTEM_H

#include "base/progress.h"
#include "geom/point.h"

/* The unknown that stands for every vertex that stays. */
enum { TSM_STAYS = 0 };

/* It costs weight |move - force / weight|^2. */
typedef struct {
    tsm_point move; /* the first guess, and then the solution */
    tsm_point force;
    double weight;
    tsm_point axis; /* the unit vector that it must move along, or zeros */
} tsm_unknown;

/* It costs weight |sum of share * move - rest|^2. */
typedef struct {
    uint32_t unknowns[3];
    double shares[3];
    double weight;
    tsm_point rest;
} tsm_spring;

typedef struct {
    uint32_t unknown;
    tsm_point gradient;
} tsm_term;

/* It costs weight (sum of gradient . move - goal)^2, over some terms. */
typedef struct {
    size_t first, end;
    double weight, goal;
} tsm_total;

typedef struct tsm_chain_row tsm_chain_row;

/* Zero it before the first use; it keeps its memory from one problem to the next.
 *
 * The first springs form chains. A chain has one spring for each unknown along a line, on the one
 * before it, itself and the one after it. The springs at the ends of an open line weigh nothing. */
typedef struct {
    TSM_ARRAY(tsm_unknown) unknowns;
    TSM_ARRAY(tsm_spring) springs;
    TSM_ARRAY(size_t) chain_ends;
    TSM_ARRAY(tsm_term) terms;
    TSM_ARRAY(tsm_total) totals;

    TSM_ARRAY(tsm_chain_row) rows; /* the rest is the solver's own */
    tsm_numbers diagonal;
    tsm_points vectors;
    bool has_axes;
} tsm_system;

/* The sum of share * move. */
static inline tsm_point tsm_spring_stretch(const tsm_system *system, const tsm_spring *spring)
{
    tsm_point sum = {0, 0};
    for (int i = 0; i < 3; i++)
        sum = tsm_add_scaled(sum, system->unknowns.at[spring->unknowns[i]].move, spring->shares[i]);
    return sum;
}

/* Improves the moves, until about `slack` of the cost is left to gain or so many steps
 * are used. False when memory is short or the progress says stop. */
bool tsm_system_solve(tsm_system *system, double slack, int most_steps, tsm_progress *progress);

/* Frees the system, and zeroes it. */
void tsm_system_free(tsm_system *system);

#endif
