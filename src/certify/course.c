#include "certify/course.h"

static void load_arc(tsm_course *course, const tsm_point *p, bool is_second_half)
{
    tsm_point local[3];
    for (int i = 0; i < 3; i++)
        local[i] = tsm_sub(p[i], course->origin);
    if (!tsm_arc_exists(local[0], local[1], local[2])) {
        course->bend = INFINITY;
        return;
    }
    course->kind = TSM_CIRCULAR;
    course->arc = tsm_arc_through(local[0], local[1], local[2]);
    double middle = tsm_arc_position(&course->arc, local[1]);
    course->start = is_second_half ? middle : 0;
    course->length = is_second_half ? course->arc.length - middle : middle;
    course->bend = fabs(course->arc.curvature) * course->length * course->length;
    course->error = 4 * TSM_ARC_ROUNDINGS * tsm_arc_rounding(&course->arc);
}

/* The cubic's ends are the trace's points only to within rounding; the difference is an error. */
static void load_cubic(tsm_course *course, const tsm_cubic *cubic)
{
    course->kind = TSM_CUBIC;
    course->cubic = *cubic;
    course->bend = tsm_max(tsm_length(tsm_cubic_acceleration(cubic, 0)),
                           tsm_length(tsm_cubic_acceleration(cubic, 1)));
    course->error = tsm_length(cubic->c[0]) + tsm_distance(tsm_cubic_at(cubic, 1), course->along) +
                    16 * DBL_EPSILON * (tsm_length(cubic->c[1]) + course->bend);
}

void tsm_course_load_curved(tsm_course *course, const tsm_trace *trace, size_t chord)
{
    bool is_second_half = trace->marks.at[chord].is_middle;
    if (trace->cubics.count)
        load_cubic(course, &trace->cubics.at[chord]);
    else
        load_arc(course, trace->points.at + chord - is_second_half, is_second_half);
}

tsm_point tsm_course_curved_point(const tsm_course *course, double share)
{
    return course->kind == TSM_CUBIC
               ? tsm_cubic_at(&course->cubic, share)
               : tsm_arc_point(&course->arc, course->start + share * course->length);
}

tsm_point tsm_course_heading(const tsm_course *course, double share)
{
    if (course->kind != TSM_CIRCULAR)
        return course->kind == TSM_CUBIC ? tsm_cubic_velocity(&course->cubic, share)
                                         : course->along;
    double turn = course->arc.curvature * (course->start + share * course->length);
    return tsm_turned(course->arc.tangent, (tsm_point){cos(turn), sin(turn)});
}

double tsm_course_curved_foot(const tsm_course *course, tsm_point p)
{
    if (course->kind == TSM_CIRCULAR)
        return tsm_clamp((tsm_arc_position(&course->arc, p) - course->start) / course->length, 0,
                         1);
    double u = tsm_segment_foot(p, (tsm_point){0, 0}, course->along);
    for (int step = 0; step < 3; step++) {
        tsm_point velocity = tsm_cubic_velocity(&course->cubic, u);
        double ahead = tsm_dot(tsm_sub(p, tsm_cubic_at(&course->cubic, u)), velocity);
        u = tsm_clamp(u + ahead / tsm_max(tsm_length2(velocity), DBL_MIN), 0, 1);
    }
    return u;
}
