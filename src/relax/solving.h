/* A group while it is being solved. */
#ifndef TSM_SOLVING_H
#define TSM_SOLVING_H

#include "relax/group.h"

#define TSM_MOST_STIFFENING 8.0 /* from one solution to the next */
#define TSM_MOST_WEIGHT 2e3     /* of a leash or a link, in its vertex's */

/* What the system does not keep of an unknown. */
typedef struct {
    uint32_t vertex;
    double weight;
    tsm_point force;
    double longest2; /* of its leashes */
    tsm_point leash;
} tsm_node;

/* What the system does not keep of a spring of a chain. */
typedef struct {
    double weight;     /* before it is stiffened */
    double per_length; /* the scale over the length that it stands for */
    double fade;       /* how much of a turn still counts at the next one */
    tsm_point along;   /* the line's direction, as a unit vector */
    double turns[2];   /* how much the line turns right, and left, around here */
    bool is_locked;    /* it has turned in a way that the line did not */
} tsm_bend;

typedef struct {
    tsm_relax_step *step;
    const tsm_group *group;
    tsm_system *system;
    TSM_ARRAY(tsm_node) nodes;
    TSM_ARRAY(uint32_t) lines;
    TSM_ARRAY(uint32_t) chain; /* the vertices of one stroke */
    TSM_ARRAY(tsm_bend) bends;
    double slack;
} tsm_solving;

/* The weight that would change a spring's stretch by `ratio`, beside the weight `other` of all else
 * that holds there. */
static inline double tsm_stiffened(double weight, double other, double ratio)
{
    return tsm_clamp((weight + other) * tsm_min(ratio, TSM_MOST_STIFFENING) - other, 0,
                     TSM_MOST_WEIGHT * other);
}

/* Adds the springs against bending along a stroke. False when memory is short. */
bool tsm_add_chain(tsm_solving *s, const tsm_route *stroke);

/* Stiffens the bends that have come out flat, and locks those that have come to turn in a way that
 * the line did not. False if there was one of these. */
bool tsm_stiffen_bends(tsm_solving *s, bool flattens);

/* Sets how hard each leash pulls. False if one is too long. */
bool tsm_tighten_leashes(tsm_solving *s);

#endif
