/* Sorting that hears the watch, for lists that grow with the layer. */
#ifndef TSM_SORT_H
#define TSM_SORT_H

#include "base/watch.h"

/* As qsort(). False when memory is short or the watch says stop; the items are then spoilt. */
bool tsm_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *),
              tsm_watch *watch);

#define TSM_SORT_WATCHED(array, compare, watch)                                                    \
    tsm_sort((array).at, (array).count, sizeof *(array).at, compare, watch)

#endif
