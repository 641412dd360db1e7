#define _DEFAULT_SOURCE /* NOLINT: the C library's switch for madvise */
#include "base/array.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LARGE_BLOCK = 4 << 20 };

/* Faulting a large block in page by page can take longer than filling it. All its pages are
 * advised, so that they stay one mapping, which realloc can move. */
static void *with_huge_pages(void *block, size_t size)
{
#ifdef MADV_HUGEPAGE
    if (block && size >= LARGE_BLOCK) {
        size_t lead = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
        (void)madvise((char *)block - lead, lead + size, MADV_HUGEPAGE);
    }
#else
    (void)size;
#endif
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
    return with_huge_pages(grown, wanted * item_size);
}

void *tsm_alloc(size_t count, size_t item_size)
{
    size_t size = count ? count * item_size : 1;
    return count > SIZE_MAX / item_size ? NULL : with_huge_pages(malloc(size), size);
}

void *tsm_alloc_zeroed(size_t count, size_t item_size)
{
    return with_huge_pages(calloc(count ? count : 1, item_size), count * item_size);
}
