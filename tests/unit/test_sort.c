/* The sort and the index on lists long enough for them to hear the progress. */
#include "base/sort.h"
#include "geom/index.h"
#include "harness.h"

enum { COUNT = 300001 };

static int numbers[COUNT], expected[COUNT];
static size_t comparisons;

static int compare_numbers(const void *left, const void *right)
{
    comparisons++;
    return *(const int *)left - *(const int *)right;
}

static void fill_numbers(void)
{
    test_rng rng = {1};
    for (size_t i = 0; i < COUNT; i++)
        numbers[i] = expected[i] = test_rng_int(&rng, 0, COUNT);
}

static void sort_agrees_with_qsort(void)
{
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    fill_numbers();
    qsort(expected, COUNT, sizeof *expected, compare_numbers);
    CHECK(tsm_sort(numbers, COUNT, sizeof *numbers, compare_numbers, &progress));
    CHECK(memcmp(numbers, expected, sizeof numbers) == 0);
}

typedef struct {
    int key, place, padding[3];
} keyed;

/* With few keys and with many; the longer lists are more than tsm_sort_short() has room to copy. */
static void equal_items_keep_their_order(void)
{
    static keyed items[20000];
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    test_rng rng = {2};
    for (int round = 0; round < 44; round++) {
        int count = (int)COUNT_OF(items) >> round / 4, keys = round % 4 < 2 ? 5 : count;
        for (int i = 0; i < count; i++)
            items[i] = (keyed){.key = numbers[i] = test_rng_int(&rng, 0, keys), .place = i};
        if (round % 2)
            tsm_sort_short(items, count, sizeof *items, compare_numbers);
        else
            CHECK(tsm_sort(items, count, sizeof *items, compare_numbers, &progress));
        for (const keyed *at = items; at < items + count; at++)
            CHECK(at->key == numbers[at->place] &&
                  (at == items || at[-1].key < at->key ||
                   (at[-1].key == at->key && at[-1].place < at->place)));
    }
}

static void sort_stops_early(void)
{
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    tsm_progress_stop(&progress, TSM_CANCELLED);
    fill_numbers();
    comparisons = 0;
    CHECK(!tsm_sort(numbers, COUNT, sizeof *numbers, compare_numbers, &progress));
    CHECK(comparisons < 3 * COUNT && tsm_progress_failure(&progress) == TSM_CANCELLED);
}

static void a_stopped_index_is_empty(void)
{
    static tsm_point points[COUNT];
    tsm_progress progress;
    tsm_progress_init(&progress, NULL, NULL);
    tsm_progress_stop(&progress, TSM_CANCELLED);
    tsm_index index;
    CHECK(!tsm_index_build(&index, points, (const uint32_t[]){0, COUNT}, 1, &progress));
    CHECK(!index.leaves && !index.nodes);
}

int main(void)
{
    RUN(sort_agrees_with_qsort);
    RUN(equal_items_keep_their_order);
    RUN(sort_stops_early);
    RUN(a_stopped_index_is_empty);
    return test_finish();
}
