/* The seeds to run: PROPERTY_SEED is the first and PROPERTY_SEEDS how many. */
#ifndef TSM_TESTS_SEEDS_H
#define TSM_TESTS_SEEDS_H

#include <stdlib.h>

/* The first seed, 1 by default. */
static inline unsigned long long first_seed(void)
{
    const char *text = getenv("PROPERTY_SEED");
    return text ? strtoull(text, NULL, 10) : 1;
}

/* How many seeds to run. */
static inline unsigned long long seed_count(unsigned long long otherwise)
{
    const char *text = getenv("PROPERTY_SEEDS");
    return text ? strtoull(text, NULL, 10) : otherwise;
}

#endif
