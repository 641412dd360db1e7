/* The paper's procedure 1: cubic Bezier pieces from sample to sample, with the samples' tangents,
 * each as long as the zone and the samples' inflections allow.
 *
 * The merge needs the pieces to be C1, so the ratio of a piece's handles is the ratio of the speeds
 * at its ends. Left free, the speed would drift past the range of a double on a long line, and a
 * ring would not close. Here it stays within bounds, which on a ring narrow to its speed at the
 * start.
 */
#include "fit/local/state.h"

/* As logarithms: the bound on the speed, and what each piece that is left of a ring can make up. */
#define MOST_DRIFT 2.5
#define DRIFT_PER_PIECE 0.35

/* The cosine of the most that a piece turns. Beyond that a cubic cannot follow an even bend. */
#define MOST_TURN (-0.7)

/* A ring gets three pieces or more. */
#define MOST_OF_RING 0.45

/* Against a mean squared error of one allowance across the curve: the weight of the error along it,
 * and that of a handle's relative distance from what a circular arc would have. */
#define ALONG_WEIGHT 1e-3
#define ARC_WEIGHT 0.4

#define SETTLED 0.02 /* the relative change of the handles that ends the iteration */
#define HOPELESS 2.0 /* the root mean square error, in tolerances, that does */
enum { MOST_ITERATIONS = 6 };

/* Where the pieces so far have come to. */
typedef struct {
    const tsm_local_sample *sample;
    double drift;             /* the logarithm of the speed */
    int curve_bend, own_bend; /* the last of the pieces, and the last of the samples */
} frontier;

/* A piece on trial. */
typedef struct {
    const tsm_local_sample *start, *end;
    double handles[2];
    double least_ratio, most_ratio; /* of the second handle to the first */
} trial;

/* Starts a trial from the frontier to `end`, with the ratio of its handles bounded so that the
 * speed stays in range. */
static trial trial_to(const tsm_local *fit, const frontier *f, const tsm_local_sample *end)
{
    const tsm_local_sample *last = &fit->samples.at[fit->samples.count - 1];
    double bound = MOST_DRIFT;
    if (fit->stretch.periodic) {
        double pieces = tsm_min((last->t - end->t) / (end->t - f->sample->t), (double)(last - end));
        bound = tsm_min(bound, DRIFT_PER_PIECE * pieces);
    }
    return (trial){f->sample, end, {0, 0}, exp(-bound - f->drift), exp(bound - f->drift)};
}

/* Brings the handles' ratio within its bounds by shortening one, which keeps a convex cubic
 * convex. */
static void shorten_to_ratio(trial *t)
{
    t->handles[0] = tsm_min(t->handles[0], t->handles[1] / t->least_ratio);
    t->handles[1] = tsm_min(t->handles[1], t->handles[0] * t->most_ratio);
}

static tsm_cubic cubic_of(const trial *t)
{
    tsm_bezier bezier = tsm_bezier_between(t->start, t->end, t->handles);
    return tsm_cubic_of(&bezier);
}

/* The normal equations for the two handles. */
typedef struct {
    double aa, ab, bb, a, b;
    double square_error;
} equations;

/* Adds a residual, now `error`, that changes by a and b for each unit of the two handles. */
static void add_equation(equations *e, const trial *t, double a, double b, double error,
                         double weight)
{
    double aim = a * t->handles[0] + b * t->handles[1] - error;
    e->aa += weight * a * a;
    e->ab += weight * a * b;
    e->bb += weight * b * b;
    e->a += weight * a * aim;
    e->b += weight * b * aim;
}

/* Counting the error across the curve only is Gauss and Newton's method on the true distance, which
 * takes a few steps where correcting the parameters in turn takes dozens. */
static equations sum_probes(const tsm_track *track, const trial *t, const tsm_cubic *cubic)
{
    equations e = {0};
    const tsm_probe *p = track->probes.at, *last = p + track->probes.count - 1;
    double per_range = 0.5 / (last->t - p->t);
    for (p++; p < last; p++) {
        tsm_point error = tsm_sub(tsm_cubic_at(cubic, p->u), p->at);
        tsm_point along = tsm_cubic_velocity(cubic, p->u);
        double share = (p[1].t - p[-1].t) * per_range, allowance = p->segment.sample->allowance;
        double weight = share / tsm_max(allowance * allowance * tsm_length2(along), DBL_MIN);
        double both = 3 * p->u * (1 - p->u);
        tsm_point a = tsm_scale(t->start->tangent, both * (1 - p->u));
        tsm_point b = tsm_scale(t->end->tangent, -both * p->u);
        add_equation(&e, t, tsm_cross(along, a), tsm_cross(along, b), tsm_cross(along, error),
                     weight);
        add_equation(&e, t, tsm_dot(along, a), tsm_dot(along, b), tsm_dot(along, error),
                     ALONG_WEIGHT * weight);
        e.square_error += share * tsm_length2(error);
    }
    return e;
}

/* Moves the handles towards the solution, within bounds. Returns the larger relative change. */
static double solve_handles(trial *t, const equations *e)
{
    double determinant = tsm_max(e->aa * e->bb - e->ab * e->ab, DBL_MIN), change = 0;
    double next[2] = {(e->a * e->bb - e->b * e->ab) / determinant,
                      (e->b * e->aa - e->a * e->ab) / determinant};
    if (next[1] < t->least_ratio * next[0] || next[1] > t->most_ratio * next[0]) {
        double ratio = next[1] < t->least_ratio * next[0] ? t->least_ratio : t->most_ratio;
        next[0] = (e->a + ratio * e->b) / (e->aa + ratio * (2 * e->ab + ratio * e->bb));
        next[1] = ratio * next[0];
    }
    for (int i = 0; i < 2; i++) {
        double factor = tsm_clamp(next[i] / t->handles[i], 0.6, 1.6);
        change = tsm_max(change, fabs(factor - 1));
        t->handles[i] *= factor;
    }
    shorten_to_ratio(t);
    return change;
}

/* Least squares, from the handles of a circular arc. False if the result is far out. */
static bool fit_handles(tsm_track *track, trial *t)
{
    tsm_point chord = tsm_sub(t->end->at, t->start->at);
    double length = tsm_length(chord), arc[2],
           far = HOPELESS * track->probes.at->segment.sample->reach;
    if (length <= 16 * track->zone->noise)
        return false;
    for (int i = 0; i < 2; i++) {
        double cosine = tsm_dot(chord, (i ? t->end : t->start)->tangent) / length;
        t->handles[i] = arc[i] = 2 * length / (3 * (1 + tsm_max(cosine, -0.3)));
    }
    for (int i = 0; i < MOST_ITERATIONS; i++) {
        tsm_cubic cubic = cubic_of(t);
        tsm_track_match(track, &cubic);
        equations e = sum_probes(track, t, &cubic);
        if (i > 1 && e.square_error > far * far)
            return false;
        add_equation(&e, t, 1 / arc[0], 0, t->handles[0] / arc[0] - 1, ARC_WEIGHT);
        add_equation(&e, t, 0, 1 / arc[1], t->handles[1] / arc[1] - 1, ARC_WEIGHT);
        if (solve_handles(t, &e) < SETTLED)
            break;
    }
    return true;
}

/* The paper's section 2.2. A piece may end bending the other way than the samples do, if it has
 * saved the inflection that it will take to get back. */
static bool keeps_shape(const trial *t, const frontier *f, tsm_bends own, double noise)
{
    tsm_bezier bezier = tsm_bezier_between(t->start, t->end, t->handles);
    tsm_bends curve = {0};
    tsm_bends_add(&curve, f->curve_bend);
    tsm_bends_add_bezier(&curve, &bezier, noise);
    tsm_bends_add(&curve, own.last);
    return tsm_bends_are_among(curve, own);
}

/* The bends of the samples from the frontier to `end`, after those that lead up to it. */
static tsm_bends bends_to(const frontier *f, const tsm_local_sample *end)
{
    tsm_bends own = {0};
    tsm_bends_add(&own, f->curve_bend);
    tsm_bends_add(&own, f->own_bend);
    for (const tsm_local_sample *s = f->sample; s < end; s++)
        tsm_bends_add(&own, s->bend);
    return own;
}

/* Whether the piece is fair and in its share of the zone. */
static bool is_good(tsm_track *track, const trial *t)
{
    tsm_bezier bezier = tsm_bezier_between(t->start, t->end, t->handles);
    if (!tsm_bezier_is_fair(&bezier,
                            track->probes.at[track->probes.count / 2].segment.sample->allowance))
        return false;
    tsm_cubic cubic = tsm_cubic_of(&bezier);
    tsm_track_match(track, &cubic);
    return tsm_track_admits(track, &cubic, TSM_SHARE_PIECE);
}

/* A cubic is convex if its handles end before the tangents meet. Tries the fitted ones cut short,
 * and then the paper's parabola. */
static bool make_convex(tsm_track *track, trial *t, const frontier *f, tsm_bends own)
{
    tsm_point chord = tsm_sub(t->end->at, t->start->at);
    double sine = tsm_cross(t->start->tangent, t->end->tangent);
    const double reach[2] = {tsm_cross(chord, t->end->tangent),
                             tsm_cross(t->start->tangent, chord)};
    if (!(reach[0] * sine > 0 && reach[1] * sine > 0))
        return false;
    for (int is_parabola = 0; is_parabola < 2; is_parabola++) {
        for (int i = 0; i < 2; i++)
            t->handles[i] = is_parabola ? reach[i] / sine * 2 / 3
                                        : tsm_min(t->handles[i], 0.95 * reach[i] / sine);
        shorten_to_ratio(t);
        if (keeps_shape(t, f, own, track->zone->noise) && is_good(track, t))
            return true;
    }
    return false;
}

/* Replaces `best` if there is a piece that reaches `end`. */
static bool try_piece(tsm_local *fit, const frontier *f, const tsm_local_sample *end, trial *best)
{
    tsm_track *track = &fit->track;
    if (tsm_dot(f->sample->tangent, end->tangent) < MOST_TURN ||
        (fit->stretch.periodic && end->t - f->sample->t > MOST_OF_RING * track->length))
        return false;
    trial t = trial_to(fit, f, end);
    tsm_track_place_probes(track, t.start->t, end->t);
    if (!fit_handles(track, &t))
        return false;
    tsm_bends own = bends_to(f, end);
    if (!(keeps_shape(&t, f, own, track->zone->noise) ? is_good(track, &t)
                                                      : make_convex(track, &t, f, own)))
        return false;
    *best = t;
    return true;
}

/* The step to the next sample is always there to fall back on. From it the search doubles and then
 * bisects. A longer piece may do where a shorter does not, so it looks a little past a failure. */
static tsm_status find_piece(tsm_local *fit, const frontier *f, size_t most, trial *best)
{
    static const double past[] = {1.12, 1.25, 1.5};
    *best = trial_to(fit, f, f->sample + 1);
    memcpy(best->handles, f->sample->handles, sizeof best->handles);
    shorten_to_ratio(best);
    size_t good = 1, bad = most + 1, looks = 0, tried = 0;
    tsm_status status = TSM_OK;
    while (status == TSM_OK && good < most) {
        if (bad > good + 1)
            tried =
                bad > most ? (size_t)tsm_min(3.0 * (double)good, (double)most) : (good + bad) / 2;
        else if (looks < sizeof past / sizeof *past &&
                 tsm_max((double)tried, (double)bad) < (double)most)
            tried = (size_t)tsm_clamp(past[looks++] * (double)good,
                                      tsm_max((double)tried, (double)bad) + 1, (double)most);
        else
            break;
        if (try_piece(fit, f, f->sample + tried, best)) {
            good = tried;
            bad = bad > good ? bad : most + 1;
            looks = 0;
        } else if (tried < bad) {
            bad = tried;
        }
        status = tsm_track_poll(&fit->track);
    }
    return status;
}

/* Appends the piece, and moves the frontier to its end. */
static bool take_piece(tsm_local *fit, frontier *f, const trial *t)
{
    tsm_local_piece piece = {.bezier = tsm_bezier_between(t->start, t->end, t->handles),
                             .from = t->start->t,
                             .to = t->end->t,
                             .interval = 3 * t->handles[0] / exp(f->drift),
                             .is_run = t->start->starts_run};
    tsm_cubic cubic = tsm_cubic_of(&piece.bezier);
    tsm_track_place_probes(&fit->track, piece.from, piece.to);
    tsm_track_match(&fit->track, &cubic);
    piece.error = tsm_track_error(&fit->track, &cubic);
    tsm_bends curve = {.last = f->curve_bend};
    tsm_bends_add_bezier(&curve, &piece.bezier, fit->track.zone->noise);
    *f = (frontier){t->end, f->drift + log(t->handles[1] / t->handles[0]), curve.last,
                    bends_to(f, t->end).last};
    return TSM_PUSH(fit->pieces, piece);
}

/* The last fit's joints are kept where it had no fault, so that the same pieces come out there. */
static void mark_joints(tsm_local *fit)
{
    tsm_local_sample *s = fit->samples.at, *last = s + fit->samples.count - 1;
    for (size_t i = 0; i < fit->joints.count; i++) {
        while (s < last && s->t < fit->joints.at[i])
            s++;
        s->is_joint |= s->t == fit->joints.at[i];
    }
    last->is_joint = true;
}

tsm_status tsm_local_fit_pieces(tsm_local *fit)
{
    mark_joints(fit);
    frontier f = {.sample = fit->samples.at};
    const tsm_local_sample *joint = f.sample, *last = f.sample + fit->samples.count - 1;
    tsm_status status = TSM_OK;
    fit->pieces.count = 0;
    while (f.sample < last && status == TSM_OK) {
        bool is_at_joint = joint == f.sample;
        while (joint == f.sample || !joint->is_joint)
            joint++;
        size_t most = (size_t)(joint - f.sample);
        trial best;
        if (!(is_at_joint && fit->joints.count && most > 1 && try_piece(fit, &f, joint, &best)))
            status = find_piece(fit, &f, most, &best);
        if (status == TSM_OK)
            status = take_piece(fit, &f, &best) ? tsm_track_poll(&fit->track) : TSM_ERROR_MEMORY;
    }
    return status;
}
