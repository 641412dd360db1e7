/* The finished lines while they are being rounded: vertices that move, go and come, and an index
 * that follows them. Every change that is made here has been proved to keep the topology, unless
 * its name says otherwise. */
#ifndef TSM_LINEWORK_H
#define TSM_LINEWORK_H

#include "base/progress.h"
#include "certify/rounding.h"
#include "constraints/areas.h"
#include "round/lattice.h"

#define TSM_NO_VERTEX UINT32_MAX

/* What a point of the curves may do. */
typedef enum {
    TSM_FREE,     /* anything */
    TSM_NEEDED,   /* it stays a vertex if it can, for its Z */
    TSM_JUNCTION, /* it takes the nearest grid point if it can, and stays a vertex */
    TSM_LOCKED,   /* likewise, but it never leaves its cell, and goes if there is no room */
    TSM_UNWRITTEN /* it is a barrier's, and stays where it is */
} tsm_role;

/* What is to be rounded. Edge e has the points from starts[e] up to starts[e + 1], and the features
 * from first_owner[e] up to first_owner[e + 1]. A lone point is an edge that has it twice. */
typedef struct {
    tsm_curves curves;
    uint8_t *roles; /* for each point */
    uint32_t *starts, *first_owner, *owners;
    size_t edge_count;
    const tsm_area_account *areas; /* for each edge, or NULL */
    double clearance; /* edges that are this far apart stay so; in the unit of the options */
    tsm_box range;    /* no vertex leaves it */
    double block; /* a length in the coordinates: vertices take their turns by squares this wide */
    bool may_cross; /* it is one line that may cross itself, and has only to keep its segments */
} tsm_unrounded;

typedef struct {
    tsm_point at;
    tsm_point goal;         /* the grid point that it is to take; `at` once it is placed */
    double position;        /* on the curves */
    uint32_t before, after; /* along its edge */
    uint32_t twin;          /* the next of the ends that are at one place, round in a circle */
    uint32_t edge;
    uint32_t leaf, sibling; /* the index's leaf of its segment, and the next vertex of that leaf */
    uint8_t role;
    uint8_t pass, pushes; /* the last pass in which it was asked to make room, and how often */
    bool is_placed : 1, is_dropped : 1;
    bool is_aimed : 1;     /* its goal is the best for its neighbours as they are */
    bool is_forced : 1;    /* it has been placed without a proof */
    bool is_too_close : 1; /* a segment at it has come nearer to another than the clearance */
    bool is_pushed : 1;    /* it has made room for another */
} tsm_vertex;

/* Whether a segment starts at the vertex. A lone point is one of no length. */
static inline bool tsm_vertex_starts_segment(const tsm_vertex *v)
{
    return !v->is_dropped && (v->after != TSM_NO_VERTEX || v->before == TSM_NO_VERTEX);
}

typedef struct {
    const tsm_unrounded *source;
    tsm_lattice lattice;
    TSM_ARRAY(tsm_vertex) vertices; /* first one for each point of the curves, then the new ones */

    /* A binary tree: node n has the children 2 n and 2 n + 1, and leaf i is node `leaves` + i. */
    tsm_box *boxes;
    uint32_t *first_of_leaf;
    size_t leaves;

    uint8_t pass;           /* over the vertices; there are a few dozen */
    bool yields_clearance;  /* a change may bring edges nearer than the clearance */
    bool minds_only_owners; /* edges that have no feature in common may pass through each other */
} tsm_linework;

/* Makes the vertices, each with the nearest grid point as its goal. The caller frees the linework
 * even after a failure. */
tsm_status tsm_linework_init(tsm_linework *work, const tsm_unrounded *source, tsm_lattice lattice,
                             tsm_progress *progress);

/* Frees the linework, and zeroes it. */
void tsm_linework_free(tsm_linework *work);

/* The grid point in the range that is nearest to a point in cells. */
tsm_point tsm_linework_grid_point(const tsm_linework *work, tsm_point cells);

/* The point of the curves that the vertex stands for, in cells. */
static inline tsm_point tsm_linework_origin(const tsm_linework *work, const tsm_vertex *vertex)
{
    return tsm_lattice_cells(&work->lattice,
                             tsm_curves_point(&work->source->curves, vertex->position));
}

/* Gives the vertex, and the others at its place, a new goal. */
void tsm_linework_aim(tsm_linework *work, uint32_t vertex, tsm_point goal);

/* Moves the vertex and the others at its place to a grid point, if that is proved safe. */
bool tsm_linework_move(tsm_linework *work, uint32_t vertex, tsm_point to);

/* Moves them to their goal whatever is in the way. */
void tsm_linework_force(tsm_linework *work, uint32_t vertex);

/* Takes out a vertex that is no end of its edge, if that is proved safe. */
bool tsm_linework_drop(tsm_linework *work, uint32_t vertex);

/* Puts a new vertex on a grid point after this one, if that is proved safe. The array of vertices
 * must have room for it. */
bool tsm_linework_split(tsm_linework *work, uint32_t vertex, tsm_point at, double position);

#endif
