#include "io/topojson/numbering.h"

typedef struct bits {
    uint64_t at[3];
} bits;

static bits bits_of(triple key)
{
    bits b;
    memcpy(&b, &key, sizeof b);
    return b;
}

/* Returns the bucket that has the triple, or else the empty one where it belongs. */
static uint32_t *bucket_find(const numbering *n, triple key)
{
    bits wanted = bits_of(key);
    uint64_t hash = 0;
    for (int i = 0; i < 3; i++) {
        hash = (hash ^ wanted.at[i] ^ wanted.at[i] >> 32) * 0x9E3779B97F4A7C15U;
        hash ^= hash >> 32;
    }
    for (;; hash++) {
        uint32_t *bucket = &n->buckets[hash & (n->bucket_count - 1)];
        if (*bucket == NO_NUMBER)
            return bucket;
        bits found = bits_of(n->triples.at[*bucket]);
        if (memcmp(&found, &wanted, sizeof found) == 0)
            return bucket;
    }
}

static bool numbering_grow(numbering *n)
{
    size_t count = n->bucket_count ? 2 * n->bucket_count : 1024;
    uint32_t *buckets = tsm_alloc(count, sizeof *buckets);
    if (!buckets)
        return false;
    free(n->buckets);
    n->buckets = memset(buckets, 0xFF, count * sizeof *buckets);
    n->bucket_count = count;
    for (size_t i = 0; i < n->triples.count; i++)
        *bucket_find(n, n->triples.at[i]) = (uint32_t)i;
    return true;
}

uint32_t numbering_add(numbering *n, triple key)
{
    if (2 * n->triples.count >= n->bucket_count && !numbering_grow(n))
        return NO_NUMBER;
    uint32_t *bucket = bucket_find(n, key);
    if (*bucket == NO_NUMBER && n->triples.count < NO_NUMBER && TSM_PUSH(n->triples, key))
        *bucket = (uint32_t)(n->triples.count - 1);
    return *bucket;
}

void numbering_free(numbering *n)
{
    free(n->triples.at);
    free(n->buckets);
    *n = (numbering){0};
}
