#include "harness.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A check in a loop can fail thousands of times, and the first few say all there is to say. */
enum { MOST_MESSAGES_PER_CASE = 10 };

static struct {
    int cases, failed_cases;
    size_t checks, failed_checks; /* of the case that is running */
} stats;

static bool begin_case(const char *name)
{
    const char *only = getenv("TEST_ONLY");
    stats.checks = stats.failed_checks = 0;
    return !only || strstr(name, only);
}

static void end_case(const char *name)
{
    if (stats.checks == 0)
        test_note("the case checked nothing");
    bool passed = stats.checks > 0 && stats.failed_checks == 0;
    stats.failed_cases += !passed;
    printf("%s %d - %s\n", passed ? "ok" : "not ok", ++stats.cases, name);
    fflush(stdout); /* a crash in the next case must not take this line with it */
}

void test_run(const char *name, void (*function)(void))
{
    if (!begin_case(name))
        return;
    function();
    end_case(name);
}

void test_run_with(const char *name, void (*function)(const void *row), const void *row)
{
    if (!begin_case(name))
        return;
    function(row);
    end_case(name);
}

int test_finish(void)
{
    printf("1..%d\n", stats.cases);
    return stats.failed_cases ? EXIT_FAILURE : EXIT_SUCCESS;
}

static void finish_comment(const char *format, va_list arguments)
{
    vprintf(format, arguments);
    putchar('\n');
    fflush(stdout);
}

void test_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    fputs("# ", stdout);
    finish_comment(format, arguments);
    va_end(arguments);
}

void test_fail(const char *file, int line, const char *format, ...)
{
    if (++stats.failed_checks > MOST_MESSAGES_PER_CASE)
        return;
    va_list arguments;
    va_start(arguments, format);
    printf("# %s:%d: ", file, line);
    finish_comment(format, arguments);
    va_end(arguments);
}

void test_count_check(void)
{
    stats.checks++;
}

bool test_check_near(const char *file, int line, const char *what, double actual, double expected,
                     double margin)
{
    bool held = fabs(actual - expected) <= margin; /* false for NaN */
    if (!held)
        test_fail(file, line, "%s is %.17g, not %.17g within %g", what, actual, expected, margin);
    return test_checked(held);
}

/* SplitMix64: any state is a good one, so consecutive seeds give unrelated streams. */
uint64_t test_rng_next(test_rng *rng)
{
    uint64_t z = rng->state += UINT64_C(0x9e3779b97f4a7c15);
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

int test_rng_int(test_rng *rng, int low, int high)
{
    return low + (int)(test_rng_next(rng) % (uint64_t)(high - low + 1));
}

double test_rng_real(test_rng *rng, double low, double high)
{
    return low + (high - low) * ldexp((double)(test_rng_next(rng) >> 11), -53);
}

bool test_rng_chance(test_rng *rng, double probability)
{
    return test_rng_real(rng, 0, 1) < probability;
}
