/* Chooses the corners of a simplified line among its nodes. A shortcut is a straight segment from
 * one node to a later one that stays in the zone, and the line is the cheapest path of shortcuts
 * (Imai and Iri, "Polygonal approximations of a curve: formulations and algorithms").
 *
 * A shortcut costs 1, and a little more for how far it is from the nodes that it skips. So the line
 * has nearly the fewest corners, and they are where the input really turns. */
#ifndef TSM_SHORTCUTS_H
#define TSM_SHORTCUTS_H

#include "shape/walk.h"

typedef struct {
    const tsm_shaping *shaping;
    const tsm_point *nodes;
    const tsm_match *matching; /* each node's position on the edge */
    tsm_numbers corners;       /* the numbers of the nodes chosen so far */
    tsm_numbers *stuck;        /* the positions where not even the next node could be reached */
    double ring_area;          /* that a closed edge encloses; 0 for an open one */
} tsm_simplifier;

/* Appends the corners after node `from`, up to and including node `last`. */
tsm_status tsm_shortcuts_choose(tsm_simplifier *s, size_t from, size_t last);

/* The node between two that is farthest from the segment that joins them; the middle one if all are
 * on it. */
size_t tsm_farthest_between(const tsm_point *nodes, size_t from, size_t to);

#endif
