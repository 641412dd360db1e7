/* What the parts of the least-squares method share. */
#ifndef TSM_LSQ_STATE_H
#define TSM_LSQ_STATE_H

#include "fit/target.h"
#include "geom/banded_system.h"

#define TSM_NO_ROW UINT32_MAX

/* A velocity, per unit of u, that the curve should have at one place of a span. */
typedef struct {
    double u;
    tsm_point velocity;
} tsm_push;

/* A knot, the span that follows it, and the control point whose influence is centred on it.
 *
 * The spans form a cycle, so a knot goes in without moving the others. An open curve closes its
 * cycle with three spans of no length, which clamp it: one at its last knot, and two that hold its
 * last and first points. Span 0 is always the first that has a length. */
typedef struct {
    double t, length;
    tsm_point control;
    uint32_t previous, next;
    uint32_t sample; /* the target's piece at t */
    uint32_t row;    /* of the control point in the system being solved */

    bool is_end;     /* holds an end of an open curve, and never moves */
    bool is_loose;   /* the control point is to be solved for */
    bool is_pinned;  /* the control point was put on the target instead */
    bool is_queued;  /* the span is to be checked */
    bool is_summed;  /* the sums below are up to date; false from a cut to the next solve */
    bool is_changed; /* since the curve was last handed out */
    bool is_stuck;
    uint8_t pushes; /* how often a spike in it has been pushed */

    /* Only for fit/sdm. */
    bool is_needed;     /* the knot could not be removed, and none beside it has been since */
    bool is_waiting;    /* a knot beside it was removed in this round */
    float least_radius; /* in tolerances, that the span may bend to */

    double excess; /* 0 if it passed its check, up to TSM_SPIKE for a spike, more out of the zone */
    double worst;  /* where it failed, from 0 to 1 */
    double slack;  /* see tsm_span_note */
    double caution; /* scales the slack; halved at each of the certifier's faults */
    tsm_push push;

    /* Weighted integrals over the span of u^k (1 - u)^(6 - k), and of the Bernstein polynomials
     * times the target, which is taken relative to the span's sample. */
    double moments[7];
    tsm_point pull[4];
} tsm_span;

#define TSM_SPIKE 2.0

typedef TSM_ARRAY(uint32_t) tsm_span_list;

typedef struct {
    const tsm_zone *zone;
    tsm_stretch stretch;
    tsm_progress *progress;
    double share; /* of the tolerance, that the curve may use; the rest is for the written line */
    tsm_target target;
    TSM_ARRAY(tsm_span) spans;
    tsm_span_list loose, queued, failed, window;
    tsm_banded_system band;
} tsm_lsq;

/* A span's surroundings. */
typedef struct {
    tsm_span *owner[4]; /* of its control points */
    tsm_point controls[4];
    tsm_blend blend;
} tsm_frame;

static inline tsm_frame tsm_frame_of(tsm_span *spans, tsm_span *span)
{
    tsm_span *before = &spans[span->previous], *after = &spans[span->next];
    tsm_span *last = &spans[after->next];
    const double lengths[5] = {spans[before->previous].length, before->length, span->length,
                               after->length, last->length};
    return (tsm_frame){{before, span, after, last},
                       {before->control, span->control, after->control, last->control},
                       tsm_blend_of(lengths)};
}

static inline tsm_cubic tsm_frame_cubic(const tsm_frame *frame)
{
    tsm_bezier bezier = tsm_blend_apply(&frame->blend, frame->controls);
    return tsm_cubic_of(&bezier);
}

static inline bool tsm_frame_is_pinned(const tsm_frame *frame)
{
    return frame->owner[0]->is_pinned || frame->owner[1]->is_pinned || frame->owner[2]->is_pinned ||
           frame->owner[3]->is_pinned;
}

/* The span that holds t, looking on from the span `from`. */
static inline uint32_t tsm_lsq_find(const tsm_lsq *fit, uint32_t from, double t)
{
    const tsm_span *spans = fit->spans.at;
    for (uint32_t next; (next = spans[from].next) && spans[next].length > 0 && spans[next].t <= t;)
        from = next;
    return from;
}

static inline bool tsm_lsq_queue(tsm_lsq *fit, uint32_t span)
{
    tsm_span *s = &fit->spans.at[span];
    if (s->is_queued || s->length == 0)
        return true;
    s->is_queued = true;
    return TSM_PUSH(fit->queued, span);
}

/* The two halves of tsm_lsq_fit, for a method that works on the spans in between. */
tsm_status tsm_lsq_refine(tsm_lsq *fit, tsm_faults faults, tsm_numbers *stuck);
tsm_status tsm_lsq_export(tsm_lsq *fit, tsm_curve *curve);

/* Replaces the spans by ones between these knots, with all control points loose. */
bool tsm_lsq_lay(tsm_lsq *fit, const tsm_numbers *knots);

/* Leaves the span less allowance and slack, after a fault. */
void tsm_lsq_tighten(tsm_lsq *fit, tsm_span *span);

/* Brings the span's sums up to date. */
void tsm_lsq_sum(const tsm_target *target, tsm_span *span);

/* Solves for the loose control points, and queues the spans that they move. */
tsm_status tsm_lsq_solve(tsm_lsq *fit);

/* Sets the span's excess, worst and slack. */
void tsm_lsq_check(const tsm_lsq *fit, tsm_span *span);

/* The push that would round the spike that the check found. */
tsm_push tsm_lsq_rounding(const tsm_lsq *fit, tsm_span *span);

#endif
