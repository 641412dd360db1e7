/* A hash table that numbers distinct triples from 0, in the order in which they first come. */
#ifndef IO_TOPOJSON_NUMBERING_H
#define IO_TOPOJSON_NUMBERING_H

#include "base/array.h"

#include <stdint.h>

#define NO_NUMBER UINT32_MAX

/* Two are the same if they have the same bits. */
typedef struct triple {
    double at[3];
} triple;

/* All zeros is an empty table. */
typedef struct numbering {
    TSM_ARRAY(triple) triples; /* by their numbers */
    uint32_t *buckets;
    size_t bucket_count;
} numbering;

/* Returns the number of a triple, which is added if it is new, or NO_NUMBER if memory is short. */
uint32_t numbering_add(numbering *n, triple key);

/* Frees the table. */
void numbering_free(numbering *n);

#endif
