/* Sorting that can be cancelled, for lists that grow with the layer. */
#ifndef TSM_SORT_H
#define TSM_SORT_H

#include "base/progress.h"

/* As tsm_sort_short(). False when memory is short or the progress says stop; the items are then
 * spoilt. */
bool tsm_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *),
              tsm_progress *progress);

/* The same for a TSM_ARRAY. */
#define TSM_SORT_CANCELLABLE(array, compare, progress)                                             \
    tsm_sort((array).at, (array).count, sizeof *(array).at, compare, progress)

#endif
