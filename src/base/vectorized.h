/* Functions whose short loops the compiler turns into vector instructions. */
#ifndef TSM_VECTORIZED_H
#define TSM_VECTORIZED_H

#include <stdlib.h>

/* Has a function, with all that it calls in its file, compiled for AVX2 as well, and the version
 * chosen when the program is loaded. Both give the same bits: nothing is fused, and no sum is
 * reordered, and scripts/test-cross compares them. The choice runs before ThreadSanitizer is ready
 * for it. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__) &&       \
    !defined(__SANITIZE_THREAD__)
#define TSM_VECTORIZED __attribute__((target_clones("avx2", "default"), flatten))
#else
#define TSM_VECTORIZED
#endif

#endif
