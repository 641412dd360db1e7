/* <math.h>, with the same bits on every system. The core includes this in its place.
 *
 * IEEE 754 fixes the results of + - * / and sqrt(), and floor(), fmod(), ldexp() and their like are
 * exact. But each C library rounds sin() or log() in its own way, and one last bit can change where
 * a knot goes. So those names stand here for functions that use only the fixed operations.
 * tests/unit/test_maths.c holds them to 4 units in the last place.
 *
 * The compiler must round each operation by itself: -ffp-contract=off.
 */
#ifndef TSM_MATHS_H
#define TSM_MATHS_H

#include <float.h>
#include <math.h>

#if defined __FAST_MATH__ || FLT_EVAL_METHOD == 2
#error "exact arithmetic needs plain doubles: no -ffast-math, and on 32-bit x86 -msse2 -mfpmath=sse"
#endif

#ifndef M_PI
#define M_PI 3.14159265358979323846
#endif

/* Beyond a million radians these three lose accuracy. */
double tsm_sin(double x);
double tsm_cos(double x);
double tsm_tan(double x);

double tsm_asin(double x);
double tsm_acos(double x);
double tsm_atan2(double y, double x);
double tsm_hypot(double x, double y);
double tsm_exp(double x);
double tsm_log(double x);
double tsm_log1p(double x);

/* Exact at the powers of ten from 1e-22 to 1e22. */
double tsm_log10(double x);

/* The error grows with y. A whole y only multiplies, so 10 to the 22nd is still exact. */
double tsm_pow(double x, double y);

#define sin(x) tsm_sin(x)
#define cos(x) tsm_cos(x)
#define tan(x) tsm_tan(x)
#define asin(x) tsm_asin(x)
#define acos(x) tsm_acos(x)
#define atan(x) tsm_atan2(x, 1)
#define atan2(y, x) tsm_atan2(y, x)
#define hypot(x, y) tsm_hypot(x, y)
#define exp(x) tsm_exp(x)
#define log(x) tsm_log(x)
#define log1p(x) tsm_log1p(x)
#define log10(x) tsm_log10(x)
#define pow(x, y) tsm_pow(x, y)

/* What rounding takes from a * b, exactly unless that underflows or a factor passes 1e299. This is
 * Dekker's product, of halves of 26 bits: fma() would do, but MinGW's is not exact. */
static inline double tsm_lost_in_product(double a, double b)
{
    double a_split = (0x1p27 + 1) * a, a_high = a_split - (a_split - a), a_low = a - a_high;
    double b_split = (0x1p27 + 1) * b, b_high = b_split - (b_split - b), b_low = b - b_high;
    return ((a_high * b_high - a * b) + a_high * b_low + a_low * b_high) + a_low * b_low;
}

#endif
