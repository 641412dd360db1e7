/* What becomes of one vertex: which grid point it takes, or whether it goes.
 *
 * A line costs the integral of its squared distance from the curve, in cells, and a little for each
 * vertex. So chords lie now inside the curve and now outside, and rings keep their area. Costs are
 * those of the line through the goals, whether or not its vertices have reached them.
 */
#ifndef TSM_CHOOSE_H
#define TSM_CHOOSE_H

#include "round/linework.h"

/* How far a search goes. */
typedef struct {
    int radius;      /* in cells, from where the vertex is */
    float room;      /* within how many cells of it others are pushed away; or 0 */
    bool is_strict;  /* needed and locked vertices stay, the latter on their nearest grid point */
    bool may_exceed; /* a line may pass its tolerance */
} tsm_effort;

/* Drops the vertex if that saves `least` or more, and the new chord is within a cell of the curve.
 */
void tsm_choose_to_drop(tsm_linework *work, uint32_t vertex, double least);

/* Aims a vertex that is not yet placed at the cheapest corner of its cell. */
void tsm_choose_goal(tsm_linework *work, uint32_t vertex);

/* Places or drops the vertex in the cheapest way that is safe. One that is placed already changes
 * only for the better. False if there is no way. */
bool tsm_choose_place(tsm_linework *work, uint32_t vertex, const tsm_effort *effort);

/* Moves the vertex to a grid point nearby that is farther from `centre`, if there is a safe one. */
void tsm_choose_to_yield(tsm_linework *work, uint32_t vertex, tsm_point centre,
                         const tsm_effort *effort);

/* Bends the segment from the vertex away from `centre`, through a new vertex, if that is safe. The
 * array of vertices must have room for it. */
void tsm_choose_to_bend(tsm_linework *work, uint32_t vertex, tsm_point centre,
                        const tsm_effort *effort);

/* Moves a placed vertex so that its edge gains some of the `wanted` area, if that is safe and costs
 * at most so much for each cell of it. Returns what the edge has gained. */
double tsm_choose_for_area(tsm_linework *work, uint32_t vertex, double wanted, double most_cost);

#endif
