/* Each function brings its argument near zero, and sums the Taylor series there until the next term
 * is below the last place. */
#include "base/maths.h"

#include <stdbool.h>
#include <stddef.h>

/* Constants in parts. All but the last part have 33 bits at most, so their multiples are exact. */
static const double QUARTER_TURN[] = {0x1.921fb544p0, 0x1.0b4611a6p-34, 0x1.3198a2e037073p-69};
static const double LOG_2[] = {0x1.62e42feep-1, 0x1.a39ef35793c76p-33};

#define POLYNOMIAL(terms, x) polynomial(terms, sizeof(terms) / sizeof *(terms), x)

/* The even and the odd terms are summed side by side, which halves the wait. `count` is even. */
static inline double polynomial(const double *terms, size_t count, double x)
{
    double even = terms[count - 2], odd = terms[count - 1];
    for (size_t i = count - 2; i > 0; i -= 2) {
        even = terms[i - 2] + x * x * even;
        odd = terms[i - 1] + x * x * odd;
    }
    return even + x * odd;
}

static int nearest_whole(double x)
{
    return (int)(x + copysign(0.5, x));
}

/* ---- Angles ---- */

/* These two are for up to an eighth of a turn either way. */
static double small_sin(double x)
{
    static const double terms[] = {
        -1. / 6,        1. / 120,        -1. / 5040,          1. / 362880,
        -1. / 39916800, 1. / 6227020800, -1. / 1307674368000, 1. / 355687428096000};
    return x + x * x * x * POLYNOMIAL(terms, x * x);
}

static double small_cos(double x)
{
    static const double terms[] = {
        -1. / 2,       1. / 24,        -1. / 720,         1. / 40320,
        -1. / 3628800, 1. / 479001600, -1. / 87178291200, 1. / 20922789888000};
    return 1 + x * x * POLYNOMIAL(terms, x * x);
}

/* The sine of x plus some quarter turns. */
static double shifted_sin(double x, unsigned quarters)
{
    if (!(fabs(x) <= 1e6))
        x = fmod(x, 2 * M_PI);
    if (isnan(x))
        return x;
    int k = nearest_whole(x * (2 / M_PI));
    double rest = x - k * QUARTER_TURN[0] - k * QUARTER_TURN[1] - k * QUARTER_TURN[2];
    quarters += (unsigned)k;
    double value = quarters & 1 ? small_cos(rest) : small_sin(rest);
    return quarters & 2 ? -value : value;
}

double tsm_sin(double x)
{
    return shifted_sin(x, 0);
}

double tsm_cos(double x)
{
    return shifted_sin(x, 1);
}

double tsm_tan(double x)
{
    return tsm_sin(x) / tsm_cos(x);
}

/* For x from 0 to 1: atan(x) = atan(c) + atan((x - c) / (1 + x c)), with c the eighth below x. */
static double small_atan(double x)
{
    static const double of_eighths[] = {0,
                                        0.12435499454676144,
                                        0.24497866312686414,
                                        0.35877067027057225,
                                        0.4636476090008061,
                                        0.5585993153435624,
                                        0.6435011087932844,
                                        0.7188299996216245,
                                        0.7853981633974483};
    static const double terms[] = {-1. / 3,  1. / 5,  -1. / 7,  1. / 9,
                                   -1. / 11, 1. / 13, -1. / 15, 1. / 17};
    int eighths = (int)(8 * x);
    double c = eighths / 8.0, t = eighths ? (x - c) / (1 + x * c) : x;
    return of_eighths[eighths] + (t + t * t * t * POLYNOMIAL(terms, t * t));
}

double tsm_atan2(double y, double x)
{
    if (isnan(x) || isnan(y))
        return NAN;
    double run = fabs(x), rise = fabs(y);
    bool is_steep = rise > run;
    double least = is_steep ? run : rise, most = is_steep ? rise : run;
    double angle = small_atan(least < most ? least / most : most > 0);
    angle = is_steep ? M_PI / 2 - angle : angle;
    return copysign(signbit(x) ? M_PI - angle : angle, y);
}

double tsm_asin(double x)
{
    return tsm_atan2(x, sqrt((1 - x) * (1 + x)));
}

double tsm_acos(double x)
{
    return tsm_atan2(sqrt((1 - x) * (1 + x)), x);
}

/* The scale is a power of two that keeps the squares in range. */
double tsm_hypot(double x, double y)
{
    double size = fabs(x) + fabs(y), scale = size > 1e150 ? 0x1p-600 : size < 1e-140 ? 0x1p600 : 1;
    x *= scale;
    y *= scale;
    return sqrt(x * x + y * y) / scale;
}

/* ---- Powers ---- */

double tsm_exp(double x)
{
    static const double terms[] = {1. / 2,       1. / 6,        1. / 24,        1. / 120,
                                   1. / 720,     1. / 5040,     1. / 40320,     1. / 362880,
                                   1. / 3628800, 1. / 39916800, 1. / 479001600, 1. / 6227020800};
    if (!(fabs(x) < 750))
        return x < 0 ? 0 : x * INFINITY;
    int k = nearest_whole(x / LOG_2[0]);
    double rest = x - k * LOG_2[0] - k * LOG_2[1];
    return ldexp(1 + (rest + rest * rest * POLYNOMIAL(terms, rest)), k);
}

/* With x = m 2^k and m near 1, log(m) = 2 atanh((m - 1) / (m + 1)). */
double tsm_log(double x)
{
    static const double terms[] = {1. / 3,  1. / 5,  1. / 7,  1. / 9,  1. / 11,
                                   1. / 13, 1. / 15, 1. / 17, 1. / 19, 1. / 21};
    if (!(x > 0 && x < INFINITY))
        return x == 0 ? -INFINITY : x > 0 ? x : NAN;
    int k;
    double m = frexp(x, &k);
    if (m * m < 0.5) {
        m *= 2;
        k--;
    }
    double t = (m - 1) / (m + 1);
    return k * LOG_2[0] + (2 * t + (2 * t * t * t * POLYNOMIAL(terms, t * t) + k * LOG_2[1]));
}

/* The last term puts back what rounding took from the sum. */
double tsm_log1p(double x)
{
    double sum = 1 + x;
    return tsm_log(sum) + (sum > 0 && sum < INFINITY ? (x - (sum - 1)) / sum : 0);
}

double tsm_log10(double x)
{
    double value = tsm_log(x) / 2.302585092994045684, whole = round(value);
    return tsm_pow(10, whole) == x ? whole : value;
}

double tsm_pow(double x, double y)
{
    if (!(fabs(y) < 1e9) || y != (int)y)
        return tsm_exp(y * tsm_log(x));
    double power = 1;
    for (unsigned bits = (unsigned)fabs(y); bits; bits /= 2) {
        power *= bits & 1 ? x : 1;
        x *= x;
    }
    return y < 0 ? 1 / power : power;
}
