#include "base/array.h"

#include "base/system/system.h"

enum { LARGE_BLOCK = 4 << 20 };

static void *to_be_filled(void *block, size_t size)
{
    if (block && size >= LARGE_BLOCK)
        tsm_expect_filling(block, size);
    return block;
}

void *tsm_array_grow(void *block, size_t *capacity, size_t total, size_t item_size)
{
    size_t wanted = *capacity + *capacity / 2 + 16;
    if (wanted < total)
        wanted = total;
    void *grown = wanted > SIZE_MAX / item_size ? NULL : realloc(block, wanted * item_size);
    if (!grown)
        return block;
    *capacity = wanted;
    return to_be_filled(grown, wanted * item_size);
}

void *tsm_alloc(size_t count, size_t item_size)
{
    size_t size = count ? count * item_size : 1;
    return count > SIZE_MAX / item_size ? NULL : to_be_filled(malloc(size), size);
}

void *tsm_alloc_zeroed(size_t count, size_t item_size)
{
    return to_be_filled(calloc(count ? count : 1, item_size), count * item_size);
}
