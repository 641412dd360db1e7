/* The path of one chord of a trace, whatever its kind, from share 0 to share 1.
 *
 * All that the proofs need of a curved one is a bound on its second derivative: a part of width w
 * is then within bend w^2 / 8, its sway, of the straight line between its ends, point for point.
 */
#ifndef TSM_COURSE_H
#define TSM_COURSE_H

#include "geom/arc.h"
#include "shape/trace.h"

typedef enum { TSM_STRAIGHT, TSM_CIRCULAR, TSM_CUBIC } tsm_course_kind;

/* Points are relative to the origin, where the course starts. */
typedef struct {
    tsm_course_kind kind;
    tsm_point origin, along;
    double bend;
    double error; /* of a point that is worked out */
    union {
        struct {
            tsm_arc arc;
            double start, length; /* the chord's part of the arc */
        };
        tsm_cubic cubic;
    };
} tsm_course;

static inline bool tsm_chord_is_curved(const tsm_trace *trace, size_t chord)
{
    const tsm_mark *marks = trace->marks.at + chord;
    return trace->cubics.count ? !marks[0].is_kept : marks[0].is_middle || marks[1].is_middle;
}

/* Three points that give no arc give a bend of infinity, which no test passes. */
void tsm_course_load_curved(tsm_course *course, const tsm_trace *trace, size_t chord);

static inline void tsm_course_load(tsm_course *course, const tsm_trace *trace, size_t chord)
{
    course->kind = TSM_STRAIGHT;
    course->origin = trace->points.at[chord];
    course->along = tsm_sub(trace->points.at[chord + 1], course->origin);
    course->bend = course->error = 0;
    if (tsm_chord_is_curved(trace, chord))
        tsm_course_load_curved(course, trace, chord);
}

tsm_point tsm_course_curved_point(const tsm_course *course, double share);

static inline tsm_point tsm_course_point(const tsm_course *course, double share)
{
    return course->kind == TSM_STRAIGHT || share == 0 || share == 1
               ? tsm_scale(course->along, share)
               : tsm_course_curved_point(course, share);
}

static inline double tsm_course_sway(const tsm_course *course, double width)
{
    return course->bend * width * width / 8 + course->error;
}

/* The direction, of any length. */
tsm_point tsm_course_heading(const tsm_course *course, double share);

/* The share at which the course passes p, roughly. */
double tsm_course_curved_foot(const tsm_course *course, tsm_point p);

static inline double tsm_course_foot(const tsm_course *course, tsm_point p)
{
    return course->kind == TSM_STRAIGHT ? tsm_segment_foot(p, (tsm_point){0, 0}, course->along)
                                        : tsm_course_curved_foot(course, p);
}

#endif
