/* The path of one chord of a trace, whatever its kind, from share 0 to share 1.
 *
 * All that the proofs need of a curved one is a bound on its second derivative: a part of width w
 * is then within bend w^2 / 8, its sagitta, of the straight line between its ends, point for point.
 */
#ifndef TSM_PRIMITIVE_H
#define TSM_PRIMITIVE_H

#include "geom/arc.h"
#include "shape/trace.h"

typedef enum { TSM_STRAIGHT, TSM_CIRCULAR, TSM_CUBIC } tsm_primitive_kind;

/* Points are relative to the origin, where the primitive starts. */
typedef struct {
    tsm_primitive_kind kind;
    tsm_point origin, along;
    double bend;  /* a bound on the second derivative */
    double error; /* of a point that is worked out */
    union {
        struct {
            tsm_arc arc;
            double start, length; /* the chord's part of the arc */
        };
        tsm_cubic cubic;
    };
} tsm_primitive;

/* Whether the chord is a cubic or half an arc. */
static inline bool tsm_chord_is_curved(const tsm_trace *trace, size_t chord)
{
    const tsm_mark *marks = trace->marks.at + chord;
    return trace->cubics.count ? !marks[0].is_kept : marks[0].is_middle || marks[1].is_middle;
}

/* The curved case of tsm_primitive_load(). Three points that give no arc give a bend of infinity,
 * which no test passes. */
void tsm_primitive_load_curved(tsm_primitive *primitive, const tsm_trace *trace, size_t chord);

/* Fills the primitive from a chord of the trace. */
static inline void tsm_primitive_load(tsm_primitive *primitive, const tsm_trace *trace,
                                      size_t chord)
{
    primitive->kind = TSM_STRAIGHT;
    primitive->origin = trace->points.at[chord];
    primitive->along = tsm_sub(trace->points.at[chord + 1], primitive->origin);
    primitive->bend = primitive->error = 0;
    if (tsm_chord_is_curved(trace, chord))
        tsm_primitive_load_curved(primitive, trace, chord);
}

/* The curved case of tsm_primitive_point(). */
tsm_point tsm_primitive_curved_point(const tsm_primitive *primitive, double share);

/* The point at a share of the way, relative to the origin. */
static inline tsm_point tsm_primitive_point(const tsm_primitive *primitive, double share)
{
    return primitive->kind == TSM_STRAIGHT || share == 0 || share == 1
               ? tsm_scale(primitive->along, share)
               : tsm_primitive_curved_point(primitive, share);
}

/* How far a part of that width, in shares, can be from the straight line between its ends. */
static inline double tsm_primitive_sagitta(const tsm_primitive *primitive, double width)
{
    return primitive->bend * width * width / 8 + primitive->error;
}

/* The direction at a share of the way, as a vector of any length. */
tsm_point tsm_primitive_tangent(const tsm_primitive *primitive, double share);

/* The curved case of tsm_primitive_foot(). */
double tsm_primitive_curved_foot(const tsm_primitive *primitive, tsm_point p);

/* The share at which the primitive passes p, roughly. */
static inline double tsm_primitive_foot(const tsm_primitive *primitive, tsm_point p)
{
    return primitive->kind == TSM_STRAIGHT
               ? tsm_segment_foot(p, (tsm_point){0, 0}, primitive->along)
               : tsm_primitive_curved_foot(primitive, p);
}

#endif
