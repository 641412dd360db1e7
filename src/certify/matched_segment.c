/* With P = P(u), Q = Q(u) and a point X(v) of the other segment,
 *
 *     f(u, v) = |X - Q|^2 - |P - Q|^2 = (X - P) . (X - M),    where M = 2 Q - P.
 *
 * All three points move linearly, so f is a quadratic on the unit square, and its least value is on
 * the square's boundary or at its one stationary point.
 */
#include "certify/checks.h"
#include "geom/predicates.h"

/* Well above the error of the few dozen operations that go into f. */
#define ROUNDING (128 * DBL_EPSILON)

enum { MOST_HALVINGS = 200 };

/* uu u^2 + uv u v + vv v^2 + u u + v v + one */
typedef struct {
    double uu, uv, vv, u, v, one;
} quadratic;

/* The least of a x^2 + b x + c for x from 0 to 1. */
static double least_on_side(double a, double b, double c)
{
    if (b < 0 && -b < 2 * a)
        return c - b * b / (4 * a);
    return tsm_min(c, a + b + c);
}

/* For each u the best v is linear in u while it is inside the square. Along that valley f is a
 * quadratic in u alone, whose least value is taken at a point, not from a formula that would divide
 * by a determinant near zero. */
static double least_in_valley(const quadratic *f)
{
    if (f->vv <= 0)
        return INFINITY;
    double v0 = -f->v / (2 * f->vv), drift = -f->uv / (2 * f->vv);
    double a = f->uu + f->uv * drift / 2, b = f->u + f->uv * v0;
    if (!(b < 0 && -b < 2 * a))
        return INFINITY;
    double u = -b / (2 * a), v = tsm_clamp(v0 + drift * u, 0, 1);
    return (f->uu * u + f->uv * v + f->u) * u + (f->vv * v + f->v) * v + f->one;
}

static double least_on_square(const quadratic *f)
{
    double along_u = tsm_min(least_on_side(f->uu, f->u, f->one),
                             least_on_side(f->uu, f->u + f->uv, f->one + f->v + f->vv));
    double along_v = tsm_min(least_on_side(f->vv, f->v, f->one),
                             least_on_side(f->vv, f->v + f->uv, f->one + f->u + f->uu));
    return tsm_min(tsm_min(along_u, along_v), least_in_valley(f));
}

/* When P, Q and X all leave one junction, f has only its terms of degree two. It is then positive
 * in the whole quadrant, or not, however short the matched segment: a test of directions alone. */
static bool directions_clear(const tsm_matched_segment *matched, tsm_point p, tsm_point m,
                             tsm_point e)
{
    double size = tsm_max(tsm_magnitude(p), tsm_magnitude(m));
    double margin = ROUNDING * size * (size + matched->extent);
    double uu = tsm_dot(p, m), toward = tsm_max(tsm_dot(e, tsm_add(p, m)), 0);
    return toward * toward < 4 * (uu - margin) * tsm_length2(e);
}

/* A curved Q(u) is within 4 u sagittas of the straight one, and M twice that. As f is linear in M,
 * it is enough to test the corners of a square around it. */
static bool cone_clears(const tsm_matched_segment *matched, tsm_point p, tsm_point m, tsm_point e)
{
    double r = 8 * matched->sagitta;
    for (int i = 0; i < (r > 0 ? 4 : 1); i++)
        if (!directions_clear(matched, p, tsm_add(m, (tsm_point){i & 1 ? r : -r, i & 2 ? r : -r}),
                              e))
            return false;
    return true;
}

bool tsm_matched_segment_clears(const tsm_matched_segment *matched, tsm_point a, tsm_point b)
{
    const tsm_point *p = matched->p, *q = matched->q;
    tsm_point dp = tsm_sub(p[1], p[0]);
    tsm_point dm = tsm_sub(tsm_scale(tsm_sub(q[1], q[0]), 2), dp), e = tsm_sub(b, a);
    bool at_a = matched->junction && tsm_same(a, *matched->junction);
    if (at_a || (matched->junction && tsm_same(b, *matched->junction)))
        return cone_clears(matched, dp, dm, at_a ? e : tsm_scale(e, -1));
    if (matched->sagitta > 0)
        return tsm_matched_segment_keeps_gap(matched, (tsm_point[]){a, b}, 0);

    tsm_point w = tsm_sub(tsm_sub(a, matched->origin), p[0]);
    tsm_point z = tsm_add_scaled(w, tsm_sub(q[0], p[0]), -2);
    quadratic f = {.uu = tsm_dot(dp, dm),
                   .uv = -tsm_dot(e, tsm_add(dp, dm)),
                   .vv = tsm_length2(e),
                   .u = -tsm_dot(w, dm) - tsm_dot(z, dp),
                   .v = tsm_dot(e, tsm_add(w, z)),
                   .one = tsm_dot(w, z)};
    double size = tsm_max(tsm_magnitude(w), tsm_magnitude(z)) + tsm_magnitude(e) +
                  tsm_max(tsm_magnitude(dp), tsm_magnitude(dm));
    return least_on_square(&f) > ROUNDING * size * (size + matched->extent);
}

/* Whether the least distance from Q to the segment exceeds the longest leash by the gap. Where it
 * does not, the halves are tried, up to the budget. */
static bool part_keeps_gap(const tsm_point p[2], const tsm_point q[2], const tsm_point segment[2],
                           double gap, int *budget)
{
    double leash[2] = {tsm_distance(p[0], q[0]), tsm_distance(p[1], q[1])};
    if (sqrt(tsm_segments_distance2(q, segment)) > tsm_max(leash[0], leash[1]) + gap)
        return true;
    tsm_point p_mid = tsm_lerp(p[0], p[1], 0.5), q_mid = tsm_lerp(q[0], q[1], 0.5);
    double at_mid = sqrt(tsm_segment_distance2(q_mid, segment[0], segment[1]));
    if (--*budget < 0 || at_mid <= tsm_distance(p_mid, q_mid) + gap)
        return false;
    return part_keeps_gap((tsm_point[]){p[0], p_mid}, (tsm_point[]){q[0], q_mid}, segment, gap,
                          budget) &&
           part_keeps_gap((tsm_point[]){p_mid, p[1]}, (tsm_point[]){q_mid, q[1]}, segment, gap,
                          budget);
}

bool tsm_matched_segment_keeps_gap(const tsm_matched_segment *matched, const tsm_point segment[2],
                                   double gap)
{
    const tsm_point local[2] = {tsm_sub(segment[0], matched->origin),
                                tsm_sub(segment[1], matched->origin)};
    double size = matched->extent + tsm_magnitude(local[0]) + tsm_magnitude(local[1]);
    int budget = MOST_HALVINGS;
    return part_keeps_gap(matched->p, matched->q, local,
                          gap + 2 * matched->sagitta + ROUNDING * size, &budget);
}
