#include "pack/bits.h"

enum { MOST_LENGTH = 56 };

tsm_bits tsm_bits_reader(const unsigned char *bytes, size_t size)
{
    return (tsm_bits){.is_reading = true, .source = bytes, .source_bits = (uint64_t)size * 8};
}

bool tsm_bits_require(tsm_bits *bits, bool holds, const char *fault)
{
    if (!holds && bits->status == TSM_OK) {
        bits->status = TSM_ERROR_FORMAT;
        bits->fault = fault;
    }
    return bits->status == TSM_OK;
}

static uint64_t read_raw(tsm_bits *bits, unsigned count)
{
    uint64_t value = 0;
    if (!tsm_bits_require(bits, count <= bits->source_bits - bits->position, "it ends too soon"))
        return 0;
    for (; count > 0; count--, bits->position++)
        value = value << 1 | (bits->source[bits->position / 8] >> (7 - bits->position % 8) & 1);
    return value;
}

static uint64_t write_raw(tsm_bits *bits, unsigned count, uint64_t value)
{
    for (unsigned left = count; left > 0 && bits->status == TSM_OK; left--, bits->position++) {
        if (bits->position % 8 == 0 && !TSM_PUSH(bits->written, 0))
            bits->status = TSM_ERROR_MEMORY;
        else
            bits->written.at[bits->position / 8] |= (value >> (left - 1) & 1)
                                                    << (7 - bits->position % 8);
    }
    return count < 64 ? value & ((UINT64_C(1) << count) - 1) : value;
}

uint64_t tsm_bits_raw(tsm_bits *bits, unsigned count, uint64_t value)
{
    return bits->is_reading ? read_raw(bits, count) : write_raw(bits, count, value);
}

static unsigned length_of(uint64_t value)
{
    unsigned length = 0;
    for (; value; value >>= 1)
        length++;
    return length;
}

/* Of order k, the code is value + 2^k in binary, after a 0 for each of its bits beyond k + 1. */
uint64_t tsm_bits_number(tsm_bits *bits, tsm_bits_context *context, uint64_t value)
{
    unsigned order = context->mean > 4 ? (context->mean - 4) / 4 : 0, top = order;
    uint64_t offset = UINT64_C(1) << order, shifted = value + offset;
    while (!tsm_bits_raw(bits, 1, shifted >> top == 1)) {
        if (!tsm_bits_require(bits, ++top <= MOST_LENGTH, "a number is too long"))
            return 0;
    }
    value = (UINT64_C(1) << top | tsm_bits_raw(bits, top, shifted)) - offset;
    unsigned length = length_of(value);
    if (!tsm_bits_require(bits, length <= MOST_LENGTH, "a number is too long"))
        return 0;
    context->mean =
        context->mean ? context->mean - (context->mean + 2) / 4 + length : 1 + 4 * length;
    return value;
}

int64_t tsm_bits_signed(tsm_bits *bits, tsm_bits_context *context, int64_t value)
{
    uint64_t folded = value < 0 ? 2 * (uint64_t)-value - 1 : 2 * (uint64_t)value;
    folded = tsm_bits_number(bits, context, folded);
    return folded % 2 ? -(int64_t)(folded / 2) - 1 : (int64_t)(folded / 2);
}
