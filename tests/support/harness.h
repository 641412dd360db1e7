/* The harness of the C tests: named cases, checks, TAP output and seeded random numbers.
 *
 *     static void sum_of_nothing_is_zero(void)
 *     {
 *         CHECK(sum(NULL, 0) == 0);
 *         CHECK_MSG(sum(NULL, 0) == 0, "got %d", sum(NULL, 0));
 *     }
 *
 *     int main(void)
 *     {
 *         RUN(sum_of_nothing_is_zero);
 *         return test_finish();
 *     }
 *
 * A failed check marks the case and goes on; it yields false, so a case can leave early with
 * `if (!CHECK(...)) return;`. Checks belong to the main thread. A case that checks nothing fails.
 * With TEST_ONLY=word in the environment, only the cases with that word in their name run.
 */
#ifndef TSM_TESTS_HARNESS_H
#define TSM_TESTS_HARNESS_H

#include "base/system/system.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* ---- Cases ---- */

#define RUN(function) test_run(#function, function)

/* Runs one case, and prints its line of TAP. */
void test_run(const char *name, void (*function)(void));

/* Runs one row of a table of cases. */
void test_run_with(const char *name, void (*function)(const void *row), const void *row);

/* Prints the plan and gives the exit status of the program. */
int test_finish(void);

/* ---- Checks ---- */

/* The message's arguments are evaluated only on failure, and after the condition. */
#define CHECK_MSG(condition, ...)                                                                  \
    test_checked((condition) || (test_fail(__FILE__, __LINE__, __VA_ARGS__), false))

#define CHECK(condition) CHECK_MSG(condition, "%s", #condition)

#define CHECK_NEAR(actual, expected, margin)                                                       \
    test_check_near(__FILE__, __LINE__, #actual, actual, expected, margin)

/* Prints a TAP comment. */
void test_note(const char *format, ...) TSM_PRINTF(1, 2);

/* The machinery behind the macros. */
void test_fail(const char *file, int line, const char *format, ...) TSM_PRINTF(3, 4);
bool test_check_near(const char *file, int line, const char *what, double actual, double expected,
                     double margin);
void test_count_check(void);

/* Inline so that a static analyser sees a check yield its condition. */
static inline bool test_checked(bool held)
{
    test_count_check();
    return held;
}

/* ---- Random numbers ---- */

/* The same seed gives the same numbers on every machine. Start one as `test_rng rng = {seed};`. */
typedef struct {
    uint64_t state;
} test_rng;

/* The next 64 random bits. */
uint64_t test_rng_next(test_rng *rng);

/* From `low` to `high`, both included. */
int test_rng_int(test_rng *rng, int low, int high);

/* From `low` up to, but not including, `high`. */
double test_rng_real(test_rng *rng, double low, double high);

/* True with that probability. */
bool test_rng_chance(test_rng *rng, double probability);

#endif
