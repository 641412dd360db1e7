/* Disjoint sets of the numbers below a count. Each has a parent, and a root is its own. */
#ifndef TSM_SETS_H
#define TSM_SETS_H

#include <stddef.h>
#include <stdint.h>

/* Puts each number in a set of its own. */
static inline void tsm_sets_reset(uint32_t *parents, size_t count)
{
    for (size_t i = 0; i < count; i++)
        parents[i] = (uint32_t)i;
}

/* The root of the member's set. The way to it is halved. */
static inline uint32_t tsm_sets_root(uint32_t *parents, uint32_t member)
{
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

#endif
