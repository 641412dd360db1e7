#include "certify/primitive.h"

static void load_arc(tsm_primitive *primitive, const tsm_point *p, bool is_second_half)
{
    tsm_point local[3];
    for (int i = 0; i < 3; i++)
        local[i] = tsm_sub(p[i], primitive->origin);
    if (!tsm_arc_exists(local[0], local[1], local[2])) {
        primitive->bend = INFINITY;
        return;
    }
    primitive->kind = TSM_CIRCULAR;
    primitive->arc = tsm_arc_through(local[0], local[1], local[2]);
    double middle = tsm_arc_position(&primitive->arc, local[1]);
    primitive->start = is_second_half ? middle : 0;
    primitive->length = is_second_half ? primitive->arc.length - middle : middle;
    primitive->bend = fabs(primitive->arc.curvature) * primitive->length * primitive->length;
    primitive->error = 4 * TSM_ARC_ROUNDINGS * tsm_arc_rounding(&primitive->arc);
}

/* The cubic's ends are the trace's points only to within rounding; the difference is an error. */
static void load_cubic(tsm_primitive *primitive, const tsm_cubic *cubic)
{
    primitive->kind = TSM_CUBIC;
    primitive->cubic = *cubic;
    primitive->bend = tsm_max(tsm_length(tsm_cubic_acceleration(cubic, 0)),
                              tsm_length(tsm_cubic_acceleration(cubic, 1)));
    primitive->error = tsm_length(cubic->c[0]) +
                       tsm_distance(tsm_cubic_at(cubic, 1), primitive->along) +
                       16 * DBL_EPSILON * (tsm_length(cubic->c[1]) + primitive->bend);
}

void tsm_primitive_load_curved(tsm_primitive *primitive, const tsm_trace *trace, size_t chord)
{
    bool is_second_half = trace->marks.at[chord].is_middle;
    if (trace->cubics.count)
        load_cubic(primitive, &trace->cubics.at[chord]);
    else
        load_arc(primitive, trace->points.at + chord - is_second_half, is_second_half);
}

tsm_point tsm_primitive_curved_point(const tsm_primitive *primitive, double share)
{
    return primitive->kind == TSM_CUBIC
               ? tsm_cubic_at(&primitive->cubic, share)
               : tsm_arc_point(&primitive->arc, primitive->start + share * primitive->length);
}

tsm_point tsm_primitive_tangent(const tsm_primitive *primitive, double share)
{
    if (primitive->kind != TSM_CIRCULAR)
        return primitive->kind == TSM_CUBIC ? tsm_cubic_velocity(&primitive->cubic, share)
                                            : primitive->along;
    double turn = primitive->arc.curvature * (primitive->start + share * primitive->length);
    return tsm_rotate(primitive->arc.tangent, (tsm_point){cos(turn), sin(turn)});
}

double tsm_primitive_curved_foot(const tsm_primitive *primitive, tsm_point p)
{
    if (primitive->kind == TSM_CIRCULAR)
        return tsm_clamp(
            (tsm_arc_position(&primitive->arc, p) - primitive->start) / primitive->length, 0, 1);
    double u = tsm_segment_foot(p, (tsm_point){0, 0}, primitive->along);
    for (int step = 0; step < 3; step++) {
        tsm_point velocity = tsm_cubic_velocity(&primitive->cubic, u);
        double ahead = tsm_dot(tsm_sub(p, tsm_cubic_at(&primitive->cubic, u)), velocity);
        u = tsm_clamp(u + ahead / tsm_max(tsm_length2(velocity), DBL_MIN), 0, 1);
    }
    return u;
}
