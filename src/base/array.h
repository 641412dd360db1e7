/* Growable arrays of any type. A zeroed array is empty; free(array.at) releases it. */
#ifndef TSM_ARRAY_H
#define TSM_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#define TSM_ARRAY(type)                                                                            \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

/* Makes room for `total` items. False when memory is short, and then the array is as it was.
 * These macros evaluate their arguments more than once. */
#define TSM_RESERVE(array, total)                                                                  \
    ((size_t)(total) <= (array).capacity ||                                                        \
     ((array).at = tsm_array_grow((array).at, &(array).capacity, (total), sizeof *(array).at),     \
      (size_t)(total) <= (array).capacity))

/* Appends an item. False when memory is short. */
#define TSM_PUSH(array, item)                                                                      \
    (TSM_RESERVE(array, (array).count + 1) && ((array).at[(array).count++] = (item), true))

/* Appends all items of another array. False when memory is short. */
#define TSM_APPEND(array, other)                                                                   \
    ((other).count == 0 ||                                                                         \
     (TSM_RESERVE(array, (array).count + (other).count) &&                                         \
      (memcpy((array).at + (array).count, (other).at, (other).count * sizeof *(array).at),         \
       (array).count += (other).count, true)))

/* As qsort(), but equal items keep their order, which qsort() leaves to each system. It cannot fail
 * or be cancelled; see base/sort.h for long lists. */
void tsm_sort_short(void *items, size_t count, size_t size,
                    int (*compare)(const void *, const void *));

/* The same for a TSM_ARRAY. */
#define TSM_SORT(array, compare)                                                                   \
    tsm_sort_short((array).at, (array).count, sizeof *(array).at, compare)

/* The block with room for `total` items and `capacity` raised, or both unchanged. */
void *tsm_array_grow(void *block, size_t *capacity, size_t total, size_t item_size);

/* Uninitialised and zeroed blocks of `count` items. NULL only when memory is short. */
void *tsm_alloc(size_t count, size_t item_size);
void *tsm_alloc_zeroed(size_t count, size_t item_size);

#endif
