/* Vertices in space, with a measure. "pca" in names is the piecewise circular approximation. */
#ifndef TSM_PACK_VERTEX_H
#define TSM_PACK_VERTEX_H

#include "geom/wkb.h"

enum { TSM_X, TSM_Y, TSM_Z, TSM_M, TSM_AXES };

/* A set of axes is made of TSM_HAS_Z, TSM_HAS_M, and this for x and y together. */
enum { TSM_HAS_PLAN = 4, TSM_HAS_ALL = 7 };

/* An axis that the geometry lacks is 0. */
typedef struct {
    double at[TSM_AXES];
} tsm_vertex;

typedef TSM_ARRAY(tsm_vertex) tsm_vertex_list;

/* Whether the set of axes holds this one. */
static inline bool tsm_axes_have(unsigned axes, int axis)
{
    return axes & (axis == TSM_Z ? TSM_HAS_Z : axis == TSM_M ? TSM_HAS_M : TSM_HAS_PLAN);
}

/* The bits of a number. Coordinates are told apart by these, since a measure may be NaN. */
static inline uint64_t tsm_bits_of(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* An order of vertices by their bits; 0 if they are the same. */
static inline int tsm_vertex_compare(const tsm_vertex *a, const tsm_vertex *b)
{
    for (int axis = 0; axis < TSM_AXES; axis++) {
        uint64_t left = tsm_bits_of(a->at[axis]), right = tsm_bits_of(b->at[axis]);
        if (left != right)
            return left < right ? -1 : 1;
    }
    return 0;
}

/* The vector from b to a in space, without the measure. */
static inline tsm_vertex tsm_space_sub(tsm_vertex a, tsm_vertex b)
{
    return (tsm_vertex){{a.at[0] - b.at[0], a.at[1] - b.at[1], a.at[2] - b.at[2], 0}};
}

/* The dot product in x, y and z. */
static inline double tsm_space_dot(tsm_vertex a, tsm_vertex b)
{
    return a.at[0] * b.at[0] + a.at[1] * b.at[1] + a.at[2] * b.at[2];
}

/* The length in x, y and z. */
static inline double tsm_space_length(tsm_vertex a)
{
    return sqrt(tsm_space_dot(a, a));
}

/* The cross product in x, y and z. */
static inline tsm_vertex tsm_space_cross(tsm_vertex a, tsm_vertex b)
{
    return (tsm_vertex){{a.at[1] * b.at[2] - a.at[2] * b.at[1],
                         a.at[2] * b.at[0] - a.at[0] * b.at[2],
                         a.at[0] * b.at[1] - a.at[1] * b.at[0], 0}};
}

#endif
