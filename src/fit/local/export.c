/* The merged spans as a B-spline, with its matching and its slack. */
#include "fit/local/state.h"
#include "fit/margin.h"

/* The matching is linear between its points. It may lag behind the foot points by this share of the
 * error, which lengthens the leash by half a percent, or of the allowance. */
#define LAG_PER_ERROR 0.1
#define LAG_PER_ALLOWANCE 0.005
enum { MOST_MATCHES_PER_PROBE = 1024 };

/* The control point of the knot between two spans is where the middle legs of their polygons meet.
 * It is taken from the longer span, which extrapolates less. */
static tsm_point control_between(const tsm_local_piece *before, const tsm_local_piece *after)
{
    double back = before->interval, on = after->interval;
    return back >= on ? tsm_lerp(before->bezier.p[2], before->bezier.p[1], -on / back)
                      : tsm_lerp(after->bezier.p[1], after->bezier.p[2], -back / on);
}

/* Scales the spans' intervals so that the parameter ends at the target's length in every fit. The
 * chords that are kept from earlier fits rely on that. */
static void place_knots(const tsm_local *fit, double *knots)
{
    ptrdiff_t count = (ptrdiff_t)fit->spans.count;
    knots[0] = 0;
    for (ptrdiff_t i = 0; i < count; i++)
        knots[i + 1] = knots[i] + tsm_max(fit->spans.at[i].interval, 256 * DBL_EPSILON * knots[i]);
    for (ptrdiff_t i = 1; i <= count; i++)
        knots[i] = knots[i] / knots[count] * fit->track.length;
    for (ptrdiff_t i = 1; i <= 3; i++) {
        knots[-i] = fit->stretch.periodic ? knots[count - i] - knots[count] : 0;
        knots[count + i] = knots[count] + (fit->stretch.periodic ? knots[i] : 0);
    }
}

static bool export_spline(const tsm_local *fit, tsm_spline *spline)
{
    const tsm_local_piece *spans = fit->spans.at;
    size_t count = fit->spans.count;
    if (!TSM_RESERVE(spline->knots, count + 7) || !TSM_RESERVE(spline->controls, count + 3))
        return false;
    bool periodic = spline->periodic = fit->stretch.periodic;
    spline->origin = fit->track.target.origin;
    spline->knots.count = count + 7;
    spline->controls.count = count + 3;
    place_knots(fit, spline->knots.at + 3);
    tsm_point *controls = spline->controls.at;
    for (size_t i = 1; i < count; i++)
        controls[i + 1] = control_between(&spans[i - 1], &spans[i]);
    const tsm_local_piece *last = &spans[count - 1];
    controls[1] = periodic ? control_between(last, spans) : spans->bezier.p[1];
    controls[count + 1] = periodic ? controls[1] : last->bezier.p[2];
    controls[0] = periodic ? controls[count] : spans->bezier.p[0];
    controls[count + 2] = periodic ? controls[2] : last->bezier.p[3];
    return true;
}

/* One span on its way into the matching. */
typedef struct {
    const tsm_track *track;
    tsm_curve *curve;
    tsm_cubic cubic;
    double start, interval, slack;
} exporter;

/* Adds the probe to the matching, which must rise, and lowers the span's slack to what is left
 * there. */
static bool add_match(exporter *e, const tsm_probe *probe)
{
    tsm_match match = {e->start + probe->u * e->interval,
                       tsm_track_position(e->track, probe->segment, probe->share)};
    if (e->curve->matching.count) {
        tsm_match last = e->curve->matching.at[e->curve->matching.count - 1];
        match.t = tsm_max(match.t, last.t * (1 + DBL_EPSILON) + DBL_MIN);
        match.position = tsm_max(match.position, last.position);
    }
    e->slack =
        tsm_min(e->slack, tsm_track_slack(e->track, probe, tsm_cubic_at(&e->cubic, probe->u)));
    return TSM_PUSH(e->curve->matching, match);
}

/* The foot of the cubic's point at a share of the way from a probe to the next. */
static tsm_probe foot_between(const exporter *e, const tsm_probe *p, double way)
{
    tsm_probe foot = *p;
    foot.u += way * (p[1].u - p->u);
    double along = tsm_segment_foot(tsm_cubic_at(&e->cubic, foot.u), p->at, p[1].at);
    foot.at = tsm_lerp(p->at, p[1].at, along);
    foot.share += along * ((p[1].segment.sample == p->segment.sample ? p[1].share : 1) - p->share);
    return foot;
}

/* Adds the probe, and as many feet before the next as keep the lag small; it falls with the square
 * of their number. */
static bool add_matches(exporter *e, const tsm_probe *p)
{
    tsm_probe middle = foot_between(e, p, 0.5);
    const tsm_sample *s = p->segment.sample;
    double error = tsm_distance(tsm_cubic_at(&e->cubic, middle.u), middle.at);
    double allowance = s->clearance > 0 ? tsm_min(s->allowance, s->clearance) : s->allowance;
    double lag = tsm_distance(middle.at, tsm_lerp(p->at, p[1].at, 0.5));
    double allowed = tsm_max(LAG_PER_ERROR * error, LAG_PER_ALLOWANCE * allowance);
    int parts = (int)tsm_clamp(ceil(sqrt(lag / allowed)), 1, MOST_MATCHES_PER_PROBE);
    bool ok = add_match(e, p);
    for (int i = 1; i < parts && ok; i++) {
        tsm_probe foot = foot_between(e, p, (double)i / parts);
        ok = add_match(e, &foot);
    }
    return ok;
}

/* Adds one span's matching and its note. */
static bool export_span(tsm_local *fit, size_t index, tsm_curve *curve)
{
    tsm_track *track = &fit->track;
    const tsm_local_piece *span = &fit->spans.at[index];
    const double *knots = curve->spline.knots.at + 3 + index;
    exporter e = {track,   curve, tsm_cubic_of(&span->bezier), knots[0], knots[1] - knots[0],
                  INFINITY};
    tsm_track_place_probes(track, span->from, span->to);
    tsm_track_match(track, &e.cubic);
    const tsm_probe *last = &track->probes.at[track->probes.count - 1];
    for (const tsm_probe *p = track->probes.at; p < last; p++)
        if (!add_matches(&e, p))
            return false;
    if (index + 1 == fit->spans.count && !add_match(&e, last))
        return false;
    double size = tsm_distance(span->bezier.p[0], span->bezier.p[3]);
    double least = tsm_min(TSM_LEAST_SLACK_IN_SPANS * size, 0.005 * track->zone->tolerance);
    double slack = tsm_max(tsm_max(0.9 * e.slack, least), 8 * track->zone->noise);
    return TSM_PUSH(curve->notes, ((tsm_span_note){slack, true}));
}

/* A ring's matching starts in the first lap, and on a grid, so that the position a lap on is exact.
 */
static void anchor_matching(const tsm_local *fit, tsm_curve *curve)
{
    tsm_match *m = curve->matching.at;
    size_t count = curve->matching.count;
    double from = fit->stretch.from, to = fit->stretch.to, laps = 0;
    if (fit->stretch.periodic) {
        laps = floor(m->position / to) * to;
        from = floor((m->position - laps) * 0x1p20) / 0x1p20;
        to += from;
    }
    for (size_t i = 0; i < count; i++)
        m[i].position = tsm_clamp(m[i].position - laps, from, to);
    m[0].position = from;
    m[count - 1].position = to;
}

tsm_status tsm_local_export(tsm_local *fit, tsm_curve *curve)
{
    tsm_status status = export_spline(fit, &curve->spline) ? TSM_OK : TSM_ERROR_MEMORY;
    curve->matching.count = curve->notes.count = 0;
    for (size_t i = 0; i < fit->spans.count && status == TSM_OK; i++)
        status = export_span(fit, i, curve) ? tsm_track_poll(&fit->track) : TSM_ERROR_MEMORY;
    if (status == TSM_OK)
        anchor_matching(fit, curve);
    return status;
}
