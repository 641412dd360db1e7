/* A stream of bits that is written and read by the same calls, so that the syntax exists once.
 *
 * Each call takes the value to write, which a reader ignores, and returns the value that is in the
 * stream. After a failure nothing more is written, and all reads give 0. */
#ifndef TSM_PACK_BITS_H
#define TSM_PACK_BITS_H

#include "base/array.h"
#include "toposmooth.h"

#include <stdint.h>

typedef TSM_ARRAY(unsigned char) tsm_bytes;

/* A zeroed one is a writer. */
typedef struct {
    bool is_reading;
    tsm_bytes written;
    const unsigned char *source;
    uint64_t source_bits;
    uint64_t position;
    tsm_status status;
    const char *fault; /* what was wrong, with TSM_ERROR_FORMAT */
} tsm_bits;

/* An adaptive context: how large the numbers of one kind have been. A zeroed one has seen none. */
typedef struct {
    unsigned mean; /* 1 + four times the running mean of their lengths in bits */
} tsm_bits_context;

/* A stream that reads the bytes, which must outlive it. */
tsm_bits tsm_bits_reader(const unsigned char *bytes, size_t size);

/* Fails with TSM_ERROR_FORMAT unless `holds`. Returns whether the stream is still sound. */
bool tsm_bits_require(tsm_bits *bits, bool holds, const char *fault);

/* Writes or reads the low `count` bits of the value, highest first. */
uint64_t tsm_bits_raw(tsm_bits *bits, unsigned count, uint64_t value);

/* A number below 2^56, in an exponential Golomb code whose order follows the context. */
uint64_t tsm_bits_number(tsm_bits *bits, tsm_bits_context *context, uint64_t value);

/* The same for a signed number, in the order 0, -1, 1, -2, ... */
int64_t tsm_bits_signed(tsm_bits *bits, tsm_bits_context *context, int64_t value);

#endif
