/* What the libFuzzer targets share. */
#ifndef TSM_TESTS_FUZZ_H
#define TSM_TESTS_FUZZ_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

/* What libFuzzer calls with each input. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define INSIST(holds)                                                                              \
    ((holds) ? (void)0 : (fprintf(stderr, "%s:%d: not %s\n", __FILE__, __LINE__, #holds), abort()))

#endif
