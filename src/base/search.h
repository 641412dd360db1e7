/* Binary search. */
#ifndef TSM_SEARCH_H
#define TSM_SEARCH_H

#include <stdbool.h>
#include <stddef.h>

/* Whether an item of a sorted list comes before the place that `key` asks for. */
typedef bool (*tsm_is_before_fn)(const void *item, const void *key);

/* For a list of doubles: counts those up to the key. */
static inline bool tsm_is_at_most(const void *number, const void *key)
{
    return *(const double *)number <= *(const double *)key;
}

/* How many items at the start of a sorted list come before the key. That is also the index of the
 * first one that does not. */
static inline size_t tsm_count_before(const void *items, size_t count, size_t item_size,
                                      tsm_is_before_fn is_before, const void *key)
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (is_before((const char *)items + middle * item_size, key))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* The same for a TSM_ARRAY. */
#define TSM_COUNT_BEFORE(array, is_before, key)                                                    \
    tsm_count_before((array).at, (array).count, sizeof *(array).at, is_before, key)

#endif
