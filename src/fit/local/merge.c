/* The paper's section 3: each piece is cut at a parameter lambda, and four control points about the
 * joint move so that the curve becomes C2. The smaller lambda is, the less they move.
 *
 * The paper always cuts the later piece. Where that is the flatter one, only a tiny lambda adds no
 * inflection, and before a straight line none does. So the mirror image, which cuts the earlier
 * piece, is tried too.
 */
#include "fit/local/state.h"

/* A merge that moves the curve by this share of the allowance and of the handles needs no probing.
 */
#define HARMLESS 0.01

/* Where the pieces follow the input closely, a wide tolerance is no reason to distort them: a
 * circle would become an egg. A merge may multiply their error by so much, and add a share of their
 * length. */
#define MOST_GROWTH 1.5
#define MOST_DISTORTION 0.01

/* In rounding errors: the shortest interval between knots. */
#define LEAST_INTERVAL 4e3

/* The most of a straight run that takes part in the merge at one of its ends. */
#define MOST_MERGED_SHARE 0.25

enum { BISECTIONS = 2 };

/* Two pieces to merge, and the limits on the result. */
typedef struct {
    tsm_local_piece pair[2];
    tsm_bends bends;
    double harmless, most_error; /* distances */
    double allowance;            /* to be fair in: 0 if the pair itself is not */
    double last_share;           /* of the zone, for the span that will be the spline's last */
} joint;

typedef struct {
    tsm_local_piece spans[3];
    int count;
    double cut; /* the interval that lambda cut off */
} merge_result;

/* The same piece, run backwards. */
static tsm_local_piece mirrored(const tsm_local_piece *piece)
{
    const tsm_point *p = piece->bezier.p;
    tsm_local_piece back = *piece;
    back.bezier = (tsm_bezier){{p[3], p[2], p[1], p[0]}};
    back.from = piece->to;
    back.to = piece->from;
    return back;
}

static void split_piece(tsm_local_piece whole, double u, tsm_local_piece parts[2])
{
    parts[0] = parts[1] = whole;
    parts[0].to = parts[1].from = whole.from + u * (whole.to - whole.from);
    parts[0].interval *= u;
    parts[1].interval *= 1 - u;
    tsm_bezier_split(&whole.bezier, u, &parts[0].bezier, &parts[1].bezier);
}

static tsm_point second_difference(const tsm_point *p)
{
    return tsm_sub(tsm_sub(p[2], p[1]), tsm_sub(p[1], p[0]));
}

/* Equations 11 to 14. Returns the farthest that a control point has moved. */
static double perturb(tsm_local_piece p, tsm_local_piece q, double lambda, tsm_local_piece out[3])
{
    double u = q.interval / p.interval, rest = 1 - lambda;
    tsm_point jump =
        tsm_add_scaled(second_difference(q.bezier.p), second_difference(p.bezier.p + 1), -u * u);
    tsm_point delta = tsm_scale(jump, lambda / (1 + u));
    out[0] = p;
    split_piece(q, lambda, out + 1);
    tsm_point *r = out[1].bezier.p;
    r[0] = out[0].bezier.p[3] = tsm_add_scaled(r[0], delta, 1 / (1 + lambda * u));
    r[1] = tsm_add(r[1], delta);
    r[2] = tsm_add_scaled(r[2], delta, rest);
    r[3] = out[2].bezier.p[0] = rest > 0 ? tsm_add_scaled(r[3], delta, rest * rest) : q.bezier.p[3];
    return tsm_length(delta);
}

/* Cuts the piece `which` of the pair. With a lambda of 1 there are two spans, else three. */
static double merge_at(const joint *j, int which, double lambda, merge_result *m)
{
    m->count = lambda < 1 ? 3 : 2;
    m->cut = lambda * j->pair[which].interval;
    if (which)
        return perturb(j->pair[0], j->pair[1], lambda, m->spans);
    tsm_local_piece back[3];
    double moved = perturb(mirrored(&j->pair[1]), mirrored(&j->pair[0]), lambda, back);
    for (int i = 0; i < m->count; i++)
        m->spans[i] = mirrored(&back[m->count - 1 - i]);
    return moved;
}

/* Finds the places on the target of the spans' ends, which have moved along it as well as
 * across. */
static void place_spans(const tsm_track *track, merge_result *m)
{
    double end = m->spans[m->count - 1].to;
    for (tsm_local_piece *s = m->spans; s + 1 < m->spans + m->count; s++)
        s->to = s[1].from = tsm_track_foot(track, s->bezier.p[3], s->to, s->from, end);
}

static tsm_bends bends_of(const tsm_local_piece *pieces, int count, double noise)
{
    tsm_bends bends = {0};
    for (int i = 0; i < count; i++)
        tsm_bends_add_bezier(&bends, &pieces[i].bezier, noise);
    return bends;
}

/* Replaces `best` if the merge is sound. The bends are counted, where the paper has a bound. */
static bool try_merge(tsm_track *track, const joint *j, int which, double lambda,
                      merge_result *best)
{
    merge_result m;
    bool is_harmless = merge_at(j, which, lambda, &m) <= j->harmless;
    if (!tsm_bends_are_among(bends_of(m.spans, m.count, track->zone->noise), j->bends))
        return false;
    for (int i = 0; i < m.count && !is_harmless; i++)
        if (!tsm_bezier_is_fair(&m.spans[i].bezier, j->allowance))
            return false;
    place_spans(track, &m);
    for (int i = 0; i < m.count && !is_harmless; i++) {
        const tsm_local_piece *s = &m.spans[i];
        double share = i + 1 < m.count ? TSM_SHARE_MERGED : j->last_share;
        tsm_cubic cubic = tsm_cubic_of(&s->bezier);
        if (!tsm_track_holds(track, &s->bezier, s->from, s->to, share) ||
            tsm_track_error(track, &cubic) > j->most_error)
            return false;
    }
    *best = m;
    return true;
}

/* The paper's procedure 2: the largest lambda up to a half that the input itself allows. Its scale
 * is not known, so halving comes before bisection. Only a longer cut replaces `best`. */
static void optimise_lambda(tsm_track *track, const joint *j, int which, merge_result *best)
{
    double least =
        tsm_max(best->cut, LEAST_INTERVAL * track->zone->noise) / j->pair[which].interval;
    double good = 0.5;
    while (good > least && !try_merge(track, j, which, good, best))
        good /= 2;
    if (good <= least || good == 0.5)
        return;
    double bad = 2 * good;
    for (int i = 0; i < BISECTIONS; i++) {
        double lambda = (good + bad) / 2;
        *(try_merge(track, j, which, lambda, best) ? &good : &bad) = lambda;
    }
}

/* Of the two pieces, the one that bends harder at the joint. */
static int harder_piece(const joint *j)
{
    const tsm_point *p = j->pair[0].bezier.p, *q = j->pair[1].bezier.p;
    tsm_point along = tsm_sub(q[1], p[2]);
    double u = j->pair[1].interval / j->pair[0].interval;
    return fabs(tsm_cross(along, second_difference(q))) >=
           u * u * fabs(tsm_cross(along, second_difference(p + 1)));
}

/* Merges the piece onto the last span. A lambda of 1 saves a knot, but changes the piece's second
 * derivative at its far end, so it is not for one that is merged there already. */
static bool merge_piece(tsm_local *fit, const tsm_local_piece *piece, bool end_is_free,
                        double last_share)
{
    tsm_track *track = &fit->track;
    joint j = {.pair = {fit->spans.at[--fit->spans.count], *piece},
               .allowance = tsm_track_allowance(track, piece->from),
               .last_share = last_share};
    j.bends = bends_of(j.pair, 2, track->zone->noise);
    j.most_error = MOST_GROWTH * tsm_max(j.pair[0].error, piece->error) +
                   MOST_DISTORTION * (piece->to - j.pair[0].from);
    const tsm_point *p = j.pair[0].bezier.p, *q = piece->bezier.p;
    j.harmless = HARMLESS *
                 tsm_min(j.allowance, tsm_min(tsm_distance(p[2], p[3]), tsm_distance(q[0], q[1])));
    if (!tsm_bezier_is_fair(&j.pair[0].bezier, j.allowance) ||
        !tsm_bezier_is_fair(&piece->bezier, j.allowance))
        j.allowance = 0;
    merge_result best = {.count = 0};
    if (!end_is_free || !try_merge(track, &j, 1, 1, &best)) {
        int which = harder_piece(&j);
        optimise_lambda(track, &j, which, &best);
        optimise_lambda(track, &j, !which, &best);
        if (!best.count)
            merge_at(&j, which,
                     tsm_min(LEAST_INTERVAL * track->zone->noise / j.pair[which].interval, 0.5),
                     &best);
    }
    for (int i = 0; i < best.count; i++)
        if (!TSM_PUSH(fit->spans, best.spans[i]))
            return false;
    return true;
}

/* Cuts off the part at one end of a straight run that may bend, to merge with the piece beside it.
 */
static void split_run(const tsm_track *track, const tsm_local_piece *run, int end,
                      const tsm_local_piece *beside, tsm_local_piece parts[2])
{
    double share = tsm_min(beside->interval / run->interval / 2, MOST_MERGED_SHARE);
    split_piece(*run, end ? 1 - share : share, parts);
    parts[0].to = parts[1].from =
        tsm_track_foot(track, parts[1].bezier.p[0], parts[0].to, run->from, run->to);
    parts[end].is_run = false;
}

/* A merge would bow a straight run, so only a short part at its end takes part. */
static bool append_piece(tsm_local *fit, const tsm_local_piece *piece, bool end_is_free,
                         double last_share)
{
    tsm_local_piece *last = &fit->spans.at[fit->spans.count - 1], parts[2];
    if (last->is_run) {
        split_run(&fit->track, last, 1, piece, parts);
        *last = parts[0];
        if (!TSM_PUSH(fit->spans, parts[1]))
            return false;
    }
    if (!piece->is_run)
        return merge_piece(fit, piece, end_is_free, last_share);
    split_run(&fit->track, piece, 0, &fit->spans.at[fit->spans.count - 1], parts);
    return merge_piece(fit, &parts[0], false, TSM_SHARE_MERGED) && TSM_PUSH(fit->spans, parts[1]);
}

/* Moves a ring's first span to its end, and merges it a second time. */
static bool close_ring(tsm_local *fit)
{
    tsm_local_piece first = fit->spans.at[0];
    first.from += fit->track.length;
    first.to += fit->track.length;
    memmove(fit->spans.at, fit->spans.at + 1, --fit->spans.count * sizeof first);
    return append_piece(fit, &first, false, TSM_SHARE_MERGED);
}

tsm_status tsm_local_merge(tsm_local *fit)
{
    fit->spans.count = 0;
    tsm_status status = TSM_PUSH(fit->spans, fit->pieces.at[0]) ? TSM_OK : TSM_ERROR_MEMORY;
    for (size_t i = 1; i < fit->pieces.count && status == TSM_OK; i++) {
        bool is_last = i + 1 == fit->pieces.count && !fit->stretch.periodic;
        status = append_piece(fit, &fit->pieces.at[i], true,
                              is_last ? TSM_SHARE_MERGED : TSM_SHARE_HALF_MERGED)
                     ? tsm_track_poll(&fit->track)
                     : TSM_ERROR_MEMORY;
    }
    return status == TSM_OK && fit->stretch.periodic && !close_ring(fit) ? TSM_ERROR_MEMORY
                                                                         : status;
}
