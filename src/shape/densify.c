#include "shape/densify.h"

#include "shape/chord.h"

/* Leaves a margin for the rounding of the coordinates. */
#define ANGLE_SHARE 0.995

/* A span that takes this many chords beyond those for four full turns is degenerate. The rest of it
 * becomes one chord, for the certifier to fault. */
#define MOST_CHORDS 2e4

typedef struct {
    const tsm_curve *curve;
    const double *knots; /* from the start of span 0 */
    size_t spans;
    double slope;
    tsm_trace *trace;
    tsm_watch *watch;
    size_t span, match; /* how far the work has come */
    TSM_ARRAY(tsm_piece) pieces;
} densifier;

static double position_at(densifier *d, double t)
{
    const tsm_match *m = d->curve->matching.at;
    while (d->match + 2 < d->curve->matching.count && m[d->match + 1].t <= t)
        d->match++;
    m += d->match;
    double share = (t - m[0].t) / (m[1].t - m[0].t);
    return tsm_min(m[0].position + share * (m[1].position - m[0].position), m[1].position);
}

static bool load_pieces(densifier *d, double from, double to)
{
    while (d->knots[d->span + 1] <= from)
        d->span++;
    d->pieces.count = 0;
    for (size_t j = d->span; j < d->spans && d->knots[j] < to; j++) {
        tsm_bezier bezier = tsm_spline_bezier(&d->curve->spline, j);
        tsm_piece piece = {tsm_cubic_of(&bezier), d->knots[j], d->knots[j + 1],
                           1 / (d->knots[j + 1] - d->knots[j]), d->curve->notes.at[j].slack};
        if (!TSM_PUSH(d->pieces, piece))
            return false;
    }
    return true;
}

static bool is_straight(const tsm_piece *piece)
{
    const tsm_point *c = piece->cubic.c;
    return fabs(tsm_cross(c[1], c[2])) + fabs(tsm_cross(c[1], c[3])) < 1e-9 * tsm_length2(c[1]);
}

/* A straight run gets a vertex at each end, so that its one chord lies on the input. */
static double next_stop(const densifier *d, const tsm_piece *piece, double to)
{
    const tsm_piece *last = d->pieces.at + d->pieces.count - 1;
    bool straight = is_straight(piece);
    while (piece < last && is_straight(piece + 1) == straight)
        piece++;
    return tsm_min(piece->end, to);
}

static tsm_status add_chords(densifier *d, double from, double to)
{
    if (!load_pieces(d, from, to))
        return TSM_ERROR_MEMORY;
    tsm_status status = TSM_OK;
    double stop = from, in_piece = 0;
    for (tsm_sample here = tsm_sample_at(d->pieces.at, from); here.t < to && status == TSM_OK;) {
        here.piece += here.t == here.piece->end;
        if (here.t == stop)
            stop = next_stop(d, here.piece, to);
        tsm_point at = tsm_add(d->curve->spline.origin, here.at);
        if (!tsm_trace_add(d->trace, at,
                           (tsm_mark){position_at(d, here.t), here.t, TSM_UNJUDGED, false, false}))
            return TSM_ERROR_MEMORY;
        const tsm_piece *piece = here.piece;
        if (++in_piece > MOST_CHORDS + 4 * M_PI / d->slope)
            here = tsm_sample_at(piece, tsm_min(piece->end, stop));
        else
            here = tsm_chord_next(&here, stop, d->slope);
        if (here.t >= piece->end)
            in_piece = 0;
        status = tsm_watch_step(d->watch, d->trace->points.count);
    }
    return status;
}

static double chord_end(const densifier *d, tsm_chords chords, size_t i)
{
    return i + 1 < chords.count ? chords.marks[i + 1].t : d->knots[d->spans];
}

/* Whether any span under the chord has changed. `span` follows the chords along. */
static bool is_stale(const densifier *d, tsm_chords chords, size_t i, size_t *span)
{
    while (d->knots[*span + 1] <= chords.marks[i].t)
        ++*span;
    double end = chord_end(d, chords, i);
    for (size_t j = *span; j < d->spans && d->knots[j] < end; j++)
        if (d->curve->notes.at[j].changed)
            return true;
    return false;
}

static tsm_status renew_chords(densifier *d, tsm_chords earlier)
{
    tsm_status status = TSM_OK;
    for (size_t i = 0, span = 0; i < earlier.count && status == TSM_OK; i++) {
        if (!is_stale(d, earlier, i, &span)) {
            if (!tsm_trace_add(d->trace, earlier.points[i], earlier.marks[i]))
                return TSM_ERROR_MEMORY;
            continue;
        }
        double from = earlier.marks[i].t;
        while (i + 1 < earlier.count && is_stale(d, earlier, i + 1, &span))
            i++;
        status = add_chords(d, from, chord_end(d, earlier, i));
    }
    return status;
}

tsm_status tsm_densify(const tsm_curve *curve, tsm_chords earlier, double max_angle,
                       tsm_trace *trace, tsm_watch *watch)
{
    densifier d = {.curve = curve,
                   .knots = curve->spline.knots.at + 3,
                   .spans = tsm_spline_spans(&curve->spline),
                   .slope = tan(ANGLE_SHARE * max_angle / 2),
                   .trace = trace,
                   .watch = watch};
    tsm_status status =
        earlier.count ? renew_chords(&d, earlier) : add_chords(&d, d.knots[0], d.knots[d.spans]);
    free(d.pieces.at);
    return status;
}
