/* A few spans, copied out of a fit so that a change can be tried on them. */
#ifndef TSM_SDM_PATCH_H
#define TSM_SDM_PATCH_H

#include "fit/lsq/state.h"

enum { TSM_PATCH_SPANS = 24 };

#define TSM_NEW_SPAN UINT32_MAX

/* A sample of the target, and the parameter t of its foot on the curve. */
typedef struct {
    tsm_point at;
    double t;
    double gap;       /* the least that t exceeds that of the point before */
    double latest;    /* scratch for keeping the points in order */
    double per_limit; /* one over the error that it may have */
    double weight;
    double ratio;      /* its error over the limit */
    double xx, xy, yy; /* its error term: a quadratic form in the curve's point less `at` */
    bool is_fixed;     /* t stays */
} tsm_data_point;

/* The sharpest place of a span. */
typedef struct {
    double least_radius;
    double weight;
    double u;
    double ratio; /* the least radius over the one there */
} tsm_sharpest_bend;

/* Span j runs from knots[j] to knots[j + 1] under controls[j] to controls[j + 3]. The outer three
 * controls on each side are shared with the rest of the curve and stay; at an end of the curve only
 * one does, and on a whole ring none. */
typedef struct {
    int spans;
    double knots[TSM_PATCH_SPANS + 1];
    tsm_point controls[TSM_PATCH_SPANS + 3];
    uint32_t numbers[TSM_PATCH_SPANS]; /* of the spans in the fit, or TSM_NEW_SPAN */
    double before[2], after[2];        /* the lengths of the spans outside, in order */
    bool is_ring;
    tsm_point tangents[2]; /* along which the curve must leave its start and its end, or zero */
    tsm_sharpest_bend bends[TSM_PATCH_SPANS];
    double fineness; /* a typical limit over a typical span */
    double excess;   /* the largest ratio of a point after the last step, or 1; it damps the next */
    double fairing;  /* scales the weight of bending */

    uint32_t next;    /* the span that follows it */
    uint32_t sample;  /* of the first point */
    tsm_point origin; /* of controls and points, relative to the target's */
    TSM_ARRAY(tsm_data_point) points;
} tsm_patch;

/* How an attempt to add or remove a knot ended. */
typedef enum { TSM_ADJUSTED, TSM_REFUSED, TSM_AT_SEAM, TSM_NO_MEMORY } tsm_adjustment;

/* The first control point that may move. */
static inline int tsm_patch_first_free(const tsm_patch *patch)
{
    return patch->is_ring ? 0 : patch->before[1] == 0 ? 1 : 3;
}

/* One past the last control point that may move, without a ring's repeats. */
static inline int tsm_patch_free_end(const tsm_patch *patch)
{
    return patch->spans + (!patch->is_ring && patch->after[0] == 0 ? 2 : 0);
}

/* The length of a span, from two before the patch's first to two after its last. */
static inline double tsm_patch_length(const tsm_patch *patch, int span)
{
    if (patch->is_ring)
        span += span < 0 ? patch->spans : span >= patch->spans ? -patch->spans : 0;
    if (span < 0 || span >= patch->spans)
        return span < 0 ? patch->before[span + 2] : patch->after[span - patch->spans];
    return patch->knots[span + 1] - patch->knots[span];
}

/* How the span's control points give its Bezier points. */
static inline tsm_blend tsm_patch_blend(const tsm_patch *patch, int span)
{
    double lengths[5];
    for (int i = 0; i < 5; i++)
        lengths[i] = tsm_patch_length(patch, span + i - 2);
    return tsm_blend_of(lengths);
}

/* The span as a cubic in u. */
static inline tsm_cubic tsm_patch_cubic(const tsm_patch *patch, int span)
{
    tsm_blend blend = tsm_patch_blend(patch, span);
    tsm_bezier bezier = tsm_blend_apply(&blend, patch->controls + span);
    return tsm_cubic_of(&bezier);
}

/* Whether the point's foot is on the patch. The first and the last may lie outside, and then only
 * keep the matching in place. */
static inline bool tsm_patch_holds(const tsm_patch *patch, const tsm_data_point *point)
{
    return point->t >= patch->knots[0] && point->t <= patch->knots[patch->spans];
}

/* Whether the knot is inside, and `margin` spans or more from where the curve goes on outside. */
static inline bool tsm_patch_surrounds(const tsm_patch *patch, int knot, int margin)
{
    return knot > 0 && knot < patch->spans &&
           (patch->is_ring || ((knot >= margin || patch->before[1] == 0) &&
                               (knot + margin <= patch->spans || patch->after[0] == 0)));
}

/* Whether all control points are free that depend on the knot. */
static inline bool tsm_patch_can_change(const tsm_patch *patch, int knot)
{
    return tsm_patch_surrounds(patch, knot, 4);
}

/* Whether all spans that depend on the knot are in the patch. */
static inline bool tsm_patch_can_move(const tsm_patch *patch, int knot)
{
    return tsm_patch_surrounds(patch, knot, 3);
}

/* The index of the control point beside an end of the curve. */
static inline int tsm_patch_end_control(const tsm_patch *patch, int end)
{
    return end ? patch->spans + 1 : 1;
}

/* The tangent that the zone asks for at that end, if the patch has it; else zero. */
tsm_point tsm_patch_wanted_tangent(const tsm_patch *patch, const tsm_lsq *fit, int end);

/* Copies the spans within `reach` knots of the one that starts span `number`, as far as the curve's
 * ends or its seam; or all of a ring that has no more. Returns that knot's index in the patch, or
 * -1 when memory is short. A tangent that the curve has already is kept. The points' limits and
 * weights are left to the caller. */
int tsm_patch_load(tsm_patch *patch, const tsm_lsq *fit, uint32_t number, int reach);

/* Takes a knot out. The free control points must then be solved for. */
void tsm_patch_remove(tsm_patch *patch, int knot);

/* Adds a knot at t in the span. The free control points must then be solved for. */
void tsm_patch_insert(tsm_patch *patch, int span, double t);

/* Puts the patch into the fit if all its spans pass their check there. If not, it sets `fault` to
 * the t of a failure. The fit's array must have room for the new spans. */
bool tsm_patch_commit(tsm_patch *patch, tsm_lsq *fit, double *fault);

#endif
