/* The core's own elementary functions, against the C library's in long double. */
#include "base/maths.h"
#include "harness.h"

enum { TRIALS = 20000, MOST_ULPS = 4 };

typedef struct {
    const char *name;
    double (*own)(double);
    long double (*oracle)(long double);
    double low, high;
} function;

static const function FUNCTIONS[] = {
    {"sin", tsm_sin, sinl, -20, 20},      {"cos", tsm_cos, cosl, -20, 20},
    {"tan", tsm_tan, tanl, -2, 2},        {"asin", tsm_asin, asinl, -1, 1},
    {"acos", tsm_acos, acosl, -1, 1},     {"exp", tsm_exp, expl, -700, 700},
    {"log", tsm_log, logl, 0, 1e6},       {"log1p", tsm_log1p, log1pl, -1, 9},
    {"log10", tsm_log10, log10l, 0, 1e6},
};

static bool is_close(double actual, long double expected, double ulps)
{
    double rounded = (double)expected;
    if (!isfinite(rounded) || rounded == 0)
        return isnan(rounded) ? isnan(actual) : actual == rounded;
    return fabsl(actual - expected) <= ulps * (nextafter(fabs(rounded), INFINITY) - fabs(rounded));
}

/* Half are spread evenly, and the rest over many sizes. */
static double pick(test_rng *rng, double low, double high)
{
    double x = test_rng_real(rng, low, high);
    return test_rng_chance(rng, 0.5) ? x : ldexp(x, -test_rng_int(rng, 0, 60));
}

static void check_function(const void *row)
{
    static const double special[] = {0, 1, -1, 2, 0.5, DBL_MIN, INFINITY, -INFINITY, NAN};
    const function *f = row;
    test_rng rng = {1};
    for (size_t i = 0; i < TRIALS; i++) {
        double x = i < COUNT_OF(special) ? special[i] : pick(&rng, f->low, f->high);
#ifdef __MINGW32__ /* its sinl() and cosl() know too few digits of pi to be right near their zeros \
                    */
        if (fabs(x) > 1 && fabsl(sinl(2 * x)) < 0.01)
            continue;
#endif
        CHECK_MSG(is_close(f->own(x), f->oracle(x), MOST_ULPS), "of %a is %a", x, f->own(x));
    }
}

static void check_pair(double x, double y)
{
    CHECK_MSG(is_close(atan2(y, x), atan2l(y, x), MOST_ULPS), "atan2(%a, %a)", y, x);
    CHECK_MSG(is_close(hypot(x, y), hypotl(x, y), MOST_ULPS), "hypot(%a, %a)", x, y);
}

static void atan2_and_hypot(void)
{
    static const double special[] = {0, -0., 1, -1, 1e-300, -1e300, INFINITY, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(special); i++)
        for (size_t j = 0; j < COUNT_OF(special); j++)
            check_pair(special[i], special[j]);
    test_rng rng = {2};
    for (int i = 0; i < TRIALS; i++) {
        double x = pick(&rng, -9, 9);
        check_pair(x, pick(&rng, -9, 9));
    }
    CHECK(atan2(1, 1) == M_PI / 4 && atan2(1, 0) == M_PI / 2 && atan2(-0., -1) == -M_PI);
}

/* A path gives the same bits in either direction only if these hold. */
static void mirrored_angles_give_mirrored_bits(void)
{
    test_rng rng = {3};
    for (int i = 0; i < TRIALS; i++) {
        double x = pick(&rng, -9, 9), y = pick(&rng, -9, 9);
        CHECK(sin(-x) == -sin(x) && cos(-x) == cos(x) && atan2(-y, x) == -atan2(y, x));
    }
}

static void powers(void)
{
    double power = 1;
    for (int i = 0; i <= 22; i++) {
        CHECK(pow(10, i) == power && pow(10, -i) == 1 / power && log10(power) == i &&
              log10(1 / power) == -i);
        power *= 10;
    }
    CHECK(pow(-2, 3) == -8 && pow(0, 0) == 1 && pow(0, 0.5) == 0 && isnan(pow(-1, 0.5)));
    test_rng rng = {4};
    for (int i = 0; i < TRIALS; i++) {
        double x = test_rng_real(&rng, 0.5, 2), y = test_rng_int(&rng, -400, 400) / 4.0;
        CHECK_MSG(is_close(pow(x, y), powl(x, y), MOST_ULPS + 3 * fabs(y)), "pow(%a, %g)", x, y);
    }
}

static void the_error_of_a_product_is_exact(void)
{
    __extension__ typedef __int128 wide;
    test_rng rng = {5};
    for (int i = 0; i < 10 * TRIALS; i++) {
        int64_t a = (int64_t)test_rng_next(&rng) / 1024, b = (int64_t)test_rng_next(&rng) / 1024;
        int shift = test_rng_int(&rng, -400, 400);
        double lost = (double)(int64_t)((wide)a * b - (wide)((double)a * (double)b));
        CHECK(tsm_lost_in_product(ldexp((double)a, shift), (double)b) == ldexp(lost, shift));
    }
}

int main(void)
{
    for (size_t i = 0; i < COUNT_OF(FUNCTIONS); i++)
        test_run_with(FUNCTIONS[i].name, check_function, &FUNCTIONS[i]);
    RUN(atan2_and_hypot);
    RUN(mirrored_angles_give_mirrored_bits);
    RUN(powers);
    RUN(the_error_of_a_product_is_exact);
    return test_finish();
}
