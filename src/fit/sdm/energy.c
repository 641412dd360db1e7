#include "fit/sdm/energy.h"

/* The length, in spans, below which the curve is faired. That also keeps its speed steady. On a
 * fine patch it is less, or the fairing alone would pull the curve out of its limits. */
#define FAIR_IN_SPANS 0.25
#define FAIR_BY_FINENESS 0.2

/* A bend is ignored below the first ratio, and pushes no harder above the second. */
#define GENTLE_BEND 0.5
#define HARD_BEND 1.2

/* Newton's step for a fourth power, in the logarithm. */
#define BEND_STEP (1.0 / 3)

/* Adds the integral of |C''|^2 over the span. */
static void add_fairing(tsm_energy *e, const tsm_cubic *cubic, double weight)
{
    static const double bending[2][2] = {{4, 6}, {6, 12}};
    for (int i = 2; i < 4; i++)
        for (int j = 2; j < 4; j++) {
            double quadratic = weight * bending[i - 2][j - 2];
            e->quadratic[i][j] += quadratic;
            e->quadratic[i + 4][j + 4] += quadratic;
            e->linear[i] -= quadratic * cubic->c[j].x;
            e->linear[i + 4] -= quadratic * cubic->c[j].y;
        }
}

const tsm_data_point *tsm_energy_start(tsm_energy *e, const tsm_patch *patch, int span,
                                       const tsm_cubic *cubic, const tsm_data_point *point)
{
    double xx[7] = {0}, xy[7] = {0}, yy[7] = {0}, per_length = 1 / tsm_patch_length(patch, span);
    double mass = 0;
    memset(e->linear, 0, sizeof e->linear);
    const tsm_data_point *end = patch->points.at + patch->points.count;
    for (; point < end && point->t <= patch->knots[span + 1]; point++) {
        double u = (point->t - patch->knots[span]) * per_length, power = point->weight;
        tsm_point off = tsm_sub(point->at, tsm_cubic_at(cubic, u));
        double x = point->xx * off.x + point->xy * off.y, y = point->xy * off.x + point->yy * off.y;
#pragma GCC unroll 7
        for (int k = 0; k < 7; k++) {
            xx[k] += power * point->xx;
            xy[k] += power * point->xy;
            yy[k] += power * point->yy;
            if (k < 4) {
                e->linear[k] += power * x;
                e->linear[k + 4] += power * y;
            }
            power *= u;
        }
        mass += point->per_limit * point->per_limit;
    }
    for (int i = 0; i < 4; i++)
        for (int j = 0; j < 4; j++) {
            e->quadratic[i][j] = xx[i + j];
            e->quadratic[i][j + 4] = e->quadratic[i + 4][j] = xy[i + j];
            e->quadratic[i + 4][j + 4] = yy[i + j];
        }
    double fair2 = tsm_min(FAIR_IN_SPANS * FAIR_IN_SPANS, FAIR_BY_FINENESS * patch->fineness);
    add_fairing(e, cubic, patch->fairing * mass * fair2 * fair2);
    return point;
}

/* `slope` is the gradient of the logarithm of the curvature. */
void tsm_energy_add_bend(tsm_energy *e, const tsm_cubic *cubic, const tsm_sharpest_bend *bend)
{
    if (bend->ratio < GENTLE_BEND)
        return;
    double u = bend->u, slope[8];
    tsm_point v = tsm_cubic_velocity(cubic, u), a = tsm_cubic_acceleration(cubic, u);
    double per_cross = 1 / tsm_cross(v, a), per_speed2 = 3 / tsm_length2(v);
    const double first[4] = {0, 1, 2 * u, 3 * u * u}, second[4] = {0, 0, 2, 6 * u};
    for (int k = 0; k < 4; k++) {
        slope[k] = (first[k] * a.y - second[k] * v.y) * per_cross - first[k] * v.x * per_speed2;
        slope[k + 4] = (second[k] * v.x - first[k] * a.x) * per_cross - first[k] * v.y * per_speed2;
    }
    double ratio = tsm_min(bend->ratio, HARD_BEND),
           weight = bend->weight * ratio * ratio * ratio * ratio;
    for (int i = 0; i < 8; i++) {
        e->linear[i] -= weight * slope[i] * BEND_STEP;
        for (int j = 0; j < 8; j++)
            e->quadratic[i][j] += weight * slope[i] * slope[j];
    }
}
