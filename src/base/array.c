#include "base/array.h"

#include <stdint.h>

void *tsm_array_grow(void *block, size_t *capacity, size_t total, size_t item_size)
{
    size_t wanted = *capacity + *capacity / 2 + 16;
    if (wanted < total)
        wanted = total;
    void *grown = wanted > SIZE_MAX / item_size ? NULL : realloc(block, wanted * item_size);
    if (!grown)
        return block;
    *capacity = wanted;
    return grown;
}

void *tsm_alloc(size_t count, size_t item_size)
{
    return count > SIZE_MAX / item_size ? NULL : malloc(count ? count * item_size : 1);
}

void *tsm_alloc_zeroed(size_t count, size_t item_size)
{
    return calloc(count ? count : 1, item_size);
}
