/* What the parts of the least-squares method share. */
#ifndef TSM_LSQ_STATE_H
#define TSM_LSQ_STATE_H

#include "fit/target.h"
#include "geom/banded_system.h"

#define TSM_NO_ROW UINT32_MAX

/* A velocity, per unit of u, that the curve should have at one place of a span, to round a spike
 * there. A span's own parameter u runs from 0 to 1. */
typedef struct {
    double u;
    tsm_point velocity;
} tsm_velocity_goal;

/* A knot, the span that follows it, and the control point whose influence is centred on it.
 *
 * The spans form a cycle, so a knot goes in without moving the others. An open curve closes its
 * cycle with three spans of no length, which clamp it: one at its last knot, and two that hold its
 * last and first points. Span 0 is always the first that has a length. */
typedef struct {
    double t, length;
    tsm_point control;
    uint32_t previous, next;
    uint32_t sample; /* the target's segment at t */
    uint32_t row;    /* of the control point in the system being solved */

    bool is_end;        /* holds an end of an open curve, and never moves */
    bool is_unsolved;   /* the control point is to be solved for */
    bool is_pinned;     /* the control point was put on the target instead */
    bool is_queued;     /* the span is to be checked */
    bool is_integrated; /* `moments` and `linear` are up to date; false after a split */
    bool is_changed;    /* since the curve was last handed out */
    bool is_stuck;      /* the fit has given up on it */
    uint8_t roundings;  /* how often `goal` has been set, to round a spike */

    /* Only for fit/sdm. */
    bool is_needed;     /* the knot could not be removed, and none beside it has been since */
    bool is_waiting;    /* a knot beside it was removed in this pass */
    float least_radius; /* in tolerances, that the span may bend to */

    double excess; /* 0 if it passed its check, up to TSM_SPIKE for a spike, more out of the zone */
    double worst_u;     /* where it failed worst */
    double slack;       /* see tsm_span_note */
    double slack_scale; /* falls from 1 at each of the certifier's faults */
    tsm_velocity_goal goal;

    /* Weighted integrals over the span of u^k (1 - u)^(6 - k), and of the Bernstein polynomials
     * times the target, which is taken relative to the span's sample. */
    double moments[7];
    tsm_point linear[4];
} tsm_lsq_span;

/* The largest excess of a span that is in its zone. */
#define TSM_SPIKE 2.0

typedef TSM_ARRAY(uint32_t) tsm_span_list;

typedef struct {
    const tsm_zone *zone;
    tsm_stretch stretch;
    tsm_progress *progress;
    double tolerance_share; /* that the curve may use; the rest is for the written line */
    tsm_target target;
    TSM_ARRAY(tsm_lsq_span) spans;
    tsm_span_list unsolved, queued, failed;
    tsm_span_list window; /* the control points that are being solved for together */
    tsm_banded_system system;
} tsm_lsq;

/* The four control points that shape a span, and how they are blended. */
typedef struct {
    tsm_lsq_span *owner[4]; /* the spans that hold those control points */
    tsm_point controls[4];
    tsm_blend blend;
} tsm_span_context;

/* Gathers the context of one of the spans. */
static inline tsm_span_context tsm_span_context_of(tsm_lsq_span *spans, tsm_lsq_span *span)
{
    tsm_lsq_span *before = &spans[span->previous], *after = &spans[span->next];
    tsm_lsq_span *last = &spans[after->next];
    const double lengths[5] = {spans[before->previous].length, before->length, span->length,
                               after->length, last->length};
    return (tsm_span_context){{before, span, after, last},
                              {before->control, span->control, after->control, last->control},
                              tsm_blend_of(lengths)};
}

/* The span as a cubic in u. */
static inline tsm_cubic tsm_span_cubic(const tsm_span_context *context)
{
    tsm_bezier bezier = tsm_blend_apply(&context->blend, context->controls);
    return tsm_cubic_of(&bezier);
}

/* Whether any of the span's control points is pinned to the target. */
static inline bool tsm_span_is_pinned(const tsm_span_context *context)
{
    return context->owner[0]->is_pinned || context->owner[1]->is_pinned ||
           context->owner[2]->is_pinned || context->owner[3]->is_pinned;
}

/* The span that holds t, looking on from the span `from`. */
static inline uint32_t tsm_lsq_find(const tsm_lsq *fit, uint32_t from, double t)
{
    const tsm_lsq_span *spans = fit->spans.at;
    for (uint32_t next; (next = spans[from].next) && spans[next].length > 0 && spans[next].t <= t;)
        from = next;
    return from;
}

/* Lists the span to be checked, once. False when memory is short. */
static inline bool tsm_lsq_queue(tsm_lsq *fit, uint32_t span)
{
    tsm_lsq_span *s = &fit->spans.at[span];
    if (s->is_queued || s->length == 0)
        return true;
    s->is_queued = true;
    return TSM_PUSH(fit->queued, span);
}

/* The first half of tsm_lsq_fit: adds knots and solves until every span passes its check or is
 * stuck. Another method may work on the spans before the second half. */
tsm_status tsm_lsq_refine(tsm_lsq *fit, tsm_faults faults, tsm_numbers *stuck);

/* The second half: copies the spans into the curve. */
tsm_status tsm_lsq_export(tsm_lsq *fit, tsm_curve *curve);

/* Replaces the spans by ones between these knots, with all control points unsolved. */
bool tsm_lsq_set_knots(tsm_lsq *fit, const tsm_numbers *knots);

/* Leaves the span less allowance and slack, after a fault. */
void tsm_lsq_tighten(tsm_lsq *fit, tsm_lsq_span *span);

/* Computes the span's integrals, `moments` and `linear`. */
void tsm_lsq_integrate(const tsm_target *target, tsm_lsq_span *span);

/* Solves for the unsolved control points, and queues the spans that they move. */
tsm_status tsm_lsq_solve(tsm_lsq *fit);

/* Checks the span against the zone and for spikes, and sets its excess, worst_u and slack. */
void tsm_lsq_check(const tsm_lsq *fit, tsm_lsq_span *span);

/* The velocity that would round the spike that the check found. */
tsm_velocity_goal tsm_lsq_rounding_goal(const tsm_lsq *fit, tsm_lsq_span *span);

#endif
