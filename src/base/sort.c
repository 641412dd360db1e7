/* A merge sort, down to lists that qsort() sorts in some hundredths of a second. */
#include "base/sort.h"

#include "base/array.h"

enum { SHORT_LIST = 1 << 16 };

typedef struct {
    size_t size;
    int (*compare)(const void *, const void *);
    char *spare; /* for half of the items */
    tsm_progress *progress;
} sorter;

/* Merges the sorted items from `to` up to `right` with those from `right` up to `end`. */
static bool merge(const sorter *s, char *to, const char *right, const char *end)
{
    const char *left = s->spare, *left_end = left + (right - to);
    memcpy(s->spare, to, (size_t)(right - to));
    for (size_t step = 0; left < left_end; step++, to += s->size) {
        const char **next = right < end && s->compare(right, left) < 0 ? &right : &left;
        memcpy(to, *next, s->size);
        *next += s->size;
        if (tsm_progress_step(s->progress, step) != TSM_OK)
            return false;
    }
    return true;
}

static bool sort_part(const sorter *s, char *items, size_t count)
{
    if (count <= SHORT_LIST) {
        qsort(items, count, s->size, s->compare);
        return tsm_progress_poll(s->progress) == TSM_OK;
    }
    char *middle = items + count / 2 * s->size;
    return sort_part(s, items, count / 2) && sort_part(s, middle, count - count / 2) &&
           merge(s, items, middle, items + count * s->size);
}

bool tsm_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *),
              tsm_progress *progress)
{
    if (count < 2)
        return true;
    sorter s = {size, compare, tsm_alloc(count > SHORT_LIST ? count / 2 : 0, size), progress};
    bool ok = s.spare && sort_part(&s, items, count);
    free(s.spare);
    return ok;
}
