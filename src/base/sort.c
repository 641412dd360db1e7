/* A merge sort. */
#include "base/sort.h"

#include "base/array.h"

enum { SPARE_ON_STACK = 8192, ITEMS_BETWEEN_POLLS = 1024 };

typedef struct {
    size_t size;
    int (*compare)(const void *, const void *);
    char *spare;
    size_t spare_size;
    tsm_progress *progress; /* or NULL */
} sorter;

/* A copy of a known size needs no call. */
static void copy_item(char *to, const char *from, size_t size)
{
    if (size % 4 != 0 || size > 32)
        memcpy(to, from, size);
    else
        for (size_t i = 0; i < size; i += 4)
            memcpy(to + i, from + i, 4);
}

/* Merges the sorted items from `to` up to `right`, for which there is room in the spare, with those
 * from `right` up to `end`. */
static bool merge_through_spare(const sorter *s, char *to, const char *right, const char *end)
{
    const char *left = s->spare, *left_end = left + (right - to);
    memcpy(s->spare, to, (size_t)(right - to));
    for (size_t step = 0; left < left_end; step++, to += s->size) {
        const char **next = right < end && s->compare(right, left) < 0 ? &right : &left;
        copy_item(to, *next, s->size);
        *next += s->size;
        if (s->progress && tsm_progress_step(s->progress, step) != TSM_OK)
            return false;
    }
    return true;
}

static void reverse(char *from, char *to)
{
    while (from < --to) {
        char byte = *from;
        *from++ = *to;
        *to = byte;
    }
}

/* The first of the sorted items from `from` up to `to` that is not less than `item`. */
static char *lower_bound(const sorter *s, char *from, const char *to, const char *item)
{
    while (from < to) {
        char *middle = from + (size_t)(to - from) / s->size / 2 * s->size;
        if (s->compare(middle, item) < 0)
            from = middle + s->size;
        else
            to = middle;
    }
    return from;
}

/* If the spare is too small, the items on the right that are less than the middle one on the left
 * are rotated in before it. That leaves a merge of half the size on either side of it. */
static bool merge(const sorter *s, char *left, char *right, char *end)
{
    if (left == right || right == end || s->compare(right, right - s->size) >= 0)
        return true;
    if ((size_t)(right - left) <= s->spare_size)
        return merge_through_spare(s, left, right, end);
    char *middle = left + (size_t)(right - left) / s->size / 2 * s->size;
    char *cut = lower_bound(s, right, end, middle), *placed = middle + (cut - right);
    reverse(middle, right);
    reverse(right, cut);
    reverse(middle, cut);
    return merge(s, left, middle, placed) && merge(s, placed + s->size, cut, end);
}

static bool sort_part(const sorter *s, char *items, size_t count)
{
    if (count < 2)
        return true;
    if (s->progress && count >= ITEMS_BETWEEN_POLLS && tsm_progress_poll(s->progress) != TSM_OK)
        return false;
    char *middle = items + count / 2 * s->size;
    return sort_part(s, items, count / 2) && sort_part(s, middle, count - count / 2) &&
           merge(s, items, middle, items + count * s->size);
}

void tsm_sort_short(void *items, size_t count, size_t size,
                    int (*compare)(const void *, const void *))
{
    _Alignas(max_align_t) char spare[SPARE_ON_STACK];
    sort_part(&(sorter){size, compare, spare, sizeof spare, NULL}, items, count);
}

bool tsm_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *),
              tsm_progress *progress)
{
    if (count < 2)
        return true;
    sorter s = {size, compare, tsm_alloc(count / 2, size), count / 2 * size, progress};
    bool ok = s.spare && sort_part(&s, items, count) && tsm_progress_poll(progress) == TSM_OK;
    free(s.spare);
    return ok;
}
