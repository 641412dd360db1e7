#include "inflections.h"

enum { SAMPLES_PER_SPAN = 48 };

/* A bend counts once it takes the span this many rounding errors off its tangent. */
#define LEAST_BEND 2e4

typedef struct {
    long double x, y;
} vector;

typedef struct {
    int first, last, changes;
} signs;

static void note_sign(signs *seen, long double value, long double least)
{
    if (fabsl(value) <= least)
        return;
    int sign = value > 0 ? 1 : -1;
    seen->changes += seen->last == -sign;
    seen->last = sign;
    if (!seen->first)
        seen->first = sign;
}

int line_inflections(const tsm_point *points, size_t count)
{
    bool closed = tsm_same(points[0], points[count - 1]);
    signs seen = {0};
    for (size_t i = 1; i < (closed ? count : count - 1); i++) {
        tsm_point a = points[i - 1], b = points[i], c = points[i + 1 < count ? i + 1 : 1];
        note_sign(&seen,
                  ((long double)b.x - a.x) * ((long double)c.y - b.y) -
                      ((long double)b.y - a.y) * ((long double)c.x - b.x),
                  0);
    }
    return seen.changes + (closed && seen.first != seen.last);
}

static vector slope(vector from, vector to, long double run)
{
    return (vector){(to.x - from.x) / run, (to.y - from.y) / run};
}

static vector blend(vector a, vector b, long double from, long double to, long double t)
{
    long double share = (t - from) / (to - from);
    return (vector){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

/* De Boor's algorithm on the first and second derivative, for the span from k[3] to k[4]. */
static void note_span(signs *seen, const double *k, const double *xy)
{
    vector c[4], d1[3], d2[2];
    long double size = 0, length = (long double)k[4] - k[3];
    for (size_t i = 0; i < 4; i++) {
        c[i] = (vector){xy[2 * i], xy[2 * i + 1]};
        size = fmaxl(size, fabsl(c[i].x) + fabsl(c[i].y));
    }
    for (int i = 0; i < 3; i++)
        d1[i] = slope(c[i], c[i + 1], ((long double)k[i + 4] - k[i + 1]) / 3);
    for (int i = 0; i < 2; i++)
        d2[i] = slope(d1[i], d1[i + 1], ((long double)k[i + 4] - k[i + 2]) / 2);
    for (int i = 0; i <= SAMPLES_PER_SPAN; i++) {
        long double t = k[3] + length * i / SAMPLES_PER_SPAN;
        vector v = blend(blend(d1[0], d1[1], k[2], k[4], t), blend(d1[1], d1[2], k[3], k[5], t),
                         k[3], k[4], t);
        vector a = blend(d2[0], d2[1], k[3], k[4], t);
        note_sign(seen, (v.x * a.y - v.y * a.x) * length * length,
                  LEAST_BEND * DBL_EPSILON * size * (fabsl(v.x) + fabsl(v.y)));
    }
}

int job_inflections(tsm_job *job)
{
    int total = 0;
    for (size_t edge = 0; edge < (size_t)tsm_job_figure(job, "edges"); edge++) {
        for (size_t i = 0; i < tsm_job_spline_count(job, edge); i++) {
            unsigned degree;
            size_t count;
            const double *knots, *controls;
            if (tsm_job_spline(job, edge, i, &degree, &count, &knots, &controls) != TSM_OK ||
                degree != 3)
                continue;
            signs seen = {0};
            for (size_t span = 0; span + 3 < count; span++)
                note_span(&seen, knots + span, controls + 2 * span);
            total += seen.changes + (knots[0] < knots[3] && seen.first != seen.last);
        }
    }
    return total;
}
